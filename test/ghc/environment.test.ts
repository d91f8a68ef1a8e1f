import { execaSync } from 'execa';
import { afterEach, expect, test, vi } from 'vitest';
import { run } from '../../src/system/run';
import { sign } from '../support/core';
import { tree } from '../support/files';

afterEach(() => vi.unstubAllEnvs());

test("no child gets the variables that name a hook's repository", async () => {
  const local = execaSync('git', ['rev-parse', '--local-env-vars']).stdout.split('\n');
  for (const name of [...local, 'GIT_SSH']) vi.stubEnv(name, 'x');
  const command = { words: ['sh', '-c', 'env | grep "^GIT_.*=x$"'], cwd: tree({}) };
  expect(
    await run(
      () => command,
      { seconds: 60 },
      ({ output }) => output,
    ),
  ).toBe('GIT_SSH=x');
});

test('~ in ghci_command is the home folder', async () => {
  vi.stubEnv(
    'HOME',
    tree({ 'my ghci': '#!/bin/sh\n[ "$1 $2" = "--in=$HOME/x a~" ] && shift 2 && exec ghci "$@"\n' }),
  );
  const { text } = await sign('main = print ()\n', {
    options: { ghci_command: ['~/my ghci', '--in=~/x', 'a~'] },
  });
  expect(text).toContain('main :: IO ()');
});
