import type { Compiler } from '../ghc/compiler';
import { LOCAL_TYPES_WARNING } from '../ghc/messages/content';
import type { Job } from '../selection/job';
import { declarationsToLoad, declarationsToSign, wantsOnlyTopLevel } from '../selection/selection';
import { recoverWithImports } from '../typecheck/broken-imports';
import { ScratchModule } from '../typecheck/scratch-module';
import type { KnownTypes } from '../typecheck/slice/known-types';
import { Slice, SliceTooSmallError } from '../typecheck/slice/slice';
import { onSlice, restrictedIn } from '../typecheck/slice/widen';
import { EditSet } from '../verify/edit-set';
import { exploreVariants } from '../verify/variants';
import { Verifier } from '../verify/verifier';

/**
 * Which steps load a slice instead of the whole module: only verifying, both inferring and verifying, or
 * neither. With `both`, errors outside the slice go unreported.
 */
export type Slicing = 'neither' | 'verifying' | 'both';

export interface SliceSettings {
  /** Whether other modules import the copy, so that a slice must keep every name. */
  isImported?: boolean;
  /** Learns the types that the load gives. */
  knownTypes?: KnownTypes;
}

export function openScratchModule({ request, module, wanted }: Job, compiler: Compiler): ScratchModule {
  return new ScratchModule(
    module,
    compiler,
    wanted.locals.length > 0 ? [LOCAL_TYPES_WARNING] : [],
    request.signal,
  );
}

/**
 * Loads a private copy of the module, with its broken parts stubbed out, and runs some work on an empty edit set for it.
 * The work starts again if a slice proves too small for it, at last on the whole module.
 */
export async function withEditSet<Result>(
  { request, wanted }: Job,
  whole: ScratchModule,
  slicing: Slicing,
  { isImported = false, knownTypes }: SliceSettings,
  work: (editSet: EditSet) => Promise<Result>,
): Promise<Result> {
  const subjects = declarationsToSign(wanted);
  // The CPP variants are loaded first, because wording looks names up in the imports of the latest load.
  const variants = subjects?.length === 0 ? [] : await exploreVariants(whole, subjects);
  const inSlice = slicing === 'both' ? declarationsToLoad(wanted) : undefined;
  if (inSlice) {
    try {
      const target = { wanted: inSlice, keepsNames: isImported };
      return await onSlice(whole, target, recoverWithImports, ({ scratch, recovery }) => {
        knownTypes?.learn(scratch, recovery);
        return work(
          new EditSet(scratch, recovery, request.options, new Verifier(scratch, scratch, variants)),
        );
      });
    } catch (error) {
      if (!(error instanceof SliceTooSmallError)) throw error;
    }
  }
  const recovery = await recoverWithImports(whole);
  knownTypes?.learn(whole, recovery);
  const isSound = recovery.stubbed.size === 0 && !recovery.asWritten;
  const target = {
    wanted: wanted.unsigned,
    restricted: restrictedIn(recovery),
    alsoKept: [],
    keepsNames: true,
  };
  const slice =
    slicing !== 'neither' && wantsOnlyTopLevel(wanted) && isSound ? new Slice(whole, target) : undefined;
  return work(new EditSet(whole, recovery, request.options, new Verifier(whole, slice, variants)));
}
