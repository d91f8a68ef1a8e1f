// Updates the signatures that the code has outgrown, and with them those of the callers, in any module:
//
//     -bracketed :: a -> String
//     +bracketed :: Show a => a -> String
//      bracketed x = "<" ++ show x ++ ">"
//     -row :: [a] -> String
//     +row :: Show a => [a] -> String
//      row = concatMap bracketed

import { closure, unique } from '../../collections';
import type { Problem } from '../../errors';
import type { Annotation } from '../../request';
import type { Job } from '../../selection/job';
import type { SourceModule } from '../../syntax/module';
import { ProjectCheck } from '../../typecheck/project-check';
import type { ProjectModules } from '../../typecheck/project-modules';
import { errorsOf, recover } from '../../typecheck/recover';
import { ofKind } from '../../typecheck/scratch-module';
import { ifItCompiles } from '../../typecheck/slice/widen';
import type { EditSet } from '../../verify/edit-set';
import { changesIn } from './changes';
import { breakingChanges, likelyBugs, type Refusals, rejectedChanges, whyLeft } from './review/refusals';
import { Review } from './review/review';
import { isHole } from './search/holes';
import { Search } from './search/search';
import { Worklist } from './search/worklist';
import { Originals } from './trial/originals';
import { Trials } from './trial/trials';
import { outerSignatures, type Unit, Units } from './units';
import { writeChanges } from './write';

export type OtherModules = Pick<Annotation, 'otherFiles' | 'errorsElsewhere'>;

/** Adds the updates of a request's own module to its edit set, and returns what concerns the other modules. */
export async function updateStale(
  editSet: EditSet,
  job: Job,
  project: ProjectModules,
): Promise<OtherModules> {
  const { recovery, diagnostics } = editSet;
  const { updatableInside, isExplicit, followed = [], declared = [] } = job.wanted;
  const mayBeStale = errorsOf(recovery).length > 0 || ofKind('redundant-constraints', diagnostics).length > 0;
  const looksFurther = isExplicit || followed.length + declared.length > 0;
  if (updatableInside.length + declared.length === 0 || !(mayBeStale || looksFurther)) {
    return { otherFiles: [] };
  }
  return new Update(editSet, job, project).run();
}

class Update {
  private readonly trials: Trials;
  private readonly worklist: Worklist;
  /** The bindings whose users are updated even if their own signatures stay. */
  private readonly followed: Unit[];

  constructor(
    private readonly editSet: EditSet,
    private readonly job: Job,
    project: ProjectModules,
  ) {
    const [check, units] = [new ProjectCheck(project), new Units(project)];
    this.trials = new Trials(
      check,
      units,
      new Originals(check, units, editSet.recovery),
      editSet,
      job.request,
    );
    this.followed = (job.wanted.followed ?? []).flatMap((name) => units.named(job.module, name));
    this.worklist = new Worklist(this.trials, this.followed);
  }

  async run(): Promise<OtherModules> {
    const { check, originals } = this.trials;
    let written: Map<SourceModule, EditSet> | undefined;
    try {
      await this.includeImporters();
      for (const unit of this.staleUnits()) this.worklist.take(unit);
      written = await this.searchAndWrite();
    } finally {
      // What follows must not see a trial's text of an imported module, not even after a slice has proved too small.
      if (!written) originals.restore();
      if (!this.job.request.signal?.aborted) await check.scratchOf(this.job.module);
    }
    const others = await this.otherModules(written);
    await this.listErrorsLeftIn(written?.get(this.job.module));
    this.reportSkips();
    // Wording goes on to look names up in this module's imports.
    if (originals.modules.length > 1) await this.editSet.check([]);
    return others;
  }

  private readonly isSelected = ({ module, clauses }: Unit): boolean =>
    module === this.job.module && clauses.some((clause) => this.job.wanted.updatableInside.includes(clause));

  /** Takes in the importers that use what the user pointed at, so that their errors are updated or listed too. */
  private async includeImporters(): Promise<void> {
    const { module, wanted } = this.job;
    const { isExplicit, updatableInside, declared = [] } = wanted;
    const { units, originals, check } = this.trials;
    const pointedAt =
      isExplicit && declared.length === 0 ? updatableInside.flatMap((one) => units.at(module, one)) : [];
    const users = [...pointedAt, ...this.followed].flatMap((unit) => [...units.affectedBy(unit)]);
    const importers = check.modules.importersMentioning(
      module,
      declared.length > 0 ? [module.name, ...declared] : [],
    );
    await originals.include([...users.map((user) => user.module), ...importers]);
  }

  /** The broken units that were asked for, and the broken ones that they use or that use them. */
  private staleUnits(): Unit[] {
    const { units, originals } = this.trials;
    const { wanted, request } = this.job;
    const { declared = [] } = wanted;
    const users = units.callersOf(this.followed, originals.has);
    const usesDeclared = (unit: Unit): boolean =>
      declared.length > 0 &&
      (unit.module === this.job.module || request.followsUsers === true) &&
      ([...unit.clauses, ...unit.signatures.map(({ range }) => range)].some((part) =>
        unit.module.wordsOf(part).some((word) => declared.includes(word)),
      ) ||
        (originals.broken.get(unit) ?? []).some((error) => isHole(unit, error)));
    const isAskedFor = (unit: Unit): boolean =>
      users.has(unit) || usesDeclared(unit) || this.isSelected(unit);
    const linked = (unit: Unit): Unit[] =>
      [...units.calleesOf(unit), ...units.callersOf([unit], (module) => module === unit.module)].filter(
        (one) => originals.broken.has(one),
      );
    const code = [...originals.broken.keys()].filter(
      ({ names, signatures }) => names.length + signatures.length > 0,
    );
    const asked = code.filter(isAskedFor);
    return asked.length === code.length ? asked : [...closure(asked, linked)];
  }

  /** Searches until the verifier lets a result through. A refusal takes out its own units, and the others stay as they are. */
  private async searchAndWrite(): Promise<Map<SourceModule, EditSet> | undefined> {
    const { trials, worklist, followed } = this;
    const hasRedundant = ofKind('redundant-constraints', this.editSet.diagnostics).length > 0;
    const search = new Search(trials, worklist, this.isSelected);
    const isNamed = (unit: Unit): boolean => this.job.wanted.isParticular && this.isSelected(unit);
    while (hasRedundant || worklist.question().active.size > 0) {
      const trial = await search.run();
      const changes = trial ? changesIn(trial, trials.units) : [];
      if (!trial) {
        worklist.skipAll({ reason: 'rejected', message: 'GHC rejects every new type that was tried for it' });
      }
      if (!trial || changes.length === 0) break;
      const review = new Review(changes, trial, trials, worklist, followed);
      let refusals: Refusals = await likelyBugs(trials, review, isNamed);
      if (refusals.size === 0) refusals = await breakingChanges(trials, review, worklist);
      if (refusals.size === 0) {
        const outcome = await writeChanges(trials, trial, review);
        if (outcome instanceof Map) return outcome;
        refusals = await rejectedChanges(trials, review, outcome);
      }
      if ([...refusals.keys()].every((unit) => worklist.progress.get(unit)?.skip)) break;
      for (const [unit, cause] of refusals) worklist.skip(unit, cause);
    }
    return undefined;
  }

  private async otherModules(written: Map<SourceModule, EditSet> | undefined): Promise<OtherModules> {
    const { originals, check } = this.trials;
    const result: Required<OtherModules> = { otherFiles: [], errorsElsewhere: [] };
    for (const module of originals.modules.filter((one) => one !== this.job.module)) {
      const editSet = written?.get(module) ?? this.trials.newEditSet(check.latestScratchOf(module));
      await this.listErrorsLeftIn(written?.get(module));
      const annotation = editSet.result();
      const errors: Problem[] = annotation.errors.filter(({ path }) => path === module.path);
      if (annotation.edits.length > 0) {
        result.otherFiles.push({
          path: module.path,
          text: module.text,
          annotation: { ...annotation, errors },
        });
      } else result.errorsElsewhere.push(...errors);
    }
    return result;
  }

  /** Replaces the stubs of the search with those that the module needs as it is after the edits, with their errors. */
  private async listErrorsLeftIn(editSet: EditSet | undefined): Promise<void> {
    if (!editSet || editSet.recovery.stubs.length + errorsOf(editSet.recovery).length === 0) return;
    const scratch = await this.trials.check.scratchOf(editSet.scratch.module);
    const recovery = await ifItCompiles(recover(scratch, editSet.edits));
    if (recovery) editSet.rebase(recovery);
  }

  private reportSkips(): void {
    const { editSet, job, trials, worklist } = this;
    for (const unit of worklist.progress.keys()) {
      const cause = whyLeft(trials, worklist, unit);
      if (!cause || !(trials.originals.broken.has(unit) || this.isSelected(unit))) continue;
      const isOwnError = cause.reason === 'has-error' || cause.reason === 'leans-on-error';
      const outer = outerSignatures(unit).filter(({ kind }) => kind !== 'instance' || !isOwnError);
      const subjects = outer.map(({ name, node }) => ({ name, offset: node.startIndex }));
      const [inner] = unit.signatures.filter(({ local }) => local);
      const other = {
        name: inner?.name ?? unit.names.join(', '),
        offset: inner?.node.startIndex ?? unit.clauses[0]?.start ?? 0,
      };
      const all = subjects.length > 0 || isOwnError ? subjects : [other];
      // A refusal in another module is shown at the binding whose users were to be updated.
      const offset = this.followed[0]?.clauses[0]?.start;
      for (const subject of unique(all.map(({ name }) => name)).flatMap(
        (name) => all.find((one) => one.name === name) ?? [],
      )) {
        if (unit.module === job.module) editSet.skip(subject, cause);
        else if (offset !== undefined && !isOwnError) editSet.skip({ ...subject, offset }, cause);
      }
    }
  }
}
