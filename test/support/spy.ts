import { join } from 'node:path';
import { read, tree } from './files';

/** A GHCi that notes each start and each load. */
export function spy() {
  const folder = tree({
    ghci: '#!/bin/sh\nlog="$(dirname "$0")/log"\necho :start >> "$log"\ntee -a "$log" | ghci "$@"\n',
  });
  return {
    flags: ['--ghci-command', join(folder, 'ghci')],
    count: (pattern: RegExp) => read(folder, 'log').match(pattern)?.length,
  };
}

export const LOADS = /^:(re)?load/gm;
