import { renameSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { annotator, request, sign } from '../support/core';
import { ENDLESS, read, splicing, tree } from '../support/files';
import { ghciCount, sandbox } from '../support/processes';

const SOUND = 'module M where\nyes = True\n';

afterEach(async () => {
  annotator.stop();
  const { leftovers } = sandbox(tmpdir());
  await expect.poll(leftovers).toEqual([]);
});

async function expectFault(source: string, options: object, error: object) {
  await expect(sign(source, { options })).rejects.toMatchObject(error);
  expect((await sign(SOUND)).signatures).toHaveLength(1);
}

const saying = (text: string) => expect.stringContaining(text);

test('a splice that never ends', () =>
  expectFault(
    ENDLESS,
    { timeout: 3 },
    { code: 'timeout', message: expect.stringMatching(/while compiling M;.*raise timeout/) },
  ));

test('the time starts again with each module', async () => {
  // Each report of progress moves the clock on by most of the time-out, which GHCi would otherwise exceed.
  const modules = Array.from({ length: 12 }, (_, index) => `L${index}`);
  const files = Object.fromEntries(modules.map((name) => [`${name}.hs`, `module ${name} where\n`]));
  const text = `module M where\n${modules.map((name) => `import ${name}\n`).join('')}yes = True\n`;
  const lines: string[] = [];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    const progress = (line: string) => {
      lines.push(line);
      vi.advanceTimersByTime(40_000);
    };
    expect((await sign(text, { files, progress, options: { timeout: 60 } })).signatures).toHaveLength(1);
  } finally {
    vi.useRealTimers();
  }
  expect(lines.map((line) => /^\d+\/\d+ (L\d+)$/.exec(line)?.[1]).sort()).toEqual(modules.sort());
});

test('a splice that reads standard input', () =>
  expectFault(splicing('getLine'), {}, { code: 'ghci-failed', message: saying('standard input') }));

test('a splice that floods the output', () =>
  expectFault(
    splicing("hSetBuffering stdout (BlockBuffering Nothing) >> forever (putStr (replicate 9999 'x'))"),
    {},
    { message: saying('more than 64 MB') },
  ));

test.each([
  ['is missing', undefined, { code: 'tool-not-found' }],
  [
    'will not start',
    'echo "no libtinfo" >&2; exit 127',
    { code: 'ghci-failed', message: saying('no libtinfo') },
  ],
  [
    'crashes in mid-reply',
    'read line; printf "M.hs:2:1: warn" >&2; kill -SEGV $$',
    { code: 'ghci-failed', message: saying('SIGSEGV') },
  ],
  [
    'renames its warnings',
    'exec 3>&1; ghci "$@" 2>&1 >&3 | sed -u "s/-Wmissing-sig/-Wlacking-sig/" >&2',
    { code: 'unexpected-output' },
  ],
  [
    'prints diagnostics in a new form',
    'exec 3>&1; ghci "$@" 2>&1 >&3 | sed -u "s/warning:/note/" >&2',
    { code: 'unexpected-output' },
  ],
])('a GHCi that %s', (_, script, error) => {
  const folder = tree(script === undefined ? {} : { ghci: `#!/bin/sh\n${script}\n` });
  return expectFault(SOUND, { ghci_command: [join(folder, 'ghci')] }, error);
});

test('a type nested past the limit is skipped', async () => {
  const { skipped, signatures } = await sign(`${SOUND}deep = ${'['.repeat(600)}()${']'.repeat(600)}\n`);
  expect([skipped.map(({ reason }) => reason), signatures.length]).toEqual([['too-deep'], 1]);
});

test('a changed import is noticed, even when it is older than the one it replaces', async () => {
  const folder = tree({
    'M.hs': 'module M where\nimport L\nm = l\n',
    'L.hs': 'module L where\nl = ()\n',
    old: 'module L where\nl = True\n',
  });
  const signature = async () =>
    (await annotator.annotate(request(join(folder, 'M.hs'), read(folder, 'M.hs')))).signatures[0]?.text;
  expect([await signature(), await signature()]).toEqual(['m :: ()', 'm :: ()']);
  tree({ 'L.hs': "module L where\nl = 'l'\n" }, folder);
  expect(await signature()).toBe('m :: Char');
  utimesSync(join(folder, 'old'), 1, 1);
  renameSync(join(folder, 'old'), join(folder, 'L.hs'));
  expect(await signature()).toBe('m :: Bool');
});

test('files of one component share a GHCi, up to a cap and an idle time-out', async () => {
  const ask = (path: string, options: object) => annotator.annotate(request(path, SOUND, { options }));
  const [one, two, three] = [tree({}), tree({}), tree({})];
  for (const name of ['A.hs', 'B.hs']) await ask(join(one, name), {});
  expect(ghciCount(process.env.XDG_CACHE_HOME!)).toBe(1);
  for (const folder of [two, three]) await ask(join(folder, 'M.hs'), { max_sessions: 2 });
  await expect.poll(() => ghciCount(process.env.XDG_CACHE_HOME!)).toBe(2);
  await ask(join(three, 'M.hs'), { idle_timeout: 0.1 });
  await expect.poll(() => ghciCount(process.env.XDG_CACHE_HOME!)).toBe(1);
});

test('a type or a message that cannot be read costs only its own binding', async () => {
  const garble = "sed -u 's/odd :: ()/odd :: Check (TypeError ...)/; s/signature: worded :: ()/type given/'";
  const folder = tree({ ghci: `#!/bin/bash\nexec ghci "$@" 2> >(${garble} >&2)\n` });
  const { signatures, skipped } = await sign(
    'module M where\nimport Prelude ()\nodd = ()\nworded = ()\nfine = ()\n',
    {
      options: { ghci_command: [join(folder, 'ghci')] },
    },
  );
  expect(signatures.map(({ text }) => text)).toEqual(['fine :: ()']);
  expect(skipped).toMatchObject([
    { name: 'odd', reason: 'not-understood', message: expect.stringContaining('TypeError ...') },
    { name: 'worded', reason: 'not-understood', message: expect.stringContaining('type given') },
  ]);
});
