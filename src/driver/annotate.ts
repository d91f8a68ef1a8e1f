import { signWithExtensions } from '../features/extensions';
import { signLocals } from '../features/locals';
import { signMethods } from '../features/methods';
import { type AddDrafts, Narrower } from '../features/narrow/narrow';
import { OuterVariables } from '../features/outer-variables';
import { withoutUnfinished } from '../features/placeholders';
import { signTopLevel } from '../features/top-level';
import { skipUnparsed } from '../features/unparsed';
import { updateStale } from '../features/update/update';
import { fillLocalWildcards, fillWildcards } from '../features/update/wildcards';
import type { Compiler } from '../ghc/compiler';
import { type ComponentSources, UNKNOWN_SOURCES } from '../ghc/launch';
import type { Annotation } from '../request';
import type { Job } from '../selection/job';
import { infer } from '../typecheck/infer';
import { ProjectModules } from '../typecheck/project-modules';
import { KnownTypes, type TypeMemory } from '../typecheck/slice/known-types';
import type { EditSet } from '../verify/edit-set';
import { openScratchModule, type SliceSettings, type Slicing, withEditSet } from './open';

export interface AnnotateOptions extends Pick<SliceSettings, 'isImported'> {
  slicing: Slicing;
  sources?: ComponentSources;
  /** What earlier requests have inferred for this module. */
  memory?: TypeMemory;
}

/** Computes the verified edits for one module, and a reason for each binding that gets none. */
export async function annotate(
  job: Job,
  compiler: Compiler,
  { slicing, sources = UNKNOWN_SOURCES, isImported, memory }: AnnotateOptions,
): Promise<Annotation> {
  const scratch = openScratchModule(job, compiler);
  const knownTypes = memory && new KnownTypes(memory, scratch, await compiler.inputsOf(scratch.summary));
  scratch.knownTypes = knownTypes;
  const annotation = await withEditSet(job, scratch, slicing, { isImported, knownTypes }, (editSet) =>
    sign(job, editSet, sources),
  );
  knownTypes?.noteWritten(annotation);
  return annotation;
}

async function sign(job: Job, editSet: EditSet, sources: ComponentSources): Promise<Annotation> {
  const { module, wanted, request } = job;
  const project =
    request.update || wanted.isNarrowing
      ? await ProjectModules.around(editSet.scratch, sources, request)
      : undefined;
  const otherModules = project && request.update && (await updateStale(editSet, job, project));
  const outer = new OuterVariables(editSet);
  const narrower = project && wanted.isNarrowing ? new Narrower(editSet, project) : undefined;
  const verifyAndAdd: AddDrafts = async (all, pragmas) => {
    const drafts = request.skipsPlaceholders
      ? await withoutUnfinished(editSet, all, request.signedBefore)
      : all;
    return narrower ? narrower.verifyAndAdd(drafts, pragmas) : editSet.verifyAndAdd(drafts);
  };
  if (wanted.narrowable) await narrower?.narrowSigned(wanted.narrowable);
  await signWithExtensions(editSet, wanted, verifyAndAdd);
  const inference = infer(module, editSet.recovery);
  if (project) await fillWildcards(editSet, inference, wanted.updatable, project);
  await signTopLevel(editSet, inference, wanted, verifyAndAdd);
  await signMethods(editSet, inference, wanted.methods);
  await fillLocalWildcards(editSet, inference, outer, wanted.updatableInside);
  await signLocals(editSet, inference, outer, wanted.locals, verifyAndAdd);
  skipUnparsed(editSet, inference, wanted.unparsed);
  return {
    ...editSet.result(),
    ...otherModules,
    ...(wanted.isParticular && narrower?.whyGeneral && { whyGeneral: narrower.whyGeneral }),
  };
}
