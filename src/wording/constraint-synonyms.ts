// Writes a synonym for several constraints. Given `type WithLog m = (MonadReader Env m, MonadIO m)`:
//
//     -greet :: (MonadIO m, MonadReader Env m, Show a) => a -> m ()
//     +greet :: (WithLog m, Show a) => a -> m ()

import { impliedConstraints, singleConstraints } from '../scope/constraints';
import type { Synonym, SynonymTable } from '../scope/synonym-table';
import { applyType } from '../types/application';
import { matchSubterm } from '../types/match';
import { printType } from '../types/print';
import type { Subterm } from '../types/subterms';
import { constraintsOf } from '../types/tidy';
import { namesOf, type Type } from '../types/type';
import type { Evidence } from './evidence';

/** A synonym that a context implies. */
interface ConstraintUse {
  synonym: Synonym;
  args: Subterm[];
  /** The constraints of the context that the synonym makes redundant. */
  covered: Type[];
}

/**
 * Words a context, with each synonym in the place of the first constraint that it covers. `word` words the other
 * constraints, and the synonyms' arguments.
 */
export function foldConstraints(
  constraints: Type[],
  synonyms: Synonym[],
  evidence: Evidence,
  word: (place: Subterm) => Type,
): Type[] {
  const uses = synonyms
    .flatMap((synonym) => usesIn(constraints, synonym, evidence.synonymTable))
    .filter((use) => isWanted(use, evidence))
    .sort(
      (left, right) =>
        right.covered.length - left.covered.length ||
        evidence.habitFor(right.synonym) - evidence.habitFor(left.synonym),
    );
  const worded = new Map<Type, Type[]>();
  for (const { synonym, args, covered } of uses) {
    const open = covered.filter((one) => !worded.has(one));
    // An update leaves the user's constraints as they are, unless a new one completes the synonym.
    if (open.every((one) => evidence.kept.has(one))) continue;
    open.forEach((one, index) =>
      worded.set(one, index === 0 ? [applyType(synonym.name, args.map(word))] : []),
    );
  }
  return constraints.flatMap((type) => worded.get(type) ?? word({ type, path: '?' }));
}

/** The ways to instantiate a synonym so that it asks for nothing beyond the constraints. */
function usesIn(constraints: Type[], synonym: Synonym, table: SynonymTable): ConstraintUse[] {
  const available = impliedConstraints(constraints, table);
  let matches = [new Map<string, Subterm>()];
  for (const pattern of singleConstraints(synonym.meaning, table)) {
    matches = matches.flatMap((earlier) =>
      available.flatMap((type) => {
        const bound = new Map(earlier);
        return matchSubterm(pattern, { type, path: '?' }, bound) ? bound : [];
      }),
    );
  }
  return matches.map((bound) => {
    const args = synonym.parameters.flatMap((parameter) => bound.get(parameter) ?? []);
    const use = applyType(
      synonym.name,
      args.map(({ type }) => type),
    );
    const implied = impliedConstraints([use], table).map((one) => printType(one));
    const covered = constraints.filter((constraint) =>
      singleConstraints(constraint, table).every((one) => implied.includes(printType(one))),
    );
    return { synonym, args, covered };
  });
}

/**
 * Decides whether to write the synonym. `type Key a = (Ord a, Show a)` fits by chance, so this takes two of three
 * reasons: it replaces several constraints, the neighbours prefer it, and it is particular to the project.
 */
function isWanted({ synonym, covered }: ConstraintUse, evidence: Evidence): boolean {
  const { neighbours, synonymTable } = evidence;
  const spellingItOut = neighbours.filter(({ type }) =>
    usesIn(constraintsOf(type), synonym, synonymTable).some((use) => use.covered.length > 1),
  );
  const habit = evidence.habitFor(synonym) - spellingItOut.length;
  const isParticular =
    synonym.origin !== 'package' &&
    namesOf(synonym.meaning).some(({ qualifier }) => !qualifier?.startsWith('GHC.'));
  return habit >= 0 && [covered.length > 1, habit > 0, isParticular].filter(Boolean).length >= 2;
}
