import { writeFileSync } from 'node:fs';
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
