import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { addsig } from '../../support/cli';
import { ENDLESS, listing, read, tree } from '../../support/files';

const CHAIN = {
  'Cell.hs': 'module Cell where\ncell :: a -> String\ncell x = show x\n',
  'Table.hs': 'module Table where\nimport Cell\nrow :: [a] -> String\nrow = concatMap cell\n',
};

const PACKAGE =
  'cabal-version: 2.0\nname: p\nversion: 0\nbuild-type: Simple\nlibrary\n  hs-source-dirs: src\n  exposed-modules: Label\n  build-depends: base\n' +
  'executable p\n  hs-source-dirs: app\n  main-is: Main.hs\n  build-depends: base, p\n';

test('edits the files that it was given, and names the others', async () => {
  const folder = tree(CHAIN);
  const alone = await addsig(folder, ['--update', '--json', 'Cell.hs']);
  expect(alone).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('Table.hs needs updating too'),
  });
  expect(JSON.parse(alone.stdout)).toMatchObject({
    files: [{ otherFiles: [expect.stringMatching(/Table\.hs$/)] }],
  });
  expect((await addsig(folder, ['--update', '--write', '.'])).exitCode).toBe(0);
  expect(read(folder, 'Table.hs')).toContain('row :: Show a => [a] -> String');
});

test.each([['.'], ['--name', 'label', 'Label.hs']])(
  'leaves a signature that an importer needs, given %s',
  async (...args) => {
    const label = 'module Label where\nlabel :: Int -> String\nlabel n = "item " ++ n\n';
    const folder = tree({
      'Label.hs': label,
      'Main.hs': 'import Label\nmain :: IO ()\nmain = putStrLn (label 1)\n',
    });
    const { exitCode, stderr } = await addsig(folder, ['--update', '--write', ...args]);
    expect([exitCode, read(folder, 'Label.hs')]).toEqual([1, label]);
    expect(stderr).toContain('label :: String -> String would fit, but would break Main.hs:3');
  },
);

test('generalises an imported helper after its own turn, and keeps one backup', async () => {
  const util = 'module Util where\nlastOr :: Int -> [Int] -> Int\nlastOr = foldl (\\_ x -> x)\nyes = True\n';
  const folder = tree({
    'Util.hs': util,
    'Main.hs': 'import Util\nmain :: IO ()\nmain = putStrLn (lastOr "" ["a"])\n',
  });
  expect((await addsig(folder, ['--update', '--write', '--backup', '.'])).exitCode).toBe(0);
  expect([read(folder, 'Util.hs'), read(folder, 'Util.hs.bak')]).toEqual([
    util.replace('Int -> [Int] -> Int', 'a -> [a] -> a').replace('yes =', 'yes :: Bool\nyes ='),
    util,
  ]);
});

test("checks the program of a package against the package's library", async () => {
  const folder = tree({
    'p.cabal': PACKAGE,
    'src/Label.hs': 'module Label where\nlabel :: Int -> String\nlabel n = "item " ++ n\n',
    'app/Main.hs': 'import Label\nmain :: IO ()\nmain = putStrLn (label (length "a"))\n',
  });
  expect((await addsig(folder, ['--update', '--diff', 'src/Label.hs'])).stderr).toContain(
    'but would break Main.hs:3',
  );
});

test('exits 1 while an error is left', async () => {
  const folder = tree({ 'M.hs': 'module M where\ndata T = T Nope\n' });
  expect(await addsig(folder, ['--update', '--write', 'M.hs'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('GHC reports 1 error'),
  });
});

test('does not call a signature stale for an error in its body, and logs its progress once', async () => {
  const folder = tree({ ...CHAIN, 'Width.hs': 'module Width where\nwidth :: Int\nwidth = widht\n' });
  const { stdout, stderr } = await addsig(folder, ['--update', '--check', '.']);
  expect(stdout).toContain('unchecked signature for width (has-error)');
  const lines = stderr.split('\n');
  expect(lines).toEqual([...new Set(lines)]);
});

test('says what it changed, and calls a stale signature stale', async () => {
  const folder = tree({
    ...CHAIN,
    'Label.hs':
      'module Label where\nlabel :: Int -> String\nlabel n = n\nuse :: String\nuse = label (length "a") ++ "!"\n',
  });
  expect((await addsig(folder, ['--update', '--check', '.'])).stdout.split('\n')).toEqual([
    'Cell.hs:3:1: stale signature: cell :: Show a => a -> String (was a -> String)',
    expect.stringMatching(/^Label.hs:\d:1: stale signature for label /),
    'Table.hs:4:1: stale signature: row :: Show a => [a] -> String (was [a] -> String)',
    '',
  ]);
  const { stdout, stderr } = await addsig(folder, ['--update', '--json', 'Cell.hs', 'Table.hs']);
  expect(stderr).toContain('Table.hs:4:1: to update: row :: Show a => [a] -> String (was [a] -> String)\n');
  expect(stderr).toMatch(/\n2 files: 2 signatures to update\n$/);
  expect(JSON.parse(stdout).files[0].signatures).toMatchObject([
    { previous: 'cell :: a -> String', safe: true },
  ]);
});

test('lists an error that is left once, at its line in the written file', async () => {
  const folder = tree({
    'A.hs': 'module A where\nyes = True\ndata T = T Nope\n',
    'B.hs': 'module B where\nimport A\nb = yes\n',
  });
  const { stderr } = await addsig(folder, ['--update', '--write', '.']);
  expect(stderr.match(/^.*: error: /gm)).toEqual(['A.hs:4:12: error: ']);
  expect(stderr).toContain('2 signatures added; GHC still reports 1 error\n');
});

test('a read-only importer keeps its callee as it was, and unrelated files go on', async () => {
  const folder = tree({ ...CHAIN, 'Other.hs': 'module Other where\nyes = True\n' });
  chmodSync(join(folder, 'Table.hs'), 0o444);
  const { exitCode, stderr } = await addsig(folder, ['--update', '--write', '--backup', '.']);
  expect(stderr).toContain(
    'Cell.hs: error: nothing was changed, because Table.hs must change too: the file is read-only',
  );
  expect([exitCode, read(folder, 'Cell.hs'), listing(folder)]).toEqual([
    2,
    CHAIN['Cell.hs'],
    ['Cell.hs', 'Other.hs', 'Other.hs.bak', 'Table.hs'],
  ]);
});

test('a diff has the files of every component, and none fails for a library that is not written', async () => {
  const folder = tree({
    'p.cabal': PACKAGE,
    'src/Label.hs': 'module Label where\nlabel :: a -> String\nlabel x = show x\n',
    'app/Main.hs': 'import Label\nshout :: a -> IO ()\nshout x = putStrLn (label x)\nmain = shout True\n',
  });
  const { stdout, stderr, exitCode } = await addsig(folder, ['--update', '--diff', '.']);
  expect([exitCode, stdout.match(/^\+\w.*/gm)], stderr).toEqual([
    0,
    ['+shout :: Show a => a -> IO ()', '+main :: IO ()', '+label :: Show a => a -> String'],
  ]);
  expect(stderr).toMatch(/2 signatures to update; 1 signature to add\n$/);
});

test('a diff has both the added signature and the updated one of an imported module', async () => {
  const folder = tree({
    'Util.hs': 'module Util where\nyes = True\nlastOr :: Int -> [Int] -> Int\nlastOr = foldl (\\_ x -> x)\n',
    'Main.hs': 'import Util\nmain :: IO ()\nmain = putStrLn (lastOr "" ["a"])\n',
  });
  await execa('git', ['apply'], {
    cwd: folder,
    input: (await addsig(folder, ['--update', '--diff', '.'])).stdout,
  });
  expect(read(folder, 'Util.hs')).toContain('yes :: Bool\nyes = True\nlastOr :: a -> [a] -> a\nlastOr =');
});

test('Ctrl-C in a module between a callee and its importer leaves both updated, or neither', async () => {
  const folder = tree({ ...CHAIN, 'M.hs': ENDLESS });
  const running = addsig(folder, ['--update', '--write', '.']);
  await expect.poll(() => existsSync(join(folder, 'started'))).toBe(true);
  running.kill('SIGINT');
  await running;
  expect(read(folder, 'Table.hs').includes('Show a')).toBe(read(folder, 'Cell.hs').includes('Show a'));
});
