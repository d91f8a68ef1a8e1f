// Makes a helper more general for the sake of a caller whose own signature is right:
//
//     -announced :: String -> IO () -> IO ()
//     +announced :: String -> IO a -> IO a
//      announced title action = putStrLn title >> action
//      step :: Int -> IO a -> IO a
//      step n = announced ("step " ++ show n)

import { groupBy } from '../../collections';
import type { SynonymTable } from '../../scope/synonym-table';
import { applicationOf, applyType } from '../../types/application';
import { fromFunctionType, functionOf } from '../../types/function-type';
import { WILDCARD } from '../../types/match';
import { printType } from '../../types/print';
import { mapSubterms, type Path, splitArguments, type Subterm, subtermsOf } from '../../types/subterms';
import { bodyOf } from '../../types/tidy';
import type { Type } from '../../types/type';
import { probeOf } from './attempts';
import {
  BLANK_BODY,
  type Body,
  bodyOfOld,
  type PartialSignatures,
  withOpenContext,
} from './partial-signatures';
import type { StaleSignature } from './stale-signatures';
import type { Trial, Trials } from './trials';
import { outerSignatures, type Unit } from './units';

/** For each signature: the most general type of its body, and the narrower one that it has for now. */
export type Narrowings = ReadonlyMap<StaleSignature, { general: Type; body: Body }>;

/** One variable of a most general type, which the narrower type fixes. */
interface Choice {
  signature: StaleSignature;
  paths: Path[];
}

const MAX_LOADS = 40;

/**
 * Frees as few of the fixed variables as it takes for `passes` to hold. Undefined if freeing all of them is not
 * enough.
 */
export async function leastGeneral(
  narrowings: Narrowings,
  synonymTable: SynonymTable,
  passes: (partials: PartialSignatures) => Promise<boolean>,
): Promise<PartialSignatures | undefined> {
  const partialsFreeing = (choices: Choice[]): PartialSignatures =>
    new Map(
      [...groupBy(choices, ({ signature }) => signature)].map(([signature, own]) => {
        const body = narrowings.get(signature)?.body ?? BLANK_BODY;
        return [
          signature,
          withOpenContext(
            signature,
            withWildcardsAt(
              body,
              own.flatMap(({ paths }) => paths),
              synonymTable,
            ),
          ),
        ];
      }),
    );
  let freed = [...narrowings].flatMap(([signature, { general, body }]) =>
    choicesIn(signature, general, body, synonymTable),
  );
  if (freed.length === 0 || !(await passes(partialsFreeing(freed)))) return undefined;

  let loads = 0;
  const fixAgain = async (group: Choice[]): Promise<void> => {
    if (group.length === 0 || loads > MAX_LOADS) return;
    const others = freed.filter((choice) => !group.includes(choice));
    if (others.length > 0 && (++loads, await passes(partialsFreeing(others)))) freed = others;
    else if (group.length > 1) {
      await fixAgain(group.slice(0, group.length >> 1));
      await fixAgain(group.slice(group.length >> 1));
    }
  };
  await fixAgain(freed);
  // To stop halfway would change signatures that need no change.
  return loads > MAX_LOADS ? undefined : partialsFreeing(freed);
}

/**
 * Generalises some of these helpers, whose signatures compile, so that `isCured` holds. `active` are the broken units
 * that are to be typechecked meanwhile.
 */
export async function generaliseHelpers(
  trials: Trials,
  helpers: Unit[],
  active: ReadonlySet<Unit>,
  isCured: (trial: Trial) => boolean | Promise<boolean>,
): Promise<PartialSignatures | undefined> {
  // A constant that became polymorphic would lose its sharing.
  let candidates = helpers.filter(
    (unit) => !trials.broken.has(unit) && outerSignatures(unit).some(({ old }) => old.arguments.length > 0),
  );
  const signatures = (): StaleSignature[] => candidates.flatMap(outerSignatures);
  const holds = async (trial: Trial): Promise<boolean> =>
    !trial.isFatal && candidates.every((unit) => !trial.errors.has(unit)) && (await isCured(trial));

  while (candidates.length > 0) {
    const trial = await trials.run(probeOf(signatures()).partials, active);
    const inferable = candidates.filter((unit) => !trial.errors.has(unit));
    if (inferable.length < candidates.length) {
      candidates = inferable;
      continue;
    }
    if (!(await holds(trial))) return undefined;
    const narrowings = new Map<StaleSignature, { general: Type; body: Body }>();
    for (const signature of signatures()) {
      const general = trials.typeIn(trial, signature);
      if (!general) continue;
      await trials.synonymTable.learnAll([general, fromFunctionType(signature.old)]);
      narrowings.set(signature, { general, body: bodyOfOld(signature) });
    }
    return leastGeneral(narrowings, trials.synonymTable, async (partials) =>
      holds(await trials.run(partials, active)),
    );
  }
  return undefined;
}

/**
 * A variable that is only in the result is left fixed: `size :: Tree -> Integer` was more likely edited than too
 * narrow.
 */
function choicesIn(
  signature: StaleSignature,
  general: Type,
  body: Body,
  synonymTable: SynonymTable,
): Choice[] {
  const variables = subtermsOf({ type: synonymTable.normalise(bodyOf(general)), path: '' }).filter(
    ({ type }) => type.kind === 'variable',
  );
  const narrow = printType(functionOf(body));
  return [...groupBy(variables, ({ type }) => printType(type)).values()]
    .map((occurrences) => ({ signature, paths: occurrences.map(({ path }) => path) }))
    .filter(({ paths }) => paths.some((path) => /^a*p/.test(path)))
    .filter(({ paths }) => printType(functionOf(withWildcardsAt(body, paths, synonymTable))) !== narrow);
}

function withWildcardsAt(body: Body, paths: Path[], synonymTable: SynonymTable): Body {
  const free = (subterm: Subterm): Type => {
    const { type, path } = subterm;
    const { head, args } = applicationOf(type);
    const isInside = paths.some((one) => one.startsWith(path));
    if (
      paths.includes(path) ||
      (isInside && synonymTable.synonymNamed(synonymTable.namespace.resolve(head)))
    ) {
      return WILDCARD;
    }
    // The path may lead to a constructor with some of its arguments, such as the `[]` of `[a]` or the `Either e` of
    // `Either e a`.
    const kept = args.map((_, index) => index + 1).find((count) => paths.includes(path + 'f'.repeat(count)));
    if (kept !== undefined) return applyType(WILDCARD, splitArguments(subterm, kept).slice(1).map(free));
    return isInside ? mapSubterms(subterm, free) : type;
  };
  return {
    arguments: body.arguments.map((type, index) => free({ type, path: `${'a'.repeat(index)}p` })),
    result: free({ type: body.result, path: 'a'.repeat(body.arguments.length) }),
    sources: body.sources,
  };
}

/**
 * Returns a test of whether a trial cures all the users that can be cured. The first trial has the most general
 * helpers, so it shows which those are.
 */
export function cureTest<User>(users: User[]): (fails: (user: User) => boolean) => boolean {
  let curable: User[] | undefined;
  return (fails) => {
    curable ??= users.filter((user) => !fails(user));
    return curable.length > 0 && !curable.some(fails);
  };
}
