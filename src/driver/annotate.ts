import { signWithExtensions } from '../features/extensions';
import { signLocals } from '../features/locals';
import { signMethods } from '../features/methods';
import { type AddDrafts, Narrower } from '../features/narrow/narrow';
import { OuterVariables } from '../features/outer-variables';
import { isUnwritten } from '../features/placeholders';
import { signTopLevel } from '../features/top-level';
import { skipUnparsed } from '../features/unparsed';
import { updateAcrossModules } from '../features/update/across-modules';
import { ProjectView } from '../features/update/project-view';
import { fillLocalWildcards, fillWildcards } from '../features/update/wildcards';
import type { Compiler } from '../ghc/compiler';
import { type ComponentSources, UNKNOWN_SOURCES } from '../ghc/launch';
import type { Annotation } from '../request';
import type { Job } from '../selection/job';
import { select } from '../selection/selection';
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

async function sign(job: Job, opened: EditSet, sources: ComponentSources): Promise<Annotation> {
  if (!job.request.update) return addSignatures(job, opened, sources);
  const { compiler } = opened.scratch;
  const project = new ProjectView(compiler, await compiler.moduleGraph(), sources, (module, view) => {
    const other = {
      ...job,
      module,
      wanted:
        module === job.module ? job.wanted : select(module, { ...job.request, selection: { kind: 'all' } }),
    };
    return openEditSet(other, openScratchModule(other, view), 'neither');
  });
  const { editSet, otherFiles } = await updateAcrossModules(opened, job.wanted, project);
  return { ...(await addSignatures(job, editSet, sources)), otherFiles };
}

async function addSignatures(
  { module, wanted, request }: Job,
  editSet: EditSet,
  sources: ComponentSources,
): Promise<Annotation> {
  const outer = new OuterVariables(editSet);
  const narrower = wanted.isNarrowing ? new Narrower(editSet, sources) : undefined;
  const verifyAndAdd: AddDrafts = (all, pragmas) => {
    const drafts = request.skipsPlaceholders ? all.filter((draft) => !isUnwritten(module, draft)) : all;
    return narrower ? narrower.verifyAndAdd(drafts, pragmas) : editSet.verifyAndAdd(drafts);
  };
  if (wanted.narrowable) await narrower?.narrowSigned(wanted.narrowable);
  await signWithExtensions(editSet, wanted, verifyAndAdd);
  const inference = infer(module, editSet.recovery);
  await fillWildcards(editSet, inference, wanted.updatable);
  await signTopLevel(editSet, inference, wanted, verifyAndAdd);
  await signMethods(editSet, inference, wanted.methods);
  await fillLocalWildcards(editSet, inference, outer, wanted.updatableInside);
  await signLocals(editSet, inference, outer, wanted.locals, verifyAndAdd);
  skipUnparsed(editSet, inference, wanted.unparsed);
  return {
    ...editSet.result(),
    ...(wanted.isParticular && narrower?.whyGeneral && { whyGeneral: narrower.whyGeneral }),
  };
}
