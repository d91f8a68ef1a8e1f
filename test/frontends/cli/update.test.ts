import { expect, test } from 'vitest';
import { addsig } from '../../support/cli';
import { read, tree } from '../../support/files';

const CHAIN = {
  'Cell.hs': 'module Cell where\ncell :: a -> String\ncell x = show x\n',
  'Table.hs': 'module Table where\nimport Cell\nrow :: [a] -> String\nrow = concatMap cell\n',
};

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
    expect(stderr).toContain('label :: String -> String would fit, but break Main.hs:3');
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
    'p.cabal':
      'cabal-version: 2.0\nname: p\nversion: 0\nbuild-type: Simple\nlibrary\n  hs-source-dirs: src\n  exposed-modules: Label\n  build-depends: base\n' +
      'executable p\n  hs-source-dirs: app\n  main-is: Main.hs\n  build-depends: base, p\n',
    'src/Label.hs': 'module Label where\nlabel :: Int -> String\nlabel n = "item " ++ n\n',
    'app/Main.hs': 'import Label\nmain :: IO ()\nmain = putStrLn (label (length "a"))\n',
  });
  expect((await addsig(folder, ['--update', '--diff', 'src/Label.hs'])).stderr).toContain(
    'but break Main.hs:3',
  );
});

test('exits 1 while an error is left', async () => {
  const folder = tree({ 'M.hs': 'module M where\ndata T = T Nope\n' });
  expect(await addsig(folder, ['--update', '--write', 'M.hs'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('GHC reports 1 error'),
  });
});
