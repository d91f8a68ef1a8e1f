import type { Compiler } from '../ghci/compiler';
import { SourceModule } from '../source/module';
import { infer, type Inference } from './infer';
import { Ledger } from './ledger';
import { signLocals } from './locals';
import { recover } from './recover';
import { LOCAL_FLAG } from './reports';
import type { Annotation, Request } from './request';
import { select, type Wanted } from './selection';
import { signTopLevel } from './top-level';
import { updateSignatures } from './update';
import { Workbench } from './workbench';

/** A request with its text read. Reading needs no GHC, and often shows that there is nothing to do. */
export interface Job {
  request: Request;
  module: SourceModule;
  wanted: Wanted;
}

export function read(request: Request, module = new SourceModule(request.path, request.text)): Job {
  return { request, module, wanted: select(module, request) };
}

/** From a text to verified edits, and a reason for each binding that gets none. */
export async function annotate({ request, module, wanted }: Job, compiler: Compiler): Promise<Annotation> {
  const warnings = wanted.locals.length > 0 ? [`-W${LOCAL_FLAG}`] : [];
  const bench = new Workbench(module, compiler, warnings, request.signal);
  const recovery = await recover(bench);
  const ledger = new Ledger(bench, recovery, request.options);
  const inferTypes = (): Promise<Inference> =>
    infer(bench, ledger.edits, ledger.findings, recovery.casualties);

  if (wanted.revisable.length > 0) await updateSignatures(ledger, await inferTypes(), wanted);
  const inference = await inferTypes();
  await signTopLevel(ledger, inference, wanted);
  await signLocals(ledger, inference, wanted.locals);
  return ledger.result();
}
