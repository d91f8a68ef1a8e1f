import { remember } from '../../../collections';
import { quotedWords, saySame } from '../../../ghc/messages/diagnostics';
import type { SkipCause } from '../../../request';
import type { SourceModule } from '../../../syntax/module';
import type { MappedDiagnostic } from '../../../typecheck/scratch-module';
import { isPolymorphic, type PartialSignatures } from '../partial-signatures';
import type { Question, Trial } from '../trial/trial';
import type { Trials } from '../trial/trials';
import { outerSignatures, type Unit } from '../units';
import {
  type Attempt,
  attemptsAfter,
  completedGuess,
  constraintAttempts,
  helperAttempts,
  isAllBlank,
  probeOf,
  unchanged,
  withMissing,
  withNewConstraints,
} from './attempts';
import { isBeyondSignatures, needsOtherEdit } from './own-errors';
import type { Progress } from './progress';

/** The units that an update has taken up, in whichever module, each with the attempt that it is at. */
export class Worklist {
  readonly progress = new Map<Unit, Progress>();
  /** For each helper, how many of its attempts have failed. */
  private readonly failedProbes = new Map<Unit, number>();

  constructor(
    private readonly trials: Trials,
    /** The bindings whose signatures the user has just set, and which are therefore no helpers. */
    private readonly followed: Unit[],
  ) {}

  /** Returns a unit's progress, and starts it with its own signature if it has none. */
  take(unit: Unit): Progress {
    return remember(this.progress, unit, () => {
      const errors = this.trials.originals.broken.get(unit) ?? [];
      const isHopeless = needsOtherEdit(this.trials, unit, errors);
      return {
        current: unchanged(unit),
        errors,
        ...(isHopeless && { failure: errors, isFinal: true, hasOwnError: true }),
      };
    });
  }

  /** The helpers that some attempt asks about, each with the units that ask. */
  helpers(): Map<Unit, Unit[]> {
    const helpers = new Map<Unit, Unit[]>();
    for (const [unit, { current, failure }] of this.progress) {
      const asked = failure ? [] : (current.helpers ?? []).filter((one) => this.mayBeHelper(one));
      for (const helper of asked) remember(helpers, helper, () => []).push(unit);
    }
    return helpers;
  }

  question(): Question {
    const { broken } = this.trials.originals;
    const entries = [...this.progress];
    const open = entries.filter(([, { failure }]) => !failure);
    const attempts = [
      ...open.map(([, { current }]) => current),
      ...[...this.helpers().keys()].flatMap(
        (one) => helperAttempts(one)[this.failedProbes.get(one) ?? 0] ?? [],
      ),
    ];
    return {
      partials: new Map(attempts.flatMap(({ partials }) => [...partials])),
      probed: attempts.flatMap(({ probed }) => probed),
      active: new Set(open.map(([unit]) => unit)),
      givenUp: new Map(
        entries.flatMap(([unit, { failure }]) => (failure && !broken.has(unit) ? [[unit, failure]] : [])),
      ),
    };
  }

  /** Moves a helper that has failed on to its next attempt. Returns false if it has none. */
  advanceHelper(helper: Unit): boolean {
    const failures = this.failedProbes.get(helper) ?? 0;
    this.failedProbes.set(helper, failures + 1);
    return failures < helperAttempts(helper).length;
  }

  /** Moves a unit that has failed on to its next attempt. Without a trial, the errors are those of the user's text. */
  async advance(unit: Unit, errors: MappedDiagnostic[], trial?: Trial): Promise<void> {
    const progress = this.take(unit);
    const { current, fallback, failure } = progress;
    if (failure) return void (progress.failure = [...failure, ...errors]);
    if (current.partials.size === 0 && (trial?.probed.length === 0 || progress.errors.length === 0)) {
      progress.errors = errors;
    }
    if (fallback) return void Object.assign(progress, { current: fallback, fallback: undefined });

    const persists = (error: MappedDiagnostic): boolean =>
      progress.errors.some((one) => one.offset === error.offset && saySame(one, error));
    progress.hasOwnError ||= isAllBlank(current, unit) && errors.some(persists);
    progress.remaining ??= this.attemptsFor(unit, errors);
    if (progress.hasOwnError) progress.remaining = progress.remaining.filter(({ helpers }) => helpers);
    const refined = trial && (withMissing(current, errors, trial) ?? completedGuess(current, errors, trial));
    const next = errors.some((one) => isBeyondSignatures(unit, one))
      ? undefined
      : (refined ?? progress.remaining.shift());
    if (!next) return this.giveUp(unit, errors);
    progress.current = next;
    // The solver has to see the uses in other modules before it chooses a type.
    const users = next.probed.some(({ local }) => !local) ? this.trials.units.affectedBy(unit) : [];
    await this.trials.originals.include([...users, ...(next.helpers ?? [])].map(({ module }) => module));
    await this.moveCallersAlong(unit, next, trial);
  }

  /** Gives a unit these types in place of its attempt. */
  settle(unit: Unit, partials: PartialSignatures): void {
    Object.assign(this.take(unit), { current: { partials, probed: [] }, fallback: undefined });
  }

  /** Gives a unit that has no attempt left a last one, with its own signature. */
  tryOnceMore(unit: Unit): void {
    Object.assign(this.take(unit), {
      current: unchanged(unit),
      remaining: [],
      failure: undefined,
      isFinal: true,
    });
  }

  /** Leaves a unit's signature as it is. If the unit is broken, its callers are not changed to suit it. */
  skip(unit: Unit, cause: SkipCause): void {
    const failure = this.trials.originals.broken.get(unit);
    this.settle(unit, new Map());
    Object.assign(this.take(unit), { remaining: [], skip: cause, failure, isFinal: failure !== undefined });
    this.restartCallers(unit);
  }

  skipAll(cause: SkipCause): void {
    for (const [unit, { failure }] of [...this.progress]) if (!failure) this.skip(unit, cause);
  }

  /** Starts a unit again from its own signature. */
  restart(unit: Unit): void {
    const { skip, hasOwnError } = this.progress.get(unit) ?? {};
    const wasBroken = this.trials.originals.broken.has(unit);
    if (skip ?? (hasOwnError && wasBroken)) return;
    this.progress.delete(unit);
    if (wasBroken) this.take(unit);
  }

  /** A broken unit that this one uses, directly or not, and whose signature stays although it may be stale. */
  skippedCalleeOf(unit: Unit): Unit | undefined {
    const { units, originals, check } = this.trials;
    const mayBeStale = ([callee, { failure, hasOwnError }]: [Unit, Progress]): boolean =>
      callee !== unit && failure !== undefined && !hasOwnError && originals.broken.has(callee);
    if (!originals.broken.has(unit)) return undefined;
    const { modules } = check;
    const isBelow = (module: SourceModule): boolean =>
      module === unit.module || modules.imports(unit.module, module);
    const skipped = [...this.progress].filter(mayBeStale).map(([callee]) => callee);
    return [...skipped, ...originals.mistypedImportsOf(unit.module)]
      .filter((callee) => outerSignatures(callee).length > 0)
      .find((callee) => units.callersOf([callee], isBelow).has(unit));
  }

  private attemptsFor(unit: Unit, errors: MappedDiagnostic[]): Attempt[] {
    const { units, originals, home } = this.trials;
    const hasFormerName = originals.broken
      .get(unit)
      ?.some(({ content }) => content.kind === 'signature-without-binding');
    if (hasFormerName) return [];
    if (this.skippedCalleeOf(unit)) return constraintAttempts(unit, errors);
    // Each further module takes time to load, so one only comes in for a name that GHC has quoted.
    const quoted = errors.flatMap(quotedWords);
    const imported = units
      .importedBy(
        unit,
        (name, { path }) => quoted.includes(name) || originals.modules.some((one) => one.path === path),
      )
      .filter(({ module }) => !home.scratch.importErrors.some(({ problem }) => problem.path === module.path));
    const callees = [...imported, ...[unit, ...imported].flatMap((one) => [...units.calleesOf(one)])];
    return attemptsAfter(
      unit,
      errors,
      callees.filter((one) => this.mayBeHelper(one)),
    );
  }

  private mayBeHelper(unit: Unit): boolean {
    const outer = outerSignatures(unit);
    return (
      !this.progress.has(unit) &&
      !this.trials.originals.broken.has(unit) &&
      !this.followed.includes(unit) &&
      outer.length > 0 &&
      outer.every(({ kind, old }) => kind === 'top-level' && !old.arguments.some(isPolymorphic))
    );
  }

  /**
   * Lets a unit's callers take the same step, so that the number of loads does not grow with a chain. The callers of a
   * unit that was broken may be right already, so only those that fail go along with it.
   */
  private async moveCallersAlong(unit: Unit, attempt: Attempt, trial: Trial | undefined): Promise<void> {
    const { units, originals, check } = this.trials;
    const isProbe = !attempt.guessed && attempt.probed.some(({ local }) => !local);
    if (!isProbe && !attempt.asksConstraints) return;
    const wasBroken = originals.broken.has(unit);
    const { modules } = check;
    // A change that has left the request's own module is likely to travel further.
    const isWithin = (module: SourceModule): boolean =>
      originals.has(module) ||
      (!wasBroken &&
        unit.module !== modules.home.module &&
        modules.componentOf(module) === modules.componentOf(unit.module));
    const callers = [...units.callersOf([unit], isWithin)].filter((caller) => caller !== unit);
    await originals.include(callers.map(({ module }) => module));
    for (const caller of callers.filter(({ module }) => originals.has(module))) {
      const outer = outerSignatures(caller);
      const fails = originals.broken.has(caller) || trial?.errors.has(caller) === true;
      if (outer.length === 0 || (wasBroken && !fails)) continue;
      const progress = this.take(caller);
      const { current, fallback, failure, skip, hasOwnError } = progress;
      const canGoAlong = isProbe
        ? outer.every(({ kind, old }) => kind === 'top-level' && !old.arguments.some(isPolymorphic)) &&
          !this.skippedCalleeOf(caller)
        : !progress.remaining;
      if (!canGoAlong || (failure ?? skip ?? hasOwnError) || current.probed.length > 0 || current.guessed) {
        continue;
      }
      progress.fallback = fallback ?? current;
      progress.current = isProbe ? probeOf(caller) : withNewConstraints(caller);
    }
  }

  private giveUp(unit: Unit, errors: MappedDiagnostic[]): void {
    const progress = this.take(unit);
    progress.failure = errors;
    if (!progress.isFinal) this.restartCallers(unit);
  }

  /** The callers were tried against types that this unit no longer has. */
  private restartCallers(unit: Unit): void {
    const { units, originals } = this.trials;
    for (const caller of units.callersOf([unit], originals.has)) {
      const { failure } = this.progress.get(caller) ?? {};
      const isBlamedForIt = failure && this.progress.get(unit)?.skip && !originals.broken.has(caller);
      if (caller !== unit && this.progress.has(caller) && (!failure || isBlamedForIt)) this.restart(caller);
    }
  }
}
