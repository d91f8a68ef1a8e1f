import type { Compiler } from '../ghci/compiler';
import { recoverWithImports } from '../infer/imports';
import { recoverSliced, restrictedIn } from '../infer/sliced';
import { LOCAL_TYPES_WARNING } from '../messages/statements';
import type { Job } from '../slice/job';
import { isPlain, subjectsOf } from '../slice/selection';
import { SlicedBench } from '../slice/sliced-bench';
import { Workbench } from '../slice/workbench';
import { Examiner } from './examiner';
import { Ledger } from './ledger';
import { exploreVariants } from './variants';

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
