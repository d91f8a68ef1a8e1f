import { expect, test } from 'vitest';
import { addsig } from '../support/cli';
import { read, tree } from '../support/files';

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
