import type { Compiler } from '../ghci/compiler';
import { infer } from '../infer/infer';
import { recover } from '../infer/recover';
import { LOCAL_FLAG } from '../messages/statements';
import { SourceModule } from '../read/module';
import { select, type Wanted } from '../read/selection';
import type { Annotation, Request } from '../request';
import { Workbench } from '../slice/workbench';
import { Ledger } from '../verify/ledger';
import { signWithExtensions } from './extensions';
import { signLocals } from './locals';
import { OuterVariables } from './outer-variables';
import { replaceStale } from './stale';
import { signTopLevel } from './top-level';
import { fillLocalWildcards, fillWildcards } from './wildcards';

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
  const ledger = new Ledger(bench, await recover(bench), request.options);

  await replaceStale(ledger, wanted.revisable);
  await signWithExtensions(ledger, wanted);
  const inference = infer(module, ledger.recovery);
  await fillWildcards(ledger, inference, wanted.revisable);
  await signTopLevel(ledger, inference, wanted);
  const outer = new OuterVariables(ledger);
  await fillLocalWildcards(ledger, inference, outer, wanted.revisableInside);
  await signLocals(ledger, inference, outer, wanted.locals);
  return ledger.result();
}
