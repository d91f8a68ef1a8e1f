import { execa } from 'execa';
import { expect, test } from 'vitest';
import { addsig, onTerminal } from '../../support/cli';
import { read, tree } from '../../support/files';
import { cabalFile, SHOP } from '../../support/projects';
import { ghciLog } from '../../support/log';

function chain(length: number) {
  return Object.fromEntries(
    Array.from({ length }, (_, n) => [
      `M${n}.hs`,
      `module M${n} where\n${n ? `import M${n - 1}\nv${n} = v${n - 1}` : 'v0 = ()'}\n`,
    ]),
  );
}

test('a whole package builds under -Wall -Werror after --write', async () => {
  const folder = tree(SHOP);
  const { exitCode, stderr } = await addsig(folder, ['--write', '.']);
  expect(exitCode, stderr).toBe(0);
  expect(stderr).toMatch(/6 files: 9 signatures and 3 imports added\n$/);
  await execa('cabal', ['build', 'all', '--enable-tests', '--enable-benchmarks', '-O0'], { cwd: folder });
});

test('the modules of a component share one GHCi and two loads', async () => {
  const [folder, log] = [tree(chain(12)), ghciLog()];
  expect(await addsig(folder, ['-i', '.', ...log.flags])).toMatchObject({ exitCode: 0 });
  expect([read(folder, 'M11.hs').includes('v11 :: ()'), log.starts(), log.loads()]).toEqual([true, 1, 2]);
});

test('one rejected signature among 500 costs a few loads', async () => {
  const folder = tree({
    'L.hs': 'module L where\ndata Old\n{-# DEPRECATED Old "" #-}\nold :: Old\nold = undefined\n',
    'M.hs': `module M where\nimport L\nbad = old\n${Array.from({ length: 499 }, (_, n) => `v${n} = ()\n`).join('')}`,
  });
  const log = ghciLog();
  expect((await addsig(folder, ['M.hs', ...log.flags])).stderr).toContain('499 signatures added; 1 skipped');
  expect(log.loads()).toBe(3);
});

test('bad files stop no others, and one that is fixed lets its importers through', async () => {
  const folder = tree({
    ...chain(3),
    'Missing.hs': 'module Missing where\nimport Nope\nm = ()\n',
    'Open.hs': 'module Open where\no = ()\n{- open\n',
    'Wrong.hs': 'module Wrong where\nw = not ()\nfine = ()\n',
    'Behind.hs': 'module Behind where\nimport Wrong\nb = w\n',
    'Render.hs': 'module Render where\nrender = show\n',
    'After.hs': 'module After where\nimport Render\na = render ()\n',
    'M0-old.hs': 'module M0 where\nv0 = True\n',
    'one.hs': 'main = print ()\n',
    'two.hs': 'main = print ()\n',
  });
  const { stdout, exitCode } = await addsig(folder, ['-i', '--json', '.']);
  const files = JSON.parse(stdout).files as {
    path: string;
    signatures: unknown[];
    failure?: { code: string };
  }[];
  expect([exitCode, read(folder, 'M2.hs').includes('v2 :: ()')]).toEqual([2, true]);
  expect(
    Object.fromEntries(
      files.map(({ path, signatures, failure }) => [path, failure?.code ?? signatures.length]),
    ),
  ).toEqual({
    'After.hs': 1,
    'Behind.hs': 0,
    'M0-old.hs': 1,
    'M0.hs': 1,
    'M1.hs': 1,
    'M2.hs': 1,
    'Missing.hs': 1,
    'Open.hs': 'does-not-compile',
    'Render.hs': 1,
    'Wrong.hs': 1,
    'one.hs': 1,
    'two.hs': 1,
  });
});

test('folders are walked without what git ignores or tools build', async () => {
  const names = ['A.hs', 'B.lhs', 'C.hsc', 'gen/D.hs', 'E.tmp.hs', 'dist-newstyle/F.hs', '.stack-work/G.hs'];
  const folder = tree({
    '.git/HEAD': '',
    '.gitignore': 'gen/\n*.tmp.hs\n',
    ...Object.fromEntries(names.map((name) => [`a (1)/${name}`, ''])),
  });
  const { stdout } = await addsig(folder, ['--json', 'a (1)', 'a (1)/A.hs']);
  expect(JSON.parse(stdout).files).toMatchObject([{ path: 'a (1)/A.hs' }, { path: 'a (1)/B.lhs' }]);
});

test('a component that is not buildable is left out with one note, unless its file is named', async () => {
  const folder = tree({
    'p.cabal': cabalFile(
      'p',
      'executable e\n  main-is: Main.hs\n  other-modules: E\n  hs-source-dirs: app\n  buildable: False\n',
    ),
    'app/Main.hs': 'main = return ()\n',
    'app/E.hs': 'module E where\nimport Missing\ne = ()\n',
  });
  const { exitCode, stderr } = await addsig(folder, ['--check', '.']);
  expect([exitCode, stderr.match(/.*left out/g)]).toEqual([
    0,
    ['cabal does not build p:exe:e (it is not buildable), so its files are left out'],
  ]);
  expect((await addsig(folder, ['--check', '.', 'app/Main.hs'])).stdout).toContain('main :: IO ()');
});

test('a long load counts its modules on a terminal, but not in a log', async () => {
  const [shown, logged] = [
    await onTerminal(tree(chain(12)), 'M11.hs'),
    await addsig(tree(chain(12)), ['M11.hs']),
  ];
  expect(shown).toMatch(/\] 0\/1 \d+\/\d+ M5/);
  expect(logged.stderr).toBe('1 signature added\n');
});
