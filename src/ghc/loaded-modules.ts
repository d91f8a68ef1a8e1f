import { resolve } from 'node:path';
import type { Launch } from './launch';
import { parseBootModules, parseLoadedModules } from './messages/info';
import type { Run } from './repl';
import { isTargetModule } from './scratch-directory';

/** The project's modules that GHCi has loaded. */
export interface LoadedModules {
  /** Maps each module's name to its file. */
  all: Map<string, string>;
  /** The copies and their imports, without the modules that are only kept for other files. */
  needed: string[];
  /** The needed modules that are also imported through a boot file. */
  booted: string[];
}

/** With nothing in scope, GHCi prints each name with the module that defines it. */
export const EMPTY_SCOPE = ':module';

/** After each load GHCi's stdout is unbuffered, which makes long replies slow. It does no harm if this statement fails. */
const WRITE_BY_LINES = 'System.IO.hSetBuffering System.IO.stdout System.IO.LineBuffering';

/** Asks GHCi what it has loaded, and readies it for further questions. */
export async function listLoadedModules(
  run: Run,
  { cwd }: Launch,
  spare: ReadonlySet<string>,
): Promise<LoadedModules> {
  const { out } = await run(EMPTY_SCOPE, WRITE_BY_LINES, ':show modules');
  const all = new Map([...parseLoadedModules(out)].map(([name, file]) => [name, resolve(cwd, file)]));
  const isNeeded = (name: string): boolean => !spare.has(name) && !isTargetModule(name);
  return { all, needed: [...all.keys()].filter(isNeeded), booted: parseBootModules(out).filter(isNeeded) };
}
