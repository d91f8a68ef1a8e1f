import { readFileSync, realpathSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { AddsigError } from '../errors';
import { checkSize, decode, type Decoded } from '../read/encoding';
import { ancestors, isFolder, statIfPresent } from '../system/files';

const BUILD_OUTPUT = ['**/dist-newstyle/**', '**/dist/build/**', '**/node_modules/**'];

export interface Input extends Decoded {
  bytes: Buffer;
}

/** The files that the arguments stand for, each once, named as the user would name them. */
export async function findFiles(paths: string[]): Promise<string[]> {
  const files = new Map<string, string>();
  for (const path of paths) {
    for (const file of isFolder(path) ? await search(path) : [path]) {
      const identity = statIfPresent(file) ? realpathSync(file) : resolve(file);
      if (!files.has(identity)) files.set(identity, file);
    }
  }
  return [...files.values()];
}

/** Hidden folders, such as .stack-work, are left out with the rest of the build output. */
async function search(folder: string): Promise<string[]> {
  const { convertPathToPattern, globby } = await import('globby');
  const absolute = resolve(folder);
  // The .gitignore files above the folder count too.
  const top = ancestors(absolute).find((ancestor) => statIfPresent(join(ancestor, '.git'))) ?? absolute;
  const way = relative(top, absolute);
  const found = await globby(`${way === '' ? '' : `${convertPathToPattern(way)}/`}**/*.{hs,lhs}`, {
    cwd: top,
    gitignore: true,
    ignore: BUILD_OUTPUT,
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  return found.sort().map((file) => join(folder, relative(absolute, join(top, file))));
}

export function readInput(path: string): Input {
  const stats = statIfPresent(path);
  if (!stats) throw new AddsigError('file-access', 'no such file or folder');
  checkSize(stats.size);
  const bytes = readFileSync(path);
  return { bytes, ...decode(bytes) };
}

export async function readStandardInput(): Promise<Buffer> {
  return buffer(process.stdin);
}
