import type { Copy } from './copy';
import type { Progress } from './launch';
import type { Compilation } from './messages/progress';

/** A load of fewer modules than this ends before anyone could read a count. */
const FEWEST_MODULES = 10;
const LONG_LOAD_MILLISECONDS = 1000;

/**
 * Returns a function that reports the modules of one load, as in `123/208 Text.Pandoc.Writers.HTML`. Every load compiles
 * its copies, so they are reported only if it takes long.
 */
export function progressReporter(copies: Copy[], progress?: Progress): (compilation: Compilation) => void {
  const started = performance.now();
  const copied = new Set(copies.map(({ summary }) => summary.name));
  return ({ module, index, total }) => {
    const isLong = copies.length > 1 && performance.now() - started > LONG_LOAD_MILLISECONDS;
    if (total >= FEWEST_MODULES && (isLong || !copied.has(module))) progress?.(`${index}/${total} ${module}`);
  };
}
