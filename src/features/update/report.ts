// Reports what an update has left: the skipped signatures, and the errors of the user's text after the edits.

import { groupBy } from '../../collections';
import type { Annotation } from '../../request';
import type { Draft } from '../../typecheck/draft';
import { errorsOf, recover } from '../../typecheck/recover';
import { ifItCompiles } from '../../typecheck/slice/widen';
import type { EditSet } from '../../verify/edit-set';
import { whyLeft } from './review/refusals';
import type { Worklist } from './search/worklist';
import type { SelectedUnits } from './selected-units';
import type { Trials } from './trial/trials';
import { outerSignatures, type Unit } from './units';
import type { Written } from './write';

export type OtherModules = Pick<Annotation, 'otherFiles' | 'errorsElsewhere'>;

type Subject = Pick<Draft, 'name' | 'offset'>;

export async function otherModules(trials: Trials, written: Written | undefined): Promise<OtherModules> {
  const { originals, check, home } = trials;
  const result: Required<OtherModules> = { otherFiles: [], errorsElsewhere: [] };
  for (const module of originals.modules.filter((one) => one !== home.scratch.module)) {
    const editSet = written?.get(module) ?? trials.newEditSet(check.latestScratchOf(module));
    await listErrorsLeft(trials, written?.get(module));
    const { path, text } = module;
    const annotation = editSet.result();
    const errors = annotation.errors.filter((error) => error.path === path);
    if (annotation.edits.length === 0) result.errorsElsewhere.push(...errors);
    else result.otherFiles.push({ path, text, annotation: { ...annotation, errors } });
  }
  return result;
}

/** Replaces the stubs of the search with those that the module needs as it is after the edits, with their errors. */
export async function listErrorsLeft({ check }: Trials, editSet: EditSet | undefined): Promise<void> {
  if (!editSet || editSet.recovery.stubs.length + errorsOf(editSet.recovery).length === 0) return;
  const scratch = await check.scratchOf(editSet.scratch.module);
  const recovery = await ifItCompiles(recover(scratch, editSet.edits));
  if (recovery) editSet.rebase(recovery);
}

export function reportSkips(trials: Trials, worklist: Worklist, selected: SelectedUnits): void {
  const { home, originals } = trials;
  // A refusal in another module is shown at the binding whose users were to be updated.
  const offset = selected.followed[0]?.clauses[0]?.start;
  for (const unit of worklist.progress.keys()) {
    const cause = whyLeft(trials, worklist, unit);
    if (!cause || !(originals.broken.has(unit) || selected.has(unit))) continue;
    const isRefusal = cause.reason !== 'has-error' && cause.reason !== 'leans-on-error';
    for (const subject of subjectsOf(unit, isRefusal)) {
      if (unit.module === home.scratch.module) home.skip(subject, cause);
      else if (offset !== undefined && isRefusal) home.skip({ ...subject, offset }, cause);
    }
  }
}

/** The names under which a unit is skipped. A plain error is a skip only for a binding that has a signature. */
function subjectsOf(unit: Unit, isRefusal: boolean): Subject[] {
  const outer = outerSignatures(unit).filter(({ kind }) => isRefusal || kind !== 'instance');
  const inner = isRefusal ? unit.signatures.filter(({ local }) => local).slice(0, 1) : [];
  const byName = groupBy(outer.length > 0 ? outer : inner, ({ name }) => name);
  const signed = [...byName].map(([name, [first]]) => ({ name, offset: first?.node.startIndex ?? 0 }));
  if (signed.length > 0 || !isRefusal) return signed;
  return [{ name: unit.names.join(', '), offset: unit.clauses[0]?.start ?? 0 }];
}
