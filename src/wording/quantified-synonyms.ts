import { unique } from '../collections';
import type { Synonym } from '../scope/synonym-table';
import { applicationOf, applyType } from '../types/application';
import { functionOf } from '../types/function-type';
import { matchSubterm, substitute, typesOf } from '../types/match';
import { printType } from '../types/print';
import type { Subterm } from '../types/subterms';
import { bindsSyntaxConstructor } from '../types/synonyms';
import { bodyOf, constraintsOf } from '../types/tidy';
import { parametersAndResult, type Type, variablesOf } from '../types/type';
import type { Evidence } from './evidence';
import type { SynonymUse } from './fold';

/** A use of a synonym that has its own `forall` or context. */
interface QuantifiedUse extends SynonymUse {
  /** The function parameters that come before the synonym. */
  before: Type[];
  /** The constraints that the synonym does not absorb. */
  remaining: Type[];
  /** The variables that the synonym binds itself, such as the `f` of a lens. */
  ownVariables: string[];
}

/**
 * The ways in which a synonym such as `Lens' s a` can replace the end of a type and some of its constraints.
 */
export function quantifiedUses(type: Type, synonyms: Synonym[]): QuantifiedUse[] {
  const links = parametersAndResult(bodyOf(type));
  const constraints = constraintsOf(type);
  const quantified = synonyms.filter(isQuantified);
  if (type.kind === 'forall' || quantified.length === 0) return [];
  const found: QuantifiedUse[] = [];
  let place: Subterm = { type: bodyOf(type), path: '' };
  for (let count = 0; count < links.length; count++) {
    const before = links.slice(0, count);
    found.push(
      ...quantified.flatMap((synonym) => matchQuantified(synonym, place, before, constraints) ?? []),
    );
    if (place.type.kind !== 'function' || place.type.multiplicity) break;
    place = { type: place.type.to, path: `${place.path}a` };
  }
  return found;
}

/**
 * Decides whether a use may be written. In `Int -> Lens' s a` the `forall` moves behind an arrow, which gives a slightly
 * different type, so that form needs a precedent. In an update, no synonym replaces an arrow that the user wrote.
 */
export function mayWrite({ before, synonym }: QuantifiedUse, evidence: Evidence, isUpdate: boolean): boolean {
  const hasPrecedent = before.length === 0 || evidence.habitFor(synonym) > 0;
  if (!isUpdate) return hasPrecedent;
  if (!evidence.previous) return false;
  const links = parametersAndResult(bodyOf(evidence.previous));
  const endsInSynonym = links.slice(-1).some((result) => {
    const old = evidence.synonymTable.synonymNamed(applicationOf(result).head);
    return old !== undefined && isQuantified(old);
  });
  return endsInSynonym || (hasPrecedent && before.length >= links.length - 1);
}

/** The type that a use gives, without its remaining constraints. `word` words the parts around and inside it. */
export function foldQuantified(
  { synonym, args, before }: QuantifiedUse,
  word: (place: Subterm) => Type,
): Type {
  return functionOf({
    arguments: before.map((type, index) => word({ type, path: `${'a'.repeat(index)}p` })),
    result: applyType(synonym.name, args.map(word)),
  });
}

function isQuantified({ meaning }: Synonym): boolean {
  return meaning.kind === 'forall' || meaning.kind === 'context';
}

function matchQuantified(
  synonym: Synonym,
  place: Subterm,
  before: Type[],
  constraints: Type[],
): QuantifiedUse | undefined {
  const { meaning, parameters } = synonym;
  const bound = new Map<string, Subterm>();
  if (!matchSubterm(bodyOf(meaning), place, bound) || bindsSyntaxConstructor(bound)) return undefined;
  const args = parameters.flatMap((parameter) => bound.get(parameter) ?? []);
  const required = constraintsOf(meaning).map((constraint) =>
    printType(substitute(constraint, typesOf(bound))),
  );
  const remaining = constraints.filter((constraint) => !required.includes(printType(constraint)));
  if (args.length < parameters.length || remaining.length + unique(required).length !== constraints.length) {
    return undefined;
  }

  // The variables that the synonym quantifies over, such as the `f` of a lens, must match distinct variables
  // that occur nowhere else in the type.
  const own = [...bound].flatMap(([name, { type }]) => (parameters.includes(name) ? [] : type));
  const hidden = unique(own.flatMap((type) => (type.kind === 'variable' ? type.name : [])));
  const outside = [...before, ...remaining, ...args.map(({ type }) => type)].flatMap(variablesOf);
  const areOnlyInside = hidden.length === own.length && !hidden.some((name) => outside.includes(name));
  return areOnlyInside
    ? { synonym, place, path: place.path, args, before, remaining, ownVariables: hidden }
    : undefined;
}
