import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { addsig } from '../../support/cli';
import { read, tree } from '../../support/files';

const unsigned = (name: string) => `module ${name} where\na = ()\n`;
const signed = (name: string) => `module ${name} where\na :: ()\na = ()\n`;

test('a closed pipe stops no writing, and leaves the exit status true', async () => {
  const folder = tree({ 'A.hs': signed('A'), 'B.hs': unsigned('B'), 'C.hs': unsigned('C') });
  const running = addsig(folder, ['--write', '--json', 'Nope.hs', '.']);
  running.stdout.destroy();
  running.stderr.destroy();
  expect((await running).exitCode).toBe(2);
  expect([read(folder, 'B.hs'), read(folder, 'C.hs')]).toEqual([signed('B'), signed('C')]);
});

test('--diff is taken by git apply and by patch, whatever the names', async () => {
  const before = {
    'A.hs': unsigned('A'),
    'a b/B.hs': unsigned('B'),
    'a b/"C\t\\é\u0001.hs': 'module C where\r\na = ()',
  };
  const { stdout, exitCode } = await addsig(tree(before), ['--diff', '.']);
  expect(exitCode).toBe(0);
  for (const [tool, ...args] of [
    ['git', 'apply'],
    ['patch', '-p1', '--batch'],
  ]) {
    const cwd = tree(before);
    await execa(tool!, args, { cwd, input: stdout });
    expect(Object.keys(before).map((name) => read(cwd, name))).toEqual([
      signed('A'),
      signed('B'),
      'module C where\r\na :: ()\r\na = ()',
    ]);
  }
});

test('--diff of a file named through .. applies at the top of the repository, and says so', async () => {
  const top = tree({ 'p/src/A.hs': unsigned('A'), 'p/test/B.hs': unsigned('B') });
  const diff = (...names: string[]) => addsig(join(top, 'p/test'), ['--diff', ...names]);
  expect((await diff('../src/A.hs')).stdout).toContain('--- a/src/A.hs\n');

  await execa('git', ['init'], { cwd: top });
  const { stdout, stderr } = await diff('../src/A.hs', 'B.hs');
  expect(stderr).toContain(`apply the diff in ${top}\n`);
  await execa('git', ['apply'], { cwd: top, input: stdout });
  expect([read(top, 'p/src/A.hs'), read(top, 'p/test/B.hs')]).toEqual([signed('A'), signed('B')]);
});
