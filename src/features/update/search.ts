import type { MappedDiagnostic } from '../../typecheck/scratch-module';
import {
  alignedAttempts,
  type Attempt,
  completedGuess,
  firstAttempt,
  laterAttempts,
  probeOf,
  withMissing,
} from './attempts';
import { leastGeneral } from './generalise';
import { MissingInstances } from './missing-instances';
import type { PartialSignature, PartialSignatures } from './partial-signatures';
import type { StaleSignature } from './stale-signatures';
import type { Trial, Trials } from './trials';
import { outerSignatures, type Unit } from './units';

/** A unit whose types all failed takes a few dozen loads. This only guards against a search that never ends. */
const MAX_LOADS = 200;

interface Progress {
  current: Attempt;
  /** Undefined until the first attempt has failed. */
  remaining?: Attempt[];
  /** An error that stayed when GHC was free to choose the types. */
  ownError?: MappedDiagnostic;
  hasTriedCallees?: boolean;
}

/** A unit that compiled as it was written, and that no signature reconciles with the new types of what it uses. */
export interface Breakage {
  user: Unit;
  error: MappedDiagnostic;
  trial: Trial;
}

/**
 * Looks for types under which some broken units, and all that use them, compile. Each load tries one attempt for every
 * unit at once, so the number of loads depends on how hard the changes are and not on how far they travel.
 */
export class Search {
  /** The broken units that no signature repairs, each with its error. They are stubbed out again. */
  readonly unrepaired = new Map<Unit, MappedDiagnostic>();
  private readonly open = new Map<Unit, Progress>();
  private readonly active: Set<Unit>;
  /** For each unrepaired unit, the attempts that the broken units it uses had when it was given up. */
  private readonly givenUpWith = new Map<Unit, Map<Unit, Attempt | undefined>>();
  private readonly retried = new Set<Unit>();
  private readonly missingInstances: MissingInstances;

  /** `fixed` holds the signatures that have been decided already. */
  constructor(
    private readonly trials: Trials,
    broken: Unit[],
    private readonly fixed: PartialSignatures,
  ) {
    this.active = new Set(broken);
    this.missingInstances = new MissingInstances(trials.synonymTable);
    this.openWithCallers([
      ...broken,
      ...[...fixed.keys()].flatMap(({ declaration }) => trials.units.at(declaration)),
    ]);
  }

  /** The first trial without errors, if there is one. */
  async run(): Promise<Trial | Breakage> {
    for (let loads = 0; ; loads++) {
      const trial = await this.trials.run(this.partials(), this.active);
      const probing = [...this.open].filter(([, { current }]) => current.isProbe).map(([unit]) => unit);
      const failing = this.trials.firstFailing(trial, probing);
      if (failing.length === 0 && !(await this.alignProbes(trial)) && !this.retryUnrepaired()) return trial;
      await this.missingInstances.learnFrom(failing.flatMap((unit) => trial.errors.get(unit) ?? []));
      const tried = new Map(failing.map((unit) => [unit, this.open.get(unit)?.current]));
      for (const unit of failing) {
        // An earlier unit may have changed what this one tries next, and these errors are not about that.
        if (this.open.get(unit)?.current !== tried.get(unit)) continue;
        const outcome = loads < MAX_LOADS ? await this.advance(unit, trial) : this.giveUp(unit, trial);
        if (typeof outcome === 'object') return outcome;
        if (outcome === 'callees-changed') break;
      }
      this.dropRefuted();
    }
  }

  private partials(): Map<StaleSignature, PartialSignature> {
    return new Map([
      ...[...this.open.values()].flatMap(({ current }) => [...current.partials]),
      ...this.fixed,
    ]);
  }

  private openWithCallers(units: Unit[]): void {
    for (const unit of [...units, ...this.trials.units.callersOf(units)]) {
      if (!this.open.has(unit) && this.isTypechecked(unit)) {
        this.open.set(unit, { current: firstAttempt(unit) });
      }
    }
  }

  /** For when these units are given up or tried again, since their callers were tried against other types. */
  private restartCallers(units: Unit[]): void {
    for (const unit of [...units, ...this.trials.units.callersOf(units)]) this.open.delete(unit);
    this.openWithCallers([...this.active]);
  }

  private isTypechecked(unit: Unit): boolean {
    return this.active.has(unit) || !this.trials.broken.has(unit);
  }

  /** Returns whether there were any probes. */
  private async alignProbes(trial: Trial): Promise<boolean> {
    const probes = [...this.open.values()].filter(({ current }) => current.isProbe);
    for (const progress of probes) {
      const [first, ...others] = (await alignedAttempts(progress.current, trial, this.trials)) as [
        Attempt,
        ...Attempt[],
      ];
      Object.assign(progress, { current: first, remaining: others, ownError: undefined });
    }
    this.dropRefuted();
    return probes.length > 0;
  }

  private async advance(unit: Unit, trial: Trial): Promise<Breakage | 'callees-changed' | undefined> {
    const errors = trial.errors.get(unit) ?? [];
    const progress = this.open.get(unit);
    if (!progress) return void this.openWithCallers([unit]);
    if (errors.some((error) => !error.edit && isBeyondSignatures(error))) return this.giveUp(unit, trial);
    const { current } = progress;
    if (current.isProbe) progress.ownError = errors[0];
    const remaining = (progress.remaining ??= laterAttempts(unit, errors));

    // A signature that is right is never changed to suit a wrong one, so what it uses gives way first.
    const isLast = remaining.length === 0;
    if ((current.isRight ?? false) || isLast) {
      const base = isLast ? firstAttempt(unit) : current;
      if (await this.generaliseCallees(unit, progress, base, errors)) return 'callees-changed';
    }
    const next =
      (await withMissing(current, errors, this.trials)) ??
      completedGuess(current, errors, trial, this.trials) ??
      remaining.shift();
    if (!next) return this.giveUp(unit, trial);
    progress.current = next;
    if (next.isProbe) this.probeCallers(unit);
    return undefined;
  }

  /** Whatever new type a unit gets may change those of its callers, so the same load asks for theirs. */
  private probeCallers(unit: Unit): void {
    for (const caller of this.trials.units.callersOf([unit])) {
      const progress = this.open.get(caller);
      const probe = progress && probeOf(outerSignatures(caller), progress.current);
      if (!probe?.isProbe || !progress || caller === unit || progress.current.isProbe || progress.ownError) {
        continue;
      }
      // A caller that cannot do without its signature falls back on the attempt that it had.
      progress.remaining = [progress.current, ...(progress.remaining ?? laterAttempts(caller, []))];
      progress.current = probe;
    }
  }

  /** Makes the new types of what a unit uses more general, if that lets the unit keep its own. */
  private async generaliseCallees(
    unit: Unit,
    progress: Progress,
    base: Attempt,
    errors: MappedDiagnostic[],
  ): Promise<boolean> {
    if (progress.hasTriedCallees || errors.every(({ content }) => content.kind === 'no-instance')) {
      return false;
    }
    progress.hasTriedCallees = true;
    const callees = [...this.trials.units.calleesOf(unit)].filter(
      (callee) => callee !== unit && this.open.get(callee)?.current.alignments,
    );
    const alignments = new Map(
      callees.toReversed().flatMap((callee) => [...(this.open.get(callee)?.current.alignments ?? [])]),
    );
    const general = await leastGeneral(alignments, this.trials.synonymTable, async (partials) => {
      const trial = await this.trials.run(
        new Map([...this.partials(), ...base.partials, ...partials]),
        this.active,
      );
      return !trial.isFatal && [unit, ...callees].every((one) => !trial.errors.has(one));
    });
    if (!general) return false;
    progress.current = base;
    for (const other of callees.flatMap((callee) => this.open.get(callee) ?? [])) {
      const partials = [...other.current.partials].map(
        ([signature, partial]) => [signature, general.get(signature) ?? partial] as const,
      );
      other.current = { partials: new Map(partials) };
    }
    return true;
  }

  private giveUp(unit: Unit, trial: Trial): Breakage | undefined {
    const { broken, units } = this.trials;
    const [error] = trial.errors.get(unit) as [MappedDiagnostic];
    const ownError = this.open.get(unit)?.ownError;
    if (!broken.has(unit)) return { user: unit, error: ownError ?? error, trial };
    this.unrepaired.set(unit, ownError ?? broken.get(unit)?.[0] ?? error);
    this.active.delete(unit);
    const callees = [...units.calleesOf(unit)].filter((callee) => this.active.has(callee));
    this.givenUpWith.set(unit, new Map(callees.map((callee) => [callee, this.open.get(callee)?.current])));
    this.restartCallers([unit]);
    return undefined;
  }

  /**
   * A unit's error can hide that of a binding it uses, which then seems to be right. So a unit is tried once more if such
   * a binding has got another type since. Returns whether any is.
   */
  private retryUnrepaired(): boolean {
    const hasMovedOn = ([callee, attempt]: [Unit, Attempt | undefined]): boolean =>
      this.active.has(callee) && this.open.get(callee)?.current !== attempt;
    const units = [...this.givenUpWith].flatMap(([unit, attempts]) =>
      !this.retried.has(unit) && [...attempts].some(hasMovedOn) ? unit : [],
    );
    for (const unit of units) {
      this.retried.add(unit);
      this.unrepaired.delete(unit);
      this.active.add(unit);
    }
    this.restartCallers(units);
    return units.length > 0;
  }

  private dropRefuted(): void {
    const isRefuted = (attempt: Attempt): boolean => this.missingInstances.refutes(attempt);
    for (const progress of this.open.values()) {
      progress.remaining = progress.remaining?.filter((attempt) => !isRefuted(attempt));
      if (isRefuted(progress.current)) progress.current = progress.remaining?.shift() ?? progress.current;
    }
  }
}

/** Whether no signature can make an error go away. */
export function isBeyondSignatures({ content, flag }: MappedDiagnostic): boolean {
  return content.kind === 'syntax-error' || content.kind === 'unknown-name' || flag === 'typed-holes';
}
