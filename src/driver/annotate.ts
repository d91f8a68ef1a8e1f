import { signWithExtensions } from '../features/extensions';
import { signLocals } from '../features/locals';
import { signMethods } from '../features/methods';
import { type AddDrafts, narrowing } from '../features/narrow/narrow';
import { OuterVariables } from '../features/outer-variables';
import { signTopLevel } from '../features/top-level';
import { skipUnparsed } from '../features/unparsed';
import { updateStale } from '../features/update/update';
import { fillLocalWildcards, fillWildcards } from '../features/update/wildcards';
import type { Compiler } from '../ghc/compiler';
import { type ComponentSources, UNKNOWN_SOURCES } from '../ghc/launch';
import type { Annotation } from '../request';
import type { Job } from '../selection/job';
import { infer } from '../typecheck/infer';
import { SliceTooSmallError } from '../typecheck/slice/slice';
import type { EditSet } from '../verify/edit-set';
import { openEditSet, openScratchModule, type Slicing } from './open';

/** Computes the verified edits for one module, and a reason for each binding that gets none. */
export async function annotate(
  job: Job,
  compiler: Compiler,
  slicing: Slicing,
  sources = UNKNOWN_SOURCES,
): Promise<Annotation> {
  // Both attempts share this, so that the second knows which broken imports the first replaced with
  // stand-ins.
  const scratch = openScratchModule(job, compiler);
  try {
    return await sign(job, await openEditSet(job, scratch, slicing), sources);
  } catch (error) {
    if (!(error instanceof SliceTooSmallError)) throw error;
    return sign(job, await openEditSet(job, scratch, 'verifying'), sources);
  }
}

async function sign(
  { module, wanted }: Job,
  editSet: EditSet,
  sources: ComponentSources,
): Promise<Annotation> {
  const outer = new OuterVariables(editSet);
  await updateStale(editSet, outer, wanted);
  const verifyAndAdd: AddDrafts = wanted.isNarrowing
    ? narrowing(editSet, sources)
    : (drafts) => editSet.verifyAndAdd(drafts);
  await signWithExtensions(editSet, wanted, verifyAndAdd);
  const inference = infer(module, editSet.recovery);
  await fillWildcards(editSet, inference, wanted.updatable);
  await signTopLevel(editSet, inference, wanted, verifyAndAdd);
  await signMethods(editSet, inference, wanted.methods);
  await fillLocalWildcards(editSet, inference, outer, wanted.updatableInside);
  await signLocals(editSet, inference, outer, wanted.locals, verifyAndAdd);
  skipUnparsed(editSet, inference, wanted.unparsed);
  return editSet.result();
}
