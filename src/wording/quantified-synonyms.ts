import { unique } from '../collections';
import type { Synonym } from '../scope/synonym-table';
import { matchSubterm, substitute, typesOf } from '../types/match';
import { printType } from '../types/print';
import type { Subterm } from '../types/subterms';
import { bindsSyntaxConstructor } from '../types/synonyms';
import { bodyOf, constraintsOf } from '../types/tidy';
import { parametersAndResult, type Type, variablesOf } from '../types/type';
import type { SynonymUse } from './fold';

/** A use of a synonym that has its own `forall` or context. */
interface QuantifiedUse extends SynonymUse {
  /** The function parameters that come before the synonym. */
  before: Type[];
  /** The constraints that the synonym does not absorb. */
  remaining: Type[];
}

/**
 * The ways in which a synonym such as `Lens' s a` can replace the end of a type and some of its constraints.
 */
export function quantifiedUses(type: Type, synonyms: Synonym[]): QuantifiedUse[] {
  const links = parametersAndResult(bodyOf(type));
  const constraints = constraintsOf(type);
  const quantified = synonyms.filter(
    ({ meaning }) => meaning.kind === 'forall' || meaning.kind === 'context',
  );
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
  const isSealed = hidden.length === own.length && !hidden.some((name) => outside.includes(name));
  return isSealed ? { synonym, place, path: place.path, args, before, remaining } : undefined;
}
