// GHC 9.0 and 9.2 tell whether a source file has changed by its time alone. Later versions compare its content.

import { type Stats, utimesSync } from 'node:fs';

/** Makes each version of a file look newer than the last, even on a file system whose times are too coarse for that. */
export function markAsNewer(file: string, version: number): void {
  const seconds = Math.floor(Date.now() / 1000) + 2 * version;
  utimesSync(file, seconds, seconds);
}

/** Whether GHC would trust an interface wrongly, because an older file has been moved into the source's place since. */
export function hidesChange(source: Stats, interfaceTime: number): boolean {
  return source.mtimeMs <= interfaceTime && source.ctimeMs > interfaceTime;
}
