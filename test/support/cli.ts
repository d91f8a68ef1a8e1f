import { join } from 'node:path';
import { execa, type Options } from 'execa';
import { ROOT } from './files';

export const CLI = join(ROOT, 'dist/cli.js');

export function addsig(cwd: string, args: string[], options: Pick<Options, 'input' | 'env'> = {}) {
  return execa(process.execPath, [CLI, ...args], {
    cwd,
    reject: false,
    stripFinalNewline: false,
    ...options,
  });
}
