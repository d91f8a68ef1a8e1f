import { remember, unique } from '../../../collections';
import { SynonymTable } from '../../../scope/synonym-table';
import type { SourceModule } from '../../../syntax/module';
import type { Type } from '../../../types/type';
import { changesIn } from '../changes';
import { Solution } from '../solver/solution';
import type { Question, Trial } from '../trial/trial';
import type { Trials } from '../trial/trials';
import { isInstance, outerSignatures, type Unit } from '../units';
import { type Errors, fatallyFailing, firstFailing, unreliableProbes, withHiddenErrors } from './failures';
import { Holes, isHole, variablesOfFailingLocals } from './holes';
import { withoutRedundant } from './redundant';
import type { Worklist } from './worklist';

/** A unit whose types all fail takes a few dozen loads. This only guards against a search that never ends. */
const MAX_LOADS = 300;

/**
 * Looks for types under which some broken units, and all that use them, compile. Each load tries one attempt for every
 * unit at once, so the number of loads depends on how hard the changes are and not on how far they travel.
 */
export class Search {
  private readonly holes = new Map<SourceModule, Holes>();
  private readonly newTypes = new Map<string, Type>();
  private readonly missingInstances = new Set<string>();
  /** The broken units whose errors in the user's text have been acted on. */
  private readonly started = new Set<Unit>();

  constructor(
    private readonly trials: Trials,
    private readonly worklist: Worklist,
    /** Whether the user has asked for a unit's redundant constraints to go. */
    private readonly isSelected: (unit: Unit) => boolean,
  ) {}

  /** Returns the first trial without errors. Undefined if GHC has an error that no unit can be blamed for. */
  async run(): Promise<Trial | undefined> {
    const { trials, worklist } = this;
    // This is set while the worklist is as it was in a trial whose probes all succeeded.
    let solution: Solution | undefined;
    for (let loads = 0; loads < MAX_LOADS; loads++) {
      if (await this.startNewUnits()) solution = undefined;
      const question = withChoices(worklist.question(), solution);
      const trial = await withHiddenErrors(trials, await trials.run(question));
      for (const instance of trial.implausible) this.missingInstances.add(instance);
      const errors = trial.errors.size > 0 ? trial.errors : await unreliableProbes(trials, worklist, trial);

      if (await this.findHoles(trial)) solution = undefined;
      else if (errors.size > 0) solution = await this.advance(errors, trial, solution);
      else if (trial.isFatal) return undefined;
      else if (trial.probed.length > 0) solution = this.solve(trial);
      else if (await this.includeUsers(trial)) solution = undefined;
      else if (!this.retryGivenUp(trial) && !(await this.dropRedundant(trial))) return trial;
    }
    return undefined;
  }

  /** The errors of the user's text decide a broken unit's first step, which saves a load. Returns whether any is new. */
  private async startNewUnits(): Promise<boolean> {
    const { worklist, trials } = this;
    const fresh = [...worklist.progress].filter(
      ([unit, { failure }]) => !failure && trials.originals.broken.has(unit) && !this.started.has(unit),
    );
    const isFirst = this.started.size === 0;
    const errors = new Map(fresh.map(([unit, progress]) => [unit, progress.errors]));
    for (const [unit, own] of errors) {
      this.started.add(unit);
      const hasScopedVariables = trials.check
        .latestScratchOf(unit.module)
        .hasExtension('ScopedTypeVariables');
      if (hasScopedVariables) this.holesIn(unit.module).bind(unit, variablesOfFailingLocals(unit, own));
    }
    await this.addHoles(errors);
    const hasHoles = this.replaceHoles() || fresh.some(([, { current }]) => current.partials.size > 0);
    if (isFirst && !hasHoles) await this.advance(errors);
    return fresh.length > 0;
  }

  /** Moves the failing units on. Returns the solution if they have only needed other choices from it. */
  private async advance(errors: Errors, trial?: Trial, solution?: Solution): Promise<Solution | undefined> {
    const { worklist } = this;
    const helpers = worklist.helpers();
    const before = new Map([...worklist.progress].map(([unit, { current }]) => [unit, current]));
    let isSolutionValid = true;
    const failing = trial?.isFatal ? fatallyFailing(errors) : firstFailing(this.trials, worklist, errors);
    for (const unit of failing) {
      const progress = worklist.progress.get(unit);
      if (progress?.current !== before.get(unit)) continue;
      if (solution?.refute(unit.signatures)) continue;
      isSolutionValid &&= progress?.isFinal === true;
      if (!solution && helpers.has(unit) && worklist.advanceHelper(unit)) continue;
      // Where a helper's new type fails, in its body or at another use, it is the asking unit that has to go on.
      const asking = solution && !progress ? this.unitsAskingFor(unit, helpers) : [];
      for (const one of asking.filter(
        (other) => worklist.progress.get(other)?.current === before.get(other),
      )) {
        await worklist.advance(one, [], trial);
      }
      if (asking.length === 0) await worklist.advance(unit, errors.get(unit) ?? [], trial);
    }
    return isSolutionValid ? solution : undefined;
  }

  private unitsAskingFor(unit: Unit, helpers: Map<Unit, Unit[]>): Unit[] {
    const used = [...helpers].filter(
      ([helper]) => helper === unit || this.trials.units.affectedBy(helper).has(unit),
    );
    return unique(used.flatMap(([, asking]) => asking));
  }

  private solve(trial: Trial): Solution {
    const { units, originals } = this.trials;
    const helpers = this.worklist.helpers();
    const staysAsItIs = (user: Unit): boolean =>
      originals.has(user.module) &&
      !originals.broken.has(user) &&
      !this.worklist.progress.has(user) &&
      !helpers.has(user);
    const signatures = [...helpers.keys()].flatMap((helper) =>
      outerSignatures(helper).map(
        (one) => [one, { hasOtherUsers: units.usersOf(helper).some(staysAsItIs) }] as const,
      ),
    );
    return new Solution(trial, new Map(signatures), this.missingInstances);
  }

  /** Takes in all that would see the changes of a trial. Returns whether there was any more. */
  private async includeUsers(trial: Trial): Promise<boolean> {
    const { units, originals, check, home } = this.trials;
    const changed = unique(
      changesIn(trial, units).flatMap(({ unit, signature }) => (signature.local ? [] : unit)),
    );
    const users = changed.flatMap((unit) => [...units.affectedBy(unit)]);
    // An instance is used without being named, so any declaration may see a change of it.
    const instances = changed.filter(isInstance).map(({ module }) => module);
    const own = [...changed, ...users].flatMap(({ module, clauses }) =>
      module === home.scratch.module ? clauses : [],
    );
    const needed = instances.includes(home.scratch.module) ? home.scratch.module.declarations : own;
    if (needed.some((one) => one.kind !== 'header' && !home.scratch.keeps(one))) {
      const chains = [...units.callersOf(changed, (module) => module === home.scratch.module)];
      const travels = changed.some((unit) => !originals.broken.has(unit));
      home.scratch.require([...needed, ...(travels ? chains.flatMap(({ clauses }) => clauses) : [])]);
    }
    const importers = instances.flatMap((module) => check.modules.importersMentioning(module, ['']));
    const hasMore = await originals.include([...users.map(({ module }) => module), ...importers]);
    const waiting = users.filter((user) => originals.broken.has(user) && !this.worklist.progress.has(user));
    for (const user of waiting) this.worklist.take(user);
    return hasMore || waiting.length > 0;
  }

  /** A unit that failed against a most general type may compile with the chosen one. If not, this gives its real errors. */
  private retryGivenUp(trial: Trial): boolean {
    const { units, originals } = this.trials;
    const affected = changesIn(trial, units).flatMap(({ unit }) => [...units.affectedBy(unit)]);
    const retried = [...this.worklist.progress].filter(
      ([unit, { failure, isFinal }]) =>
        failure && !isFinal && (affected.includes(unit) || !originals.broken.has(unit)),
    );
    for (const [unit] of retried) this.worklist.tryOnceMore(unit);
    return retried.length > 0;
  }

  /** Returns whether any constraint has gone. The users of an instance only show theirs in the next trial. */
  private async dropRedundant(last: Trial): Promise<boolean> {
    const { units } = this.trials;
    const affected = changesIn(last, units).flatMap(({ unit }) => [...units.affectedBy(unit)]);
    const isWanted = (unit: Unit): boolean => {
      const { skip, failure } = this.worklist.progress.get(unit) ?? {};
      return !skip && !failure && (this.isSelected(unit) || affected.includes(unit));
    };
    const partials = await withoutRedundant(this.trials, last, isWanted);
    const changed = [...(partials ?? [])].filter(
      ([signature, partial]) => last.partials.get(signature) !== partial,
    );
    for (const unit of unique(changed.map(([signature]) => units.of(signature)))) {
      const own = [...(partials ?? [])].filter(([signature]) => unit.signatures.includes(signature));
      this.worklist.settle(unit, new Map(own));
    }
    return changed.length > 0;
  }

  /** GHC reports unknown names first and kinds after that, so each trial may show more. Returns whether it has. */
  private async findHoles(trial: Trial): Promise<boolean> {
    const { broken } = this.trials.originals;
    await this.addHoles(new Map([...trial.errors].filter(([unit]) => broken.has(unit))));
    for (const [module, holes] of this.holes) {
      if (trial.copies.has(module)) holes.findNewNames(trial);
    }
    return this.replaceHoles();
  }

  private async addHoles(errors: Errors): Promise<void> {
    for (const [unit, own] of errors) {
      if (!own.some((error) => isHole(unit, error))) continue;
      const { compiler } = await this.trials.check.loadedScratchOf(unit.module);
      await this.holesIn(unit.module).add(unit, own, await SynonymTable.of(unit.module, compiler));
    }
  }

  /** Returns whether any signature has changed. Its unit then starts again. */
  private replaceHoles(): boolean {
    const open = [...this.worklist.progress].flatMap(([unit, { failure }]) => (failure ? [] : unit));
    const changed = open.filter((unit) => this.holes.get(unit.module)?.replaceIn(unit));
    for (const unit of changed) this.worklist.restart(unit);
    return changed.length > 0;
  }

  private holesIn(module: SourceModule): Holes {
    return remember(this.holes, module, () => new Holes(module, this.trials.check.modules, this.newTypes));
  }
}

/** The question with the solution's choices in place of the probes. A helper without a choice is left as it is. */
function withChoices(question: Question, solution: Solution | undefined): Question {
  if (!solution) return question;
  const choices = solution.partials();
  const partials = new Map(question.partials);
  for (const signature of question.probed) {
    const choice = choices.get(signature);
    if (choice) partials.set(signature, choice);
    else partials.delete(signature);
  }
  return { ...question, partials, probed: [] };
}
