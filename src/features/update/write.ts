import { groupBy } from '../../collections';
import type { SkipCause } from '../../request';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { Draft } from '../../typecheck/draft';
import type { Recovery } from '../../typecheck/recover';
import type { SharedLoad } from '../../typecheck/scratch-module';
import { WildcardAnswers } from '../../typecheck/wildcard-answers';
import type { EditSet } from '../../verify/edit-set';
import { skipCauseFor } from '../../verify/new-diagnostics';
import { objectionToUpdate } from '../../verify/update';
import { editsFor } from '../../verify/verifier';
import { OuterVariables } from '../outer-variables';
import { type Change, type DraftContext, draftOf } from './changes';
import type { Review } from './review/review';
import type { Trial } from './trial/trial';
import type { Trials } from './trial/trials';
import type { Unit } from './units';

/** The edit set of each module that an update has verified. */
export type Written = Map<SourceModule, EditSet>;

/** Why the verifier does not let an update through, and the unit at which that showed. */
export interface Rejection {
  unit: Unit | undefined;
  cause: SkipCause;
}

/**
 * Words and verifies the changes of a trial in all modules, each with the final text of those that it imports. The
 * changes only compile together, so if one is rejected, none of them is made.
 */
export async function writeChanges(
  trials: Trials,
  trial: Trial,
  review: Review,
): Promise<Written | Rejection> {
  const { check, originals, home } = trials;
  const writers = new Map<SourceModule, ModuleWriter>();
  const begin = async (module: SourceModule): Promise<TextEdit[]> => {
    const scratch = await check.loadedScratchOf(module);
    const editSet = scratch === home.scratch ? home : trials.newEditSet(scratch);
    writers.set(module, new ModuleWriter(trials, trial, editSet, review));
    return (writers.get(module) as ModuleWriter).firstEdits();
  };
  const written: Written = new Map();
  let rejection: Rejection | undefined;
  await home.transaction(async () => {
    for await (const load of check.check(originals.modules, begin)) {
      for (const { scratch, shared } of load) {
        const { module } = scratch;
        const writer = writers.get(module) as ModuleWriter;
        await check.scratchOf(module);
        rejection = await writer.verify(shared);
        if (rejection) return false;
        check.setEdits(module, writer.editSet.onTopOfAccepted([]));
        written.set(module, writer.editSet);
      }
    }
    return true;
  });
  return rejection ?? written;
}

export function draftContext(editSet: EditSet, review: Review): DraftContext {
  return {
    editSet,
    outer: new OuterVariables(editSet),
    all: review.changes.filter(({ unit }) => unit.module === editSet.scratch.module),
    factsOf: (change) => ({ isUnsafe: !review.isSafe(change), replaced: review.replacedBy(change) }),
  };
}

/** Adds the changes of one module to its edit set. */
class ModuleWriter {
  private readonly context: DraftContext;
  /** A local signature can only name the variables of the one around it once that is written. */
  private readonly levels: Change[][];
  private readonly recovery: Recovery;

  constructor(
    private readonly trials: Trials,
    private readonly trial: Trial,
    readonly editSet: EditSet,
    review: Review,
  ) {
    this.context = draftContext(editSet, review);
    this.levels = [...groupBy(this.context.all, ({ signature }) => signature.local?.depth).values()];
    this.recovery = trial.copies.get(editSet.scratch.module)?.recovery ?? editSet.recovery;
  }

  /** The edits of the first check that `verify` makes, so that all modules can share a load for it. */
  async firstEdits(): Promise<TextEdit[]> {
    const drafts = [...this.draftsAt(0).keys()].filter((draft) => 'place' in draft);
    return editsFor({ plan: await this.editSet.unverifiedPlan(drafts), recovery: this.editSet.recovery });
  }

  async verify(shared: SharedLoad): Promise<Rejection | undefined> {
    const { editSet, recovery, trials } = this;
    const { module } = editSet.scratch;
    // An importer that GHC did not reach in the trial goes unchecked, and has no changes.
    if (!shared.load.reached && recovery.diagnostics.length === 0 && this.levels.length === 0) {
      return undefined;
    }
    for (const [depth, level] of this.levels.entries()) {
      if (depth > 0) {
        editSet.rebase(recovery);
        const answers = new WildcardAnswers(
          await editSet.check(this.trialEdits(this.levels.slice(depth).flat())),
        );
        for (const change of level) change.answers = answers.inEdit(this.trialEdits([change])[0]);
      }
      const outcomes = this.draftsAt(depth);
      for (const [cause, unit] of outcomes) if ('reason' in cause) return { unit, cause };
      const drafts = [...outcomes.keys()].filter((draft) => 'place' in draft);
      const [[draft, cause] = []] = await editSet.verifyAndAdd(drafts, { allOrNone: true, shared });
      if (draft && cause) return { unit: outcomes.get(draft), cause };
    }
    const diagnostics =
      this.levels.length > 0
        ? editSet.diagnostics
        : await editSet.scratch.check(editSet.onTopOfAccepted([]), shared);
    // The types of the unsigned callers follow the new signatures, and not the partial ones.
    editSet.rebase({ ...recovery, diagnostics });
    const original = trials.originals.recoveries.get(module) as Recovery;
    const objection = await objectionToUpdate(
      editSet,
      { original, tried: recovery },
      trials.request.options.allow,
    );
    if (!objection) return undefined;
    const places = [editSet.scratch.problemOf(objection)];
    return {
      unit: trials.units.at(module, objection.declaration)[0],
      cause: { ...skipCauseFor(objection), places },
    };
  }

  /** Readies the edit set for one level, while the levels inside it keep their partial signatures. */
  private draftsAt(depth: number): Map<Draft | SkipCause, Unit> {
    const { editSet, recovery, context, levels } = this;
    editSet.rebase({
      ...recovery,
      stubs: [...recovery.stubs, ...this.trialEdits(levels.slice(depth + 1).flat())],
    });
    context.outer.refresh();
    return new Map((levels[depth] ?? []).map((change) => [draftOf(change, context), change.unit]));
  }

  private trialEdits(changes: Change[]): TextEdit[] {
    const copy = this.trial.copies.get(this.editSet.scratch.module);
    return changes.flatMap(
      ({ signature }) =>
        copy?.retypings.get(signature)?.filter((edit) => !signature.renames.includes(edit)) ?? [],
    );
  }
}
