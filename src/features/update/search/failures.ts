// Tells which units a trial has failed for. GHC's errors show both too few and too many of them.

import { remember, unique } from '../../../collections';
import { isFatal } from '../../../ghc/messages/diagnostics';
import type { MappedDiagnostic } from '../../../typecheck/scratch-module';
import { functionOf } from '../../../types/function-type';
import { match } from '../../../types/match';
import { bodyOf } from '../../../types/tidy';
import { namesOf } from '../../../types/type';
import type { Trial } from '../trial/trial';
import type { Trials } from '../trial/trials';
import type { Unit } from '../units';
import { lacksOnlyInstances } from './attempts';
import type { Worklist } from './worklist';

export type Errors = ReadonlyMap<Unit, MappedDiagnostic[]>;

/**
 * A mismatch makes GHC keep quiet about missing instances, so a unit may only seem to compile with its attempt. If one
 * that uses it fails, this tries it again without that one.
 */
export async function withHiddenErrors(trials: Trials, trial: Trial): Promise<Trial> {
  const { units } = trials;
  const hiding = [...trial.errors].filter(([, errors]) => !lacksOnlyInstances(errors));
  const isUsedByOne = (unit: Unit): boolean => {
    const callers = units.callersOf([unit], (module) => module === unit.module);
    return hiding.some(([user]) => callers.has(user));
  };
  const unsure = unique(
    [...trial.partials.keys()].filter((one) => !trial.probed.includes(one)).map((one) => units.of(one)),
  ).filter((unit) => !trial.errors.has(unit) && isUsedByOne(unit));
  if (trial.isFatal || unsure.length === 0) return trial;
  const again = await trials.run({ ...trial, givenUp: new Map([...trial.givenUp, ...hiding]) });
  const errors = new Map([...again.errors].filter(([unit]) => unsure.includes(unit)));
  return errors.size > 0 ? { ...again, errors: new Map([...trial.errors, ...errors]) } : trial;
}

/** The failing units, apart from those that may only fail because they use another. */
export function firstFailing({ units, originals }: Trials, worklist: Worklist, errors: Errors): Unit[] {
  const failing = [...errors.keys()];
  const callers = new Map<Unit, Set<Unit>>();
  const uses = (user: Unit, used: Unit): boolean =>
    remember(callers, used, () => units.callersOf([used], originals.has)).has(user);
  const lowest = failing.filter((unit) => !failing.some((used) => uses(unit, used) && !uses(used, unit)));
  // A partial signature makes a recursive call monomorphic, so those that only went along give way first.
  const goingAlong = [...worklist.progress].flatMap(([unit, { fallback }]) => (fallback ? unit : []));
  return unique(
    lowest.flatMap((unit) => {
      const group = goingAlong.filter((other) => uses(other, unit) && uses(unit, other));
      const failed = group.filter((other) => errors.has(other));
      return [failed, group].find(({ length }) => length > 0) ?? unit;
    }),
  );
}

/** The units whose errors kept GHC from typechecking the others. */
export function fatallyFailing(errors: Errors): Unit[] {
  return [...errors].flatMap(([unit, own]) => (own.some(isFatal) ? unit : []));
}

/** Only GHC can tell whether a signature with a type family fits, so it is not replaced on the solver's word. */
export async function unreliableProbes(
  { units }: Trials,
  worklist: Worklist,
  { probed, types }: Trial,
): Promise<Errors> {
  const unreliable = new Map<Unit, MappedDiagnostic[]>();
  for (const signature of probed) {
    const unit = units.of(signature);
    const { type, synonymTable } = types.get(signature) ?? {};
    const progress = worklist.progress.get(unit);
    if (!type || !synonymTable || (progress && !progress.fallback)) continue;
    const old = synonymTable.normalise(functionOf(signature.old));
    if (match(synonymTable.normalise(bodyOf(type)), old)) continue;
    for (const name of namesOf(old)) {
      if (await synonymTable.namespace.isFamily(name)) unreliable.set(unit, []);
    }
  }
  return unreliable;
}
