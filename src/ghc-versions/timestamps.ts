// GHC 9.0 and 9.2 detect a changed source file by its modification time alone. Later versions compare contents.

import { type Stats, utimesSync } from 'node:fs';

const YEAR_SECONDS = 365 * 24 * 60 * 60;

/**
 * Makes a temporary file look newer than any interface in the cache, and each version of it newer than the last, even on
 * a file system whose times are too coarse for that.
 */
export function markAsNewer(file: string, version: number): void {
  const seconds = Math.floor(Date.now() / 1000) + YEAR_SECONDS + 2 * version;
  utimesSync(file, seconds, seconds);
}

/**
 * Whether the source changed after its interface file was written but still has an older modification time, as after
 * `mv Old.hs M.hs`. GHC would then wrongly reuse the interface.
 */
export function hidesChange(source: Stats, interfaceTime: number): boolean {
  return source.mtimeMs <= interfaceTime && source.ctimeMs > interfaceTime;
}
