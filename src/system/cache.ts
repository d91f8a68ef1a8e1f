import { mkdirSync, rmSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { digest, entriesOf, isFolder, statIfPresent } from './files';

const UNUSED_DAYS = 30;
const DAY = 24 * 60 * 60 * 1000;

export function cacheHome(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const chosen = [XDG_CACHE_HOME, LOCALAPPDATA].find((folder) => folder && isAbsolute(folder));
  return join(chosen ?? join(homedir(), '.cache'), 'addsig');
}

/**
 * The path of the cache folder for a key. The caller creates the folder if it has something to store. This also marks
 * the folder as used, and deletes the others of its kind that have not been used for UNUSED_DAYS.
 */
export function cacheFolder(kind: 'builds' | 'interfaces', key: unknown): string {
  const parent = join(cacheHome(), kind);
  const folder = join(parent, digest(key));
  mkdirSync(parent, { recursive: true, mode: 0o700 });
  const now = new Date();
  if (isFolder(folder)) utimesSync(folder, now, now);
  for (const other of entriesOf(parent).map((name) => join(parent, name))) {
    const age = now.getTime() - (statIfPresent(other)?.mtimeMs ?? Infinity);
    if (age > UNUSED_DAYS * DAY) rmSync(other, { recursive: true, force: true });
  }
  return folder;
}
