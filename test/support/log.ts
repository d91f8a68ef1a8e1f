import { join } from 'node:path';
import { read, tree } from './files';

/**
 * Counts what a run asks of GHCi, from its `--log-file`. addsig writes each line there before it sends it, so the
 * count is complete as soon as the run has answered.
 */
export function ghciLog() {
  const folder = tree({});
  const count = (pattern: RegExp) => {
    const found = read(folder, 'log').match(pattern);
    if (!found) throw new Error(`the log has no line that matches ${pattern}`);
    return found.length;
  };
  return {
    file: join(folder, 'log'),
    flags: ['--log-file', join(folder, 'log')],
    starts: () => count(/^\S+ \[\d+\] \* started /gm),
    listings: () => read(folder, 'log').match(/(?<=^\S+ \[\d+\] > ):(browse|complete).*/gm) ?? [],
    compiled: (): string[] =>
      read(folder, 'log').match(/(?<=^\S+ \[\d+\] < \[ *\d+ of \d+\] Compiling )\S+/gm) ?? [],
    loads: () => count(/^\S+ \[\d+\] > :(re)?load/gm),
    commands: () => read(folder, 'log').match(/(?<=^\S+ \[\d+\] > ):\w+/gm) ?? [],
  };
}
