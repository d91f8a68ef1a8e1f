import type { Compiler } from '../ghci/compiler';
import { recoverWithImports } from '../infer/imports';
import { LOCAL_TYPES_WARNING } from '../messages/statements';
import type { Job } from '../slice/job';
import { Workbench } from '../slice/workbench';
import { Ledger } from './ledger';

/** Loads a private copy of the module, mended as far as it must be to compile. */
export async function openLedger({ request, module, wanted }: Job, compiler: Compiler): Promise<Ledger> {
  const warnings = wanted.locals.length > 0 ? [LOCAL_TYPES_WARNING] : [];
  const bench = new Workbench(module, compiler, warnings, request.signal);
  return new Ledger(bench, await recoverWithImports(bench), request.options);
}
