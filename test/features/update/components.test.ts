import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/syntax/edits';
import { addsig } from '../../support/cli';
import { annotator, request } from '../../support/core';
import { type Files, read, tree } from '../../support/files';
import { ghciCount } from '../../support/processes';
import { cabalFile, stackYaml } from '../../support/projects';

/** A package whose program has a package, a module and an extension that its library lacks. */
function shop(
  body: string,
  { program = 'executable till', depends = 'containers', libraryFields = '' } = {},
) {
  return {
    'shop.cabal': cabalFile(
      'shop',
      `  hs-source-dirs: src
  exposed-modules: Cell
${libraryFields}
${program}
  default-language: Haskell2010
  default-extensions: LambdaCase
  hs-source-dirs: app
  main-is: Main.hs
  other-modules: Row
  build-depends: base, shop, ${depends}
`,
    ),
    'src/Cell.hs': `module Cell where\n${body}`,
  };
}

const SHOWN = 'cell :: a -> String\ncell x = show x\n';
const ROW = `module Row where
import Cell
import qualified Data.Map as Map
row :: Maybe (Map.Map k a) -> String
row = \\case {Nothing -> ""; Just cells -> concatMap cell (Map.elems cells)}
`;
const MAIN = `import Data.Map (Map)
import Row
rows :: Map k a -> String
rows = row . Just
main :: IO ()
main = pure ()
`;

const TWO_PACKAGES = {
  'cabal.project': 'packages: cell row\n',
  'cell/cell.cabal': cabalFile('cell', '  exposed-modules: Cell\n'),
  'cell/Cell.hs': `module Cell where\n${SHOWN}`,
  'row/row.cabal': cabalFile(
    'row',
    `  hs-source-dirs: src
  exposed-modules: Row
  default-extensions: LambdaCase
  build-depends: cell, containers
executable till
  default-language: Haskell2010
  hs-source-dirs: app
  main-is: Main.hs
  build-depends: base, containers, row
`,
  ),
  'row/src/Row.hs': ROW,
  'row/app/Main.hs': MAIN,
};

/** Updates the library's module, and writes the result with that of every other file. */
async function propagate(files: Files, library = 'src/Cell.hs') {
  const folder = tree(files);
  const [path, text] = [join(folder, library), read(folder, library)];
  const annotation = await annotator.annotate(request(path, text, { update: true }));
  const changed = [{ path, text, annotation }, ...annotation.otherFiles];
  tree(
    Object.fromEntries(
      changed.map((file) => [
        file.path.slice(folder.length + 1),
        applyEdits(file.text, file.annotation.edits),
      ]),
    ),
    folder,
  );
  return {
    signatures: changed.flatMap((file) => file.annotation.signatures.map((one) => one.text)),
    skipped: annotation.skipped,
    build: () => execa('cabal', ['build', 'all', '-O0'], { cwd: folder }),
  };
}

test.for([
  ['cabal', {}],
  ['stack', { 'stack.yaml': stackYaml() }],
] as const)(
  "with %s, a change travels through a program's own modules, packages and extensions",
  async ([, more]) => {
    const { signatures, build } = await propagate({
      ...shop(SHOWN),
      'app/Row.hs': ROW,
      'app/Main.hs': MAIN,
      ...more,
    });
    expect(signatures).toEqual([
      'cell :: Show a => a -> String',
      'row :: Show a => Maybe (Map.Map k a) -> String',
      'rows :: Show a => Map k a -> String',
    ]);
    await build();
  },
);

test("the program's GHCi ends with the request, and the library's stays", async () => {
  annotator.stop();
  await propagate({ ...shop(SHOWN), 'app/Row.hs': ROW, 'app/Main.hs': MAIN });
  await expect.poll(() => ghciCount(tmpdir())).toBe(1);
});

test('a change is skipped if it breaks such a program for good', async () => {
  const { signatures, skipped } = await propagate({
    ...shop(SHOWN),
    'app/Row.hs': ROW,
    'app/Main.hs':
      'import qualified Data.Map as Map\nimport Row\nmain :: IO ()\nmain = putStrLn (row (Just (Map.singleton () not)))\n',
  });
  expect([signatures, skipped]).toMatchObject([
    [],
    [{ name: 'cell', reason: 'breaks-users', message: expect.stringContaining('Main.hs:4') }],
  ]);
});

test("a program's signature does not rely on an extension that only the library has", async () => {
  const { signatures, build } = await propagate({
    ...shop('class Fits a b where fits :: a -> b -> Bool\ncell :: a -> Bool\ncell x = fits x ()\n', {
      libraryFields: '  default-extensions: FlexibleContexts, MultiParamTypeClasses',
    }),
    'app/Row.hs': 'module Row where\nimport Cell\nrow :: [a] -> Bool\nrow = all cell\n',
    'app/Main.hs': 'main :: IO ()\nmain = pure ()\n',
  });
  expect(signatures).toContain('row :: Fits a () => [a] -> Bool');
  await build();
});

test('a change travels through another library to a program that depends only on that', async () => {
  const { signatures, build } = await propagate(TWO_PACKAGES, 'cell/Cell.hs');
  expect(signatures.at(-1)).toBe('rows :: Show a => Map k a -> String');
  await build();
});

test('what needs no missing package is checked all the same', async () => {
  const { signatures } = await propagate({
    ...shop(SHOWN, {
      program: 'test-suite spec\n  type: exitcode-stdio-1.0',
      depends: 'not-installed, containers',
    }),
    'app/Row.hs': ROW.replace('import Cell', 'import Cell\nimport NotInstalled'),
    'app/Main.hs': 'main :: IO ()\nmain = pure ()\n',
  });
  expect(signatures.at(-1)).toBe('row :: Show a => Maybe (Map.Map k a) -> String');
});

test('a component whose flags this GHC rejects does not hold the update up', async () => {
  const { signatures } = await propagate({
    ...shop(SHOWN, { program: 'executable till\n  buildable: False\n  ghc-options: -XFromTheFuture' }),
    'app/Row.hs': ROW,
  });
  expect(signatures).toEqual(['cell :: Show a => a -> String']);
});

test.for(['--diff', '--write'])('%s on the whole package agrees with that', async (mode) => {
  const folder = tree({ ...shop(SHOWN), 'app/Row.hs': ROW, 'app/Main.hs': MAIN });
  const { stdout, stderr, exitCode } = await addsig(folder, ['--update', mode, '.']);
  expect(exitCode, stderr).toBe(0);
  expect(stdout + read(folder, 'app/Main.hs')).toContain('rows :: Show a => Map k a -> String');
});

test('a program keeps the Prelude that its library turns off', async () => {
  const { signatures, build } = await propagate({
    ...shop(`import Prelude hiding (lookup)\n${SHOWN}lookup :: ()\nlookup = ()\nit :: ()\nit = lookup\n`, {
      libraryFields: '  default-extensions: NoImplicitPrelude',
    }),
    'app/Row.hs': ROW,
    'app/Main.hs': MAIN,
  });
  expect(signatures.at(-1)).toBe('rows :: Show a => Map k a -> String');
  await build();
});

test('--diff follows a change through two libraries, although neither builds as it is on disk', async () => {
  const folder = tree(TWO_PACKAGES);
  const { stdout, stderr, exitCode } = await addsig(folder, ['--update', '--diff', '.']);
  expect(exitCode, stderr).toBe(0);
  expect(stdout).toContain('+rows :: Show a => Map k a -> String');
});
