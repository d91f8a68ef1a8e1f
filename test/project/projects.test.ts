import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { cacheHome } from '../../src/system/cache';
import { filesBelow } from '../../src/system/files';
import { addsig } from '../support/cli';
import { annotator, request } from '../support/core';
import { listing, read, text, tree } from '../support/files';
import { cabalFile, F, LAMBDA_CASE, SHOP, stackYaml } from '../support/projects';
import { detected, signatures } from '../support/asking';

afterEach(() => vi.unstubAllEnvs());

describe('cabal', () => {
  test('a test suite, a new module and a changed sibling, with nothing written in the tree', async () => {
    const files = {
      ...SHOP,
      'src/New.hs': `module New where\n${LAMBDA_CASE}`,
      'src/Broken.hs': 'module Broken where\n(',
    };
    const folder = tree(files, join(tree({}), 'with space'));
    const progress: string[] = [];
    expect(await signatures(folder, 'test/Spec.hs', { progress: (line) => progress.push(line) })).toEqual([
      'state :: Char',
      'main :: IO ()',
    ]);
    expect(progress).toContainEqual(expect.stringMatching(/^cabal: .*Building library/));
    expect(await signatures(folder, 'src/New.hs')).toEqual(F);

    tree(
      {
        'src/Shop.hs': 'module Shop where\nopen = ()\n',
        'test/Spec.hs': 'import Shop\nit = open\nmain = print it\n',
      },
      folder,
    );
    expect(await signatures(folder, 'test/Spec.hs')).toContain('it :: ()');
    expect(listing(folder)).toEqual(Object.keys(files).sort());
  });

  test('a broken module of the library stops only what uses it', async () => {
    const folder = tree({
      ...SHOP,
      'src/Shop.hs': 'module Shop where\nopen = (\n',
      'test/Spec.hs': "import Shop.Item\nit = if | null prices -> 'n' | otherwise -> 's'\nmain = print it\n",
    });
    expect(await signatures(folder, 'test/Spec.hs')).toContain('it :: Char');
    const { skipped } = await annotator.annotate(
      request(join(folder, 'app/Till.hs'), read(folder, 'app/Till.hs')),
    );
    expect(skipped).toMatchObject([
      { name: 'main', reason: 'leans-on-error', message: expect.stringContaining('Shop.hs') },
    ]);
  });

  test('a cabal.project, a changed build file, and no import of an undeclared package', async () => {
    const folder = tree({
      'cabal.project': 'packages: */*.cabal\n',
      'a/a.cabal': cabalFile('a', '  exposed-modules: A\n  build-depends: containers\n'),
      'a/A.hs': 'module A where\nimport Data.Set\nset = singleton ()\n',
      'b/b.cabal': cabalFile('b', '  exposed-modules: B\n  build-depends: a\n'),
      'b/B.hs': 'module B where\nimport A\nmine = set\n',
    });
    expect(await signatures(folder, 'b/B.hs')).toEqual([]);
    tree({ 'b/b.cabal': `${read(folder, 'b/b.cabal')}  build-depends: containers\n` }, folder);
    expect(await signatures(folder, 'b/B.hs')).toEqual(['mine :: Set ()']);
  });

  test('a second run skips cabal, and a damaged or missing cache is rebuilt', async () => {
    const folder = tree({
      'p.cabal': cabalFile(
        'p',
        '  exposed-modules: P, Q\n  default-extensions: RebindableSyntax, OverloadedStrings\n',
      ),
      'P.hs': 'module P where\nimport Q\np = q\n',
      'Q.hs': 'module Q where\nq = ()\n',
    });
    const asksCabal = async () => {
      const { stdout, stderr } = await addsig(folder, ['P.hs']);
      expect(stdout, stderr).toContain('p :: ()');
      return stderr.includes('asking cabal');
    };
    expect([await asksCabal(), await asksCabal()]).toEqual([true, false]);
    for (const file of filesBelow(cacheHome()).filter((path) => /(launch-\w+\.json|Q\.hi)$/.test(path))) {
      writeFileSync(file, readFileSync(file).subarray(0, 200));
    }
    expect(await asksCabal()).toBe(true);
    rmSync(cacheHome(), { recursive: true });
    expect(await asksCabal()).toBe(true);
  });

  test.each([
    ['build-depends: no-such-package', 'unknown package: no-such-package'],
    ['other-modules: Gone', "can't find source for Gone"],
    ['other-modules: lower', 'p.cabal:'],
  ])("a failure begins with cabal's own reason: %s", async (field, reason) => {
    const folder = tree({
      'p.cabal': cabalFile('p', `  ${field}\n`),
      'P.hs': 'module P where\np = ()\n',
    });
    await expect(signatures(folder, 'P.hs')).rejects.toThrow(
      new RegExp(`^${reason}.*; cabal could not open p:lib:p`),
    );
  });

  test('with ghci_command, the description still gives the flags; Setup.hs is no part of the package', async () => {
    const folder = tree({ ...SHOP, 'Setup.hs': 'main = putStrLn ""\n' });
    expect(
      await signatures(folder, 'tax/Tax.hs', { options: { ghci_command: 'ghc --interactive' } }),
    ).toEqual(['taxed :: Bool -> Bool']);
    expect(await detected(folder, 'Setup.hs')).toContain('no project');
  });
});

test('without a build tool, a library has its own extensions and macros, and its user has not', async () => {
  const library =
    '  hs-source-dirs: src\n  default-extensions: LambdaCase, OverloadedStrings, GADTs\n  cpp-options: -DMARK=()\n';
  const folder = tree({
    'p.cabal': cabalFile('p', `${library}executable e\n  main-is: E.hs\n  build-depends: p\n`),
    'src/L.hs': '{-# LANGUAGE CPP #-}\nmodule L where\nimport Paths_p ()\nl = \\case True -> MARK\n',
    'E.hs': text(`
      {-# LANGUAGE CPP #-}
      import L
      data MARK = MARK
      greet () = ("hello", l, MARK)
      both x = let pair y = (x, y) in (pair (), pair True)
      main :: IO ()
      main = return ()
    `),
  });
  expect(await signatures(folder, 'E.hs', { options: { ghci_command: 'ghci' } })).toEqual([
    'greet :: () -> (String, Bool -> (), MARK)',
    'both :: a -> ((a, ()), (a, Bool))',
  ]);
});

describe('stack', () => {
  test('package.yaml, several packages and several executables, with nothing written in the tree', async () => {
    const files = {
      'stack.yaml': stackYaml('packages: [core, apps]\n'),
      'core/package.yaml':
        'name: core\ndependencies: [base]\nghc-options: [-Wall, -Werror]\nlibrary: {source-dirs: src}\n',
      'core/src/Core.hs': "module Core where\ncore = 'c'\n",
      'apps/package.yaml': text(`
        name: apps
        dependencies: [base, core]
        executables:
          one: {main: Main.hs, source-dirs: one}
          idle: {main: Main.hs, source-dirs: idle, buildable: false}
          two: {main: Main.hs, source-dirs: two, default-extensions: [LambdaCase]}
      `),
      'apps/idle/Main.hs': 'main = return ()\n',
      'apps/one/Main.hs': 'main = pure ()\n',
      'apps/two/Main.hs': `import Core\n${LAMBDA_CASE}c = core\nmain = print c\n`,
    };
    const folder = tree(files, join(tree({}), 'with space'));
    expect(await signatures(folder, 'apps/two/Main.hs')).toEqual([...F, 'c :: Char', 'main :: IO ()']);
    expect(await signatures(folder, 'core/src/Core.hs')).toEqual(['core :: Char']);
    expect(await signatures(folder, 'apps/idle/Main.hs')).toEqual(['main :: IO ()']);
    expect(await detected(folder, 'apps/idle/Main.hs')).toContain('stack does not build');
    expect(listing(folder)).toEqual(Object.keys(files).sort());
  });

  test('STACK_YAML, an include, and sources and an archive that lie above the project', async () => {
    const folder = tree({
      'work/stack.yaml': 'resolver: no-such-snapshot.yaml\n',
      'work/other.yaml': stackYaml('extra-deps: [{archive: ../vendor/dep.tar.gz}]\n'),
      'work/package.yaml': 'name: p\nlibrary: !include ../library.yaml\n',
      'library.yaml': 'source-dirs: ../common\ndependencies: [base, dep]\n',
      'common/S.hs': 'module S where\nimport Dep\ns = dep\n',
      'vendor/dep/dep.cabal': cabalFile('dep', '  exposed-modules: Dep\n'),
      'vendor/dep/Dep.hs': 'module Dep where\ndep = ()\n',
    });
    execaSync('tar', ['czf', 'dep.tar.gz', 'dep'], { cwd: join(folder, 'vendor') });
    const before = listing(folder);
    vi.stubEnv('STACK_YAML', join(folder, 'work/other.yaml'));
    expect(await signatures(folder, 'common/S.hs')).toEqual(['s :: ()']);
    expect(listing(folder)).toEqual(before);
  });

  test.each([
    [{}, /^stack .*there is a stack\.yaml/],
    [{ 'cabal.project': 'packages: .' }, /^cabal .*there is a cabal\.project/],
    [{ 'dist-newstyle/x': '' }, /^cabal .*dist-newstyle/],
    [{ 'cabal.project': 'packages: .', '.stack-work/x': '' }, /^stack .*\.stack-work/],
    [{ 'dist-newstyle/x': '', 'hie.yaml': 'cradle: {stack: }' }, /^stack .*hie\.yaml says so/],
  ])('or cabal, by the evidence of %j', async (evidence, description) => {
    expect(await detected(tree({ ...SHOP, 'stack.yaml': stackYaml(), ...evidence }), 'src/Shop.hs')).toMatch(
      description,
    );
  });
});

describe('hie.yaml', () => {
  const source = {
    'code/M.hs': `module M where\nimport Helper ()\n${LAMBDA_CASE}`,
    'vendor/Helper.hs': 'module Helper where\n',
  };
  const direct = '{direct: {arguments: [-XLambdaCase, -ivendor, -Werror, M]}}';

  test.each([
    ['direct', direct],
    ['bios program', '{bios: {program: ./flags}}'],
    ['bios shell', '{bios: {shell: ./flags}}'],
    [
      'multi',
      `{multi: [{path: ., config: {cradle: {none: }}}, {path: ./code, config: {cradle: ${direct}}}]}`,
    ],
    ['cabal', '{cabal: [{path: ./code, component: "lib:p"}]}'],
  ])('%s', async (_, cradle) => {
    const folder = tree({
      ...source,
      'hie.yaml': `cradle: ${cradle}\n`,
      flags: '#!/bin/sh\nprintf "%s\\n" -XLambdaCase -ivendor > "$HIE_BIOS_OUTPUT"\n',
      'p.cabal': cabalFile(
        'p',
        '  hs-source-dirs: vendor\n  exposed-modules: Helper\n  default-extensions: LambdaCase\n',
      ),
    });
    expect(await signatures(folder, 'code/M.hs')).toEqual(F);
  });

  test.each([
    ['cradle: {none: }', /"none" cradle/],
    ['cradle: {multi: [{path: ./other}]}', /no path in .* covers this file/],
    ['cradle: {bios: {shell: "echo why >&2; exit 3"}}', /exit code 3.*\nwhy/],
    ['cradle: {bazel: }', /must have a cabal, stack/],
    ['cradle: [', /not valid YAML/],
  ])('%s is refused', (yaml, message) =>
    expect(signatures(tree({ ...source, 'hie.yaml': yaml }), 'code/M.hs')).rejects.toThrow(message),
  );
});

test('a bios cradle is asked again when, and only when, a file that it depends on changes', async () => {
  const program =
    '#!/bin/sh\necho run >> runs\ncat flags.* > "$HIE_BIOS_OUTPUT"\necho flags.a > "$HIE_BIOS_DEPS"\n';
  const folder = tree({
    'hie.yaml': 'cradle: {bios: {program: ./bios, dependency-program: ./more}}',
    bios: program,
    more: '#!/bin/sh\necho flags.b > "$HIE_BIOS_OUTPUT"\n',
    'flags.a': '',
    'M.hs': `module M where\n${LAMBDA_CASE}`,
  });
  for (const change of [{}, {}, { 'flags.a': '-XCPP\n' }, { 'flags.b': '-XLambdaCase\n' }]) {
    await detected(tree(change as Record<string, string>, folder), 'M.hs');
  }
  expect(await signatures(folder, 'M.hs')).toEqual(F);
  expect(read(folder, 'runs')).toBe('run\n'.repeat(3));
});

test('xmonad.hs has its modules in lib', async () => {
  const folder = tree({
    'xmonad.hs': 'import Keys\nmain = print mask\n',
    'lib/Keys.hs': 'module Keys where\nmask = ()\n',
  });
  expect(await signatures(folder, 'xmonad.hs')).toEqual(['main :: IO ()']);
});

test('a warm GHCi notices a package environment that appears above it, and one that changes', async () => {
  const platform = execaSync('ghc', ['-e', 'putStr (System.Info.arch ++ "-" ++ System.Info.os)']).stdout;
  const environment = `.ghc.environment.${platform}-${execaSync('ghc', ['--numeric-version']).stdout}`;
  const folder = tree({
    'src/M.hs': 'module M where\nimport System.Directory\nm = getModificationTime "."\n',
  });
  const found = [await signatures(folder, 'src/M.hs')];
  for (const packages of [
    ['base', 'directory'],
    ['base', 'directory', 'time'],
  ]) {
    const ids = packages.map((name) => execaSync('ghc-pkg', ['field', name, 'id', '--simple-output']).stdout);
    tree({ [environment]: ids.map((id) => `package-id ${id}\n`).join('') }, folder);
    found.push(await signatures(folder, 'src/M.hs'));
  }
  expect(found).toEqual([['m :: IO UTCTime'], [], ['m :: IO UTCTime']]);
});

test('a bare file takes its root from its name, extra flags, and no .ghci', async () => {
  const folder = tree({
    'lib/A/B.hs': `module A.B where\nimport A.C ()\n${LAMBDA_CASE}`,
    'lib/A/C.hs': 'module A.C where\n',
    'lib/.ghci': ':! touch ran\n',
  });
  expect(await signatures(folder, 'lib/A/B.hs', { options: { ghci_flags: ['-XLambdaCase'] } })).toEqual(F);
  expect(listing(folder)).not.toContain('lib/ran');
});

test('a type of an undeclared package is named through a declared one that re-exports it', async () => {
  const folder = tree({
    'cabal.project': 'packages: app ledger\n',
    'app/app.cabal': cabalFile('app', '  build-depends: ledger\n  exposed-modules: Report\n'),
    'app/Report.hs': 'module Report where\nimport Ledger\nopening = balances\n',
    'ledger/ledger.cabal': cabalFile(
      'ledger',
      '  build-depends: containers\n  exposed-modules: Ledger, Books.Base\n',
    ),
    'ledger/Ledger.hs': 'module Ledger where\nimport Data.Map\nbalances :: Map () ()\nbalances = empty\n',
    'ledger/Books/Base.hs': 'module Books.Base (Map) where\nimport Data.Map\n',
  });
  expect(await signatures(folder, 'app/Report.hs')).toEqual(['opening :: Map () ()']);
});

test('a skip names the package to add to build-depends', async () => {
  const folder = tree({
    'p.cabal': cabalFile('p', '  exposed-modules: A B\n  build-depends: parsec\n'),
    'A.hs':
      'module A where\nimport Text.Parsec\nimport Text.Parsec.Text\nrun p = parse (p :: Parser ()) ""\n',
    'B.hs': 'module B where\nimport Data.Map\nnone = empty\n',
  });
  const { stderr } = await addsig(folder, ['--check', '.']);
  expect(stderr).toContain('run skipped: add text to build-depends');
  expect(stderr).toContain('none skipped: add containers to build-depends');
});
