import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { componentOf } from '../../src/driver/annotator';
import { UnbuildableError } from '../../src/errors';
import { SessionPool } from '../../src/ghc/pool';
import { read as readJob } from '../../src/selection/job';
import { Log } from '../../src/system/log';
import { addsig } from '../support/cli';
import { request } from '../support/core';
import { read, text, tree } from '../support/files';
import { cabalFile, F, LAMBDA_CASE } from '../support/projects';
import { detected, signatures } from '../support/asking';

afterEach(() => vi.unstubAllEnvs());

test('what cabal does not build is checked by its description, and that is said', async () => {
  const section = (head: string, folder: string) =>
    `${head}\n  main-is: Main.hs\n  hs-source-dirs: ${folder}\n  default-extensions: LambdaCase\n  build-depends: base\n`;
  const main = `${LAMBDA_CASE}main :: IO ()\nmain = return ()\n`;
  const folder = tree({
    'cabal.project': 'packages: p\ntests: False\n',
    'p/p.cabal': cabalFile(
      'p',
      `${section('executable e', 'app')}  buildable: False\n${section('test-suite t', 'test')}  type: exitcode-stdio-1.0\n`,
    ),
    'p/app/Main.hs': main,
    'p/test/Main.hs': main,
    'unlisted/u.cabal': cabalFile('u', '  exposed-modules: U\n  default-extensions: LambdaCase\n'),
    'unlisted/U.hs': `module U where\n${LAMBDA_CASE}`,
  });
  const { exitCode, stdout, stderr } = await addsig(folder, [
    '--check',
    'p/app/Main.hs',
    'p/test/Main.hs',
    'unlisted/U.hs',
  ]);
  expect([exitCode, stdout.match(/f :: Bool -> \(\)/g)?.length], stderr).toEqual([1, 3]);
  for (const refusal of [
    'p:exe:e (it is not buildable)',
    'p:test:t (it is switched off)',
    'u:lib:u (it is not part of the project)',
  ]) {
    expect(stderr).toContain(`cabal does not build ${refusal}, so plain GHCi is used`);
  }

  const progress = vi.fn();
  expect(await signatures(folder, 'p/app/Main.hs', { progress })).toEqual(F);
  expect(progress).toHaveBeenCalledWith(expect.stringContaining('plain GHCi'), true);
  expect(await detected(folder, 'p/app/Main.hs')).toContain('cabal does not build p:exe:e');
});

test('cabal places a file that our reading of the description misses', async () => {
  const folder = tree({
    'p.cabal': text(`
      cabal-version: 2.4
      name: p
      version: 0
      library { hs-source-dirs: code
      exposed-modules: M
      build-depends: base
      default-extensions: LambdaCase
      }
    `),
    'code/M.hs': `module M where\n${LAMBDA_CASE}`,
  });
  expect(await signatures(folder, 'code/M.hs')).toEqual(F);
});

test("a Prelude by mixins, flags for running code, a project's own options, and a blank in the cache's path", async () => {
  vi.stubEnv('XDG_CACHE_HOME', join(tree({}), 'my cache'));
  const folder = tree({
    'cabal.project': 'packages: .\npackage p\n  ghc-options: -XLambdaCase\n',
    'p.cabal': text(`
      cabal-version: 3.0
      name: p
      version: 0
      library
        hs-source-dirs: src
        exposed-modules: M
        build-depends: base, mine
        mixins: base hiding (Prelude), mine (Mine as Prelude)
        ghc-options: -Werror -fexternal-interpreter -optc -O2
      library mine
        exposed-modules: Mine
        build-depends: base
    `),
    '.ghci': ':quit\n',
    'Mine.hs': 'module Mine (Bool (..), Own (..)) where\ndata Own = Own\n',
    'src/M.hs': `module M where\n${LAMBDA_CASE}own = Own\n`,
  });
  expect(await signatures(folder, 'src/M.hs')).toEqual([...F, 'own :: Own']);
});

test('a request may ask that a component which is not buildable be left out', async () => {
  const folder = tree({
    'p.cabal': cabalFile('p', 'executable e\n  main-is: Main.hs\n  buildable: False\n'),
    'Main.hs': 'main = return ()\n',
  });
  const asked = request(join(folder, 'Main.hs'), read(folder, 'Main.hs'));
  const log = new Log();
  const component = await componentOf(readJob(asked), log);
  const used = new SessionPool(log).use(component, { ...asked, skipsUnbuildable: true }, vi.fn());
  await expect(used).rejects.toThrow(
    new UnbuildableError('cabal does not build p:exe:e (it is not buildable)'),
  );
});
