// Updates the signatures that the code has outgrown, and with them those of the callers, in any module:
//
//     -bracketed :: a -> String
//     +bracketed :: Show a => a -> String
//      bracketed x = "<" ++ show x ++ ">"
//     -row :: [a] -> String
//     +row :: Show a => [a] -> String
//      row = concatMap bracketed

import type { Job } from '../../selection/job';
import { ProjectCheck } from '../../typecheck/project-check';
import type { ProjectModules } from '../../typecheck/project-modules';
import { errorsOf } from '../../typecheck/recover';
import { ofKind } from '../../typecheck/scratch-module';
import type { EditSet } from '../../verify/edit-set';
import { changesIn } from './changes';
import { listErrorsLeft, type OtherModules, otherModules, reportSkips } from './report';
import { breakingChanges, likelyBugs, rejectedChanges } from './review/refusals';
import { Review } from './review/review';
import { Search } from './search/search';
import { Worklist } from './search/worklist';
import { SelectedUnits } from './selected-units';
import { Originals } from './trial/originals';
import { Trials } from './trial/trials';
import { Units } from './units';
import { writeChanges, type Written } from './write';

/** Adds the updates of a request's own module to its edit set, and returns what concerns the other modules. */
export async function updateStale(
  editSet: EditSet,
  job: Job,
  project: ProjectModules,
): Promise<OtherModules> {
  if (!mayChangeAnything(editSet, job)) return { otherFiles: [] };
  const [check, units] = [new ProjectCheck(project), new Units(project)];
  const originals = new Originals(check, units, editSet.recovery);
  const trials = new Trials(check, units, originals, editSet, job.request);
  const selected = new SelectedUnits(job, trials);
  const worklist = new Worklist(trials, selected.followed);

  let written: Written | undefined;
  try {
    await originals.include(selected.importers());
    for (const unit of selected.broken()) worklist.take(unit);
    written = await searchAndWrite(trials, worklist, selected);
  } finally {
    // Later loads must not see a trial's text of an imported module, not even after a slice has proved too small.
    if (!written) originals.restore();
    if (!job.request.signal?.aborted) await check.scratchOf(job.module);
  }
  const others = await otherModules(trials, written);
  await listErrorsLeft(trials, written?.get(job.module));
  reportSkips(trials, worklist, selected);
  // The signatures that are added next are worded with the names of the latest load, so that must be this module's.
  if (originals.modules.length > 1) await editSet.check([]);
  return others;
}

/** A module that compiles has nothing stale, but the users of what was pointed at may have. */
function mayChangeAnything(editSet: EditSet, { wanted }: Job): boolean {
  const { updatableInside, isExplicit, followed = [], declared = [] } = wanted;
  const mayBeStale = errorsOf(editSet.recovery).length > 0 || hasRedundantConstraints(editSet);
  const looksFurther = isExplicit || followed.length + declared.length > 0;
  return updatableInside.length + declared.length > 0 && (mayBeStale || looksFurther);
}

function hasRedundantConstraints({ diagnostics }: EditSet): boolean {
  return ofKind('redundant-constraints', diagnostics).length > 0;
}

/** Searches until the verifier lets a result through. A refusal takes out its own units, and the others go on. */
async function searchAndWrite(
  trials: Trials,
  worklist: Worklist,
  selected: SelectedUnits,
): Promise<Written | undefined> {
  const hasRedundant = hasRedundantConstraints(trials.home);
  const search = new Search(trials, worklist, selected.has);
  while (hasRedundant || worklist.question().active.size > 0) {
    const trial = await search.run();
    if (!trial) {
      worklist.skipAll({ reason: 'rejected', message: 'GHC rejects every new type that was tried for it' });
      break;
    }
    const changes = changesIn(trial, trials.units);
    if (changes.length === 0) break;
    const review = new Review(changes, trial, trials, worklist, selected.followed);
    let refusals = await likelyBugs(trials, review, selected.isNamed);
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
