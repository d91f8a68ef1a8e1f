import { readFileSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { AddsigError } from '../../errors';
import { checkSize, decode, type Decoded } from '../../syntax/encoding';
import { isFolder, statIfPresent } from '../../system/files';
import { searchFolder } from './search';

/** The files that the arguments stand for, each once, named as the user would name them. */
export async function findFiles(paths: string[], warn: (message: string) => void): Promise<string[]> {
  const files = new Map<string, string>();
  for (const path of paths) {
    const found = isFolder(path) ? await searchFolder(path) : [path];
    if (found.length === 0) warn(`${path}: no .hs or .lhs file that is not ignored`);
    for (const file of found) {
      const identity = statIfPresent(file) ? realpathSync(file) : resolve(file);
      if (!files.has(identity)) files.set(identity, file);
    }
  }
  return [...files.values()];
}

export function readInput(path: string): Decoded {
  const stats = statIfPresent(path);
  if (!stats) throw new AddsigError('file-access', 'no such file or folder');
  checkSize(stats.size);
  return decode(readFileSync(path));
}
