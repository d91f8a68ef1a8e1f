import { mkdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { digest, entriesOf, isFile, isFolder, statIfPresent } from './files';

const UNUSED_DAYS = 30;
const DAY = 24 * 60 * 60 * 1000;

/** The error codes for a cache that cannot be written. */
export const UNWRITABLE = ['EACCES', 'EROFS', 'ENOENT', 'ENOTDIR', 'EPERM', 'ENOSPC'];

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

/** The value that `writeCached` stored with this stamp. Undefined if there is none, or if the file is damaged. */
export function readCached<Value>(file: string, stamp: string): Value | undefined {
  if (!isFile(file)) return undefined;
  let saved: { stamp?: string; value?: Value; checksum?: string } | null;
  try {
    saved = JSON.parse(readFileSync(file, 'utf8')) as typeof saved;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
  return saved?.stamp === stamp && saved.value && saved.checksum === digest(saved.value)
    ? saved.value
    : undefined;
}

/** Other processes may be reading or writing the same file, so it is replaced in one step. */
export function writeCached(file: string, stamp: string, value: unknown): void {
  const temporary = `${file}.${process.pid}`;
  writeFileSync(temporary, JSON.stringify({ stamp, value, checksum: digest(value) }));
  renameSync(temporary, file);
}
