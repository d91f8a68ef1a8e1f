import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { closure } from '../collections';
import { includesIn } from '../syntax/preprocessor';
import type { ModuleSummary } from '../syntax/summary';
import { isFile } from '../system/files';
import type { Launch } from './launch';

/** The header files that the C preprocessor reads for a module, apart from those of the system and of packages. */
export function headersOf(module: ModuleSummary, launch: Launch): string[] {
  const flags = preprocessorFlags(module, launch);
  const folders = flags.flatMap((flag) => (flag.startsWith('-I') ? resolve(launch.cwd, flag.slice(2)) : []));
  const find = (names: string[], beside: string): string[] =>
    names.flatMap((name) => [beside, ...folders].map((folder) => resolve(folder, name)).find(isFile) ?? []);
  // These come from `-optP-include -optPconfig.h`.
  const forced = flags.filter((flag) => !flag.startsWith('-') && flag.endsWith('.h'));
  const direct = [...find(forced, launch.cwd), ...find(module.includes, dirname(module.path))];
  return [...closure(direct, (header) => find(includesIn(readFileSync(header, 'utf8')), dirname(header)))];
}

/** The text that the C preprocessor can bring into a module from outside it: its `-D` flags and its headers. */
export function outsideMacrosOf(module: ModuleSummary, launch: Launch): string {
  return [
    ...preprocessorFlags(module, launch).flatMap((flag) => /(?<=^-D[^=]+=).*/s.exec(flag) ?? []),
    ...headersOf(module, launch).map((header) => readFileSync(header, 'utf8')),
  ].join('\n');
}

/** Whether `-F` runs the module through a custom preprocessor, which may add any code and read any file. */
export function hasCustomPreprocessor(module: ModuleSummary, launch: Launch): boolean {
  return flagsOf(module, launch).includes('-F');
}

function preprocessorFlags(module: ModuleSummary, launch: Launch): string[] {
  return flagsOf(module, launch).map((flag) => flag.replace(/^-optP=?/, ''));
}

function flagsOf(module: ModuleSummary, { command, flags, libraries }: Launch): string[] {
  return [...command, ...flags, ...(libraries?.flags ?? []), ...module.flags];
}
