import type { Compiler } from '../ghc/compiler';
import { LOCAL_TYPES_WARNING } from '../ghc/messages/content';
import type { Job } from '../selection/job';
import { isPlain, subjectsOf } from '../selection/selection';
import { recoverWithImports } from '../typecheck/broken-imports';
import { Workbench } from '../typecheck/scratch-module';
import { SlicedBench } from '../typecheck/slice/slice';
import { recoverSliced, restrictedIn } from '../typecheck/slice/widen';
import { Ledger } from '../verify/edit-set';
import { exploreVariants } from '../verify/variants';
import { Examiner } from '../verify/verifier';

/** Which loads leave out the bodies that the request cannot affect. Errors in those go unseen if both do. */
export type Slicing = 'neither' | 'verifying' | 'both';

export function openBench({ request, module, wanted }: Job, compiler: Compiler): Workbench {
  return new Workbench(
    module,
    compiler,
    wanted.locals.length > 0 ? [LOCAL_TYPES_WARNING] : [],
    request.signal,
  );
}

/** Loads a private copy of the module, mended as far as it must be to compile. */
export async function openLedger(
  { request, wanted }: Job,
  whole: Workbench,
  slicing: Slicing,
): Promise<Ledger> {
  const subjects = subjectsOf(wanted);
  // These come first, since wording looks names up among the imports of the last load.
  const variants = await exploreVariants(whole, subjects);
  if (subjects && slicing === 'both') {
    const { bench, recovery } = await recoverSliced(whole, subjects, recoverWithImports);
    return new Ledger(bench, recovery, request.options, new Examiner(bench, bench, variants));
  }
  const recovery = await recoverWithImports(whole);
  const isSound = recovery.casualties.size === 0 && !recovery.asWritten;
  const focus = { wanted: wanted.unsigned, restricted: restrictedIn(recovery), spared: [], keepsNames: true };
  const slice =
    slicing !== 'neither' && isPlain(wanted) && isSound ? new SlicedBench(whole, focus) : undefined;
  return new Ledger(whole, recovery, request.options, new Examiner(whole, slice, variants));
}
