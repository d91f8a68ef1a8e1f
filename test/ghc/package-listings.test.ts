import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { cacheHome } from '../../src/system/cache';
import { filesBelow } from '../../src/system/files';
import { addsig } from '../support/cli';
import { tree } from '../support/files';
import { ghciLog } from '../support/log';
import { cabalFile } from '../support/projects';

const library = (synonym: string) =>
  `module Name where\ntype Name = ${synonym}\nname :: Name\nname = undefined\n`;

function project() {
  return tree({
    'p.cabal': cabalFile(
      'p',
      `  hs-source-dirs: src
  exposed-modules: Name
executable e
  default-language: Haskell2010
  hs-source-dirs: app
  main-is: Main.hs
  build-depends: base, p
`,
    ),
    'src/Name.hs': library('Maybe Bool'),
    'app/Main.hs':
      'import Data.IORef (newIORef)\nimport Name\nmain :: IO ()\nmain = pure ()\nnames = [Just True, name]\ncell = newIORef ()\n',
  });
}

async function sign(folder: string) {
  const log = ghciLog();
  const { stdout } = await addsig(folder, [...log.flags, 'app/Main.hs']);
  return { stdout, listings: log.listings() };
}

test('a later run has GHCi list no package again, unless the cache is damaged', async () => {
  const folder = project();
  const first = await sign(folder);
  expect(first.stdout).toContain('names :: [Name]');
  expect(first.listings).toContain(':browse! Name');
  expect(await sign(folder)).toEqual({ stdout: first.stdout, listings: [] });

  for (const file of filesBelow(cacheHome()).filter((path) => path.endsWith('listings.json'))) {
    writeFileSync(file, '{"sta');
  }
  expect(await sign(folder)).toEqual(first);
});

test('a library that has been rebuilt is listed again', async () => {
  const folder = project();
  await sign(folder);
  tree({ 'src/Name.hs': library('Maybe Bool').replaceAll(/\bName(?! where)/g, 'Label') }, folder);
  expect((await sign(folder)).stdout).toContain('names :: [Label]');
});

test("a new module of the project hides a package's", async () => {
  const folder = project();
  await sign(folder);
  tree({ 'app/Name.hs': library('Maybe Bool').replaceAll(/\bName(?! where)/g, 'Label') }, folder);
  expect((await sign(folder)).stdout).toContain('names :: [Label]');
});

test('plain GHCi lists packages again only if one may have been installed or rebuilt', async () => {
  const [folder, home] = [tree({ 'M.hs': 'it = ()\n' }), tree({})];
  const listings = async (env = {}) => {
    const log = ghciLog();
    await addsig(folder, [...log.flags, 'M.hs'], { env: { HOME: home, ...env } });
    return log.listings().length;
  };
  const all = await listings();
  expect([all > 0, await listings()]).toEqual([true, 0]);

  const database = join(home, '.ghc/any-compiler/package.conf.d');
  await execa('ghc-pkg', ['init', database]);
  expect([await listings(), await listings()]).toEqual([all, 0]);

  expect(await listings({ GHC_PACKAGE_PATH: `${database}:` })).toBe(all);
  tree({ '.ghc/any-compiler/environments/default': '' }, home);
  expect(await listings()).toBe(all);
});

test('so it does each time if a script around it adds a database', async () => {
  const folder = tree({ 'M.hs': 'it = ()\n', ghci: '#!/bin/sh\nexec ghci -package-db db "$@"\n' });
  await execa('ghc-pkg', ['init', join(folder, 'db')]);
  const log = ghciLog();
  for (let run = 0; run < 2; run++) {
    await addsig(folder, [...log.flags, '--ghci-command', join(folder, 'ghci'), 'M.hs']);
  }
  expect(log.listings().filter((one) => one.endsWith('Prelude'))).toHaveLength(2);
});
