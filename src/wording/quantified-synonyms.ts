import { unique } from '../collections';
import type { Synonym } from '../scope/synonym-table';
import { applicationOf, applyType } from '../types/application';
import { matchSubterm, substitute, typesOf } from '../types/match';
import { printType } from '../types/print';
import type { Subterm } from '../types/subterms';
import { bodyOf, constraintsOf } from '../types/tidy';
import { parametersAndResult, type Type, variablesOf } from '../types/type';
import type { Evidence } from './evidence';
import type { SynonymUse } from './fold';

type SynonymTable = Evidence['synonymTable'];

/** A synonym that brings its own `forall` or context, and the constraints that are left beside it. */
export interface Absorption extends SynonymUse {
  /** The parameters ahead of it. */
  before: Type[];
  remaining: Type[];
}

/** Where synonyms such as `Lens' s a` can stand for a type's end, together with some of its constraints. */
export function absorptions(type: Type, synonyms: Synonym[]): Absorption[] {
  const links = parametersAndResult(bodyOf(type));
  const constraints = constraintsOf(type);
  const quantified = synonyms.filter(
    ({ meaning }) => meaning.kind === 'forall' || meaning.kind === 'context',
  );
  if (type.kind === 'forall' || quantified.length === 0) return [];
  const found: Absorption[] = [];
  let place: Subterm = { type: bodyOf(type), path: '' };
  for (let count = 0; count < links.length; count++) {
    const before = links.slice(0, count);
    found.push(...quantified.flatMap((synonym) => absorb(synonym, place, before, constraints) ?? []));
    if (place.type.kind !== 'function' || place.type.multiplicity) break;
    place = { type: place.type.to, path: `${place.path}a` };
  }
  return found;
}

function absorb(
  synonym: Synonym,
  place: Subterm,
  before: Type[],
  constraints: Type[],
): Absorption | undefined {
  const { meaning, parameters } = synonym;
  const bound = new Map<string, Subterm>();
  if (!matchSubterm(bodyOf(meaning), place, bound)) return undefined;
  const args = parameters.flatMap((parameter) => bound.get(parameter) ?? []);
  const required = constraintsOf(meaning).map((constraint) =>
    printType(substitute(constraint, typesOf(bound))),
  );
  const remaining = constraints.filter((constraint) => !required.includes(printType(constraint)));
  if (args.length < parameters.length || remaining.length + unique(required).length !== constraints.length) {
    return undefined;
  }

  // The synonym's own variables must be distinct ones that nothing outside it mentions.
  const own = [...bound].flatMap(([name, { type }]) => (parameters.includes(name) ? [] : type));
  const hidden = unique(own.flatMap((type) => (type.kind === 'variable' ? type.name : [])));
  const outside = [...before, ...remaining, ...args.map(({ type }) => type)].flatMap(variablesOf);
  const isSealed = hidden.length === own.length && !hidden.some((name) => outside.includes(name));
  return isSealed ? { synonym, place, path: place.path, args, before, remaining } : undefined;
}

/** Puts a synonym for several constraints in the place of those, wherever a context has them all. */
export function foldConstraints(
  constraints: Type[],
  synonyms: Synonym[],
  synonymTable: SynonymTable,
): Type[] {
  const folds = synonyms.flatMap((synonym) => {
    const members = membersOf(synonym.meaning);
    // A variable would match any constraint, and is the mark of a tuple of values anyway.
    if (members.length < 2 || members.some((member) => applicationOf(member).head.kind !== 'name')) return [];
    // GHC leaves out what a superclass gives.
    const implied = members
      .flatMap((member) => superclassesOf(member, synonymTable))
      .map((one) => printType(one));
    const wanted = members.filter((member) => !implied.includes(printType(member)));
    const found = matchAll(wanted, constraints, new Map());
    const args = synonym.parameters.flatMap((parameter) => found?.bound.get(parameter)?.type ?? []);
    const isWhole = found && args.length === synonym.parameters.length;
    return isWhole ? { rest: found.rest, constraint: applyType(synonym.name, args) } : [];
  });
  const [best] = folds.sort((left, right) => left.rest.length - right.rest.length);
  return best ? [best.constraint, ...foldConstraints(best.rest, synonyms, synonymTable)] : constraints;
}

function matchAll(
  [pattern, ...others]: Type[],
  constraints: Type[],
  known: Map<string, Subterm>,
): { bound: Map<string, Subterm>; rest: Type[] } | undefined {
  if (!pattern) return { bound: known, rest: constraints };
  for (const constraint of constraints) {
    const bound = new Map(known);
    const rest = constraints.filter((one) => one !== constraint);
    const found =
      matchSubterm(pattern, { type: constraint, path: '?' }, bound) && matchAll(others, rest, bound);
    if (found) return found;
  }
  return undefined;
}

function membersOf(type: Type): Type[] {
  return type.kind === 'brackets' && type.opening === '(' ? type.items.flatMap(membersOf) : [type];
}

function superclassesOf(constraint: Type, synonymTable: SynonymTable, depth = 0): Type[] {
  const { head, args } = applicationOf(constraint);
  const { parameters = [], superclasses = [] } =
    (head.kind === 'name' && depth < 8 && synonymTable.definitionOf(head)) || {};
  const values = new Map(args.map((arg, index) => [parameters[index] ?? '', arg]));
  return superclasses
    .map((one) => substitute(one, values))
    .flatMap((one) => [one, ...superclassesOf(one, synonymTable, depth + 1)]);
}
