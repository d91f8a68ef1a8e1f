import { signWithExtensions } from '../features/extensions';
import { signLocals } from '../features/locals';
import { signMethods } from '../features/methods';
import { narrowing, type Settle } from '../features/narrow/narrow';
import { OuterVariables } from '../features/outer-variables';
import { signTopLevel } from '../features/top-level';
import { skipUnparsed } from '../features/unparsed';
import { mendStale } from '../features/update/update';
import { fillLocalWildcards, fillWildcards } from '../features/update/wildcards';
import type { Compiler } from '../ghc/compiler';
import { type Program, UNKNOWN_PROGRAM } from '../ghc/launch';
import type { Annotation } from '../request';
import type { Job } from '../selection/job';
import { infer } from '../typecheck/infer';
import { ThinSlice } from '../typecheck/slice/slice';
import type { Ledger } from '../verify/edit-set';
import { openBench, openLedger, type Slicing } from './open';

/** From a text to verified edits, and a reason for each binding that gets none. */
export async function annotate(
  job: Job,
  compiler: Compiler,
  slicing: Slicing,
  program = UNKNOWN_PROGRAM,
): Promise<Annotation> {
  // A second try must know of the imports that the first has mended.
  const bench = openBench(job, compiler);
  try {
    return await sign(job, await openLedger(job, bench, slicing), program);
  } catch (error) {
    if (!(error instanceof ThinSlice)) throw error;
    return sign(job, await openLedger(job, bench, 'verifying'), program);
  }
}

async function sign({ module, wanted }: Job, ledger: Ledger, program: Program): Promise<Annotation> {
  const outer = new OuterVariables(ledger);
  await mendStale(ledger, outer, wanted);
  const settle: Settle = wanted.isNarrowing ? narrowing(ledger, program) : (drafts) => ledger.settle(drafts);
  await signWithExtensions(ledger, wanted, settle);
  const inference = infer(module, ledger.recovery);
  await fillWildcards(ledger, inference, wanted.revisable);
  await signTopLevel(ledger, inference, wanted, settle);
  await signMethods(ledger, inference, wanted.methods);
  await fillLocalWildcards(ledger, inference, outer, wanted.revisableInside);
  await signLocals(ledger, inference, outer, wanted.locals, settle);
  skipUnparsed(ledger, inference, wanted.unparsed);
  return ledger.result();
}
