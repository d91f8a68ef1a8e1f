import type { Request } from '../request';
import { SourceModule } from '../syntax/module';
import { select, type Wanted } from './selection';

/** A request with its module parsed. Parsing needs no GHC, and often shows that there is nothing to do. */
export interface Job {
  request: Request;
  module: SourceModule;
  wanted: Wanted;
}

export function read(request: Request, module = new SourceModule(request.path, request.text)): Job {
  return { request, module, wanted: select(module, request) };
}
