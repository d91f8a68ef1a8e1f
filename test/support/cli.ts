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

/** All that addsig prints on a terminal. */
export async function onTerminal(cwd: string, words: string, NO_COLOR?: string) {
  const command = `'${process.execPath}' '${CLI}' ${words}`;
  const args =
    process.platform === 'darwin' ? ['-q', '/dev/null', 'sh', '-c', command] : ['-qec', command, '/dev/null'];
  return (await execa('script', args, { cwd, env: { TERM: 'xterm', NO_COLOR } })).stdout;
}
