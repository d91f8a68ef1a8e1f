import { join } from 'node:path';
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { readScriptHeader } from '../../src/project/script-header';
import { annotator, request } from '../support/core';
import { listing, text, tree } from '../support/files';
import { SHOP } from '../support/projects';
import { detected } from '../support/asking';

const script = (...options: string[]) => ({ tool: 'stack', command: 'script', options, rest: [] });

test.each([
  [
    '#!/usr/bin/env cabal\r\n-- A tool.\r\n{- cabal: \r\na: b\r\n-}\r\n',
    { tool: 'cabal', executable: 'a: b\n', project: '' },
  ],
  ['{- project:\nc: d\n-}\n{- cabal:\n-}', { tool: 'cabal', executable: '', project: 'c: d\n' }],
  ['{- cabal: a: b -}', undefined],
  ['{- cabal:\nnever ended', undefined],
  ['#!/usr/bin/env stack\r\n-- stack script\r\n', script()],
  [
    '{- stack\n  --package "a b"\n  script --ghc-options="-XA -XB"\n-}',
    script('--package', 'a b', '--ghc-options=-XA -XB'),
  ],
  ['#!/usr/bin/env stack\n> {- stack script\n>   --package a\n> -}', script('--package', 'a')],
  ['#!/usr/bin/env -S stack script --package a\n', script('--package', 'a')],
  [
    '-- stack --package script runhaskell -- -XA',
    { tool: 'stack', command: 'runghc', options: ['--package', 'script'], rest: ['-XA'] },
  ],
  ['-- stack of plates, as a script', undefined],
  ['\n-- stack script', undefined],
])('the header of %j', (source, header) => expect(readScriptHeader(source)).toEqual(header));

const CABAL = text(`
  #!/usr/bin/env cabal
  {- cabal:
  build-depends: base, text
    , directory
  other-modules: Helper
  default-extensions: LambdaCase
  -}
`);
const stack = (options: string) => {
  const resolver = `ghc-${execaSync('ghc', ['--numeric-version']).stdout}`;
  return `#!/usr/bin/env stack\n-- stack --resolver ${resolver} --system-ghc --no-install-ghc script --compile ${options} --ghc-options -XLambdaCase\n`;
};
const OVERLOADED = '--ghc-options -XOverloadedStrings';

test.each([
  [
    'cabal, with its project block',
    () => `${CABAL}{- project:\npackage *\n  ghc-options: -XOverloadedStrings\n-}\n`,
    {},
  ],
  [
    'cabal, under ghci_command',
    () => CABAL.replace('LambdaCase', 'LambdaCase, OverloadedStrings'),
    { ghci_command: 'ghci' },
  ],
  ['stack, with the packages of its imports', () => stack(OVERLOADED), {}],
  [
    'stack, under ghci_command',
    () => stack(`--package text,directory ${OVERLOADED}`),
    { ghci_command: 'ghci' },
  ],
])('an unsaved script for %s', async (_, header, options) => {
  const folder = tree({ 'Helper.hs': 'module Helper where\n' }, join(tree({}), 'my tools'));
  const body = text(String.raw`
    import qualified Data.Text.IO as T
    import Helper ()
    import System.Directory (getModificationTime)
    banner = "hello"
    stamp = getModificationTime "."
    main :: IO ()
    main = T.putStrLn banner >>= \case () -> return ()
  `);
  const { signatures, skipped } = await annotator.annotate(
    request(join(folder, 'tool.hs'), header() + body, { options }),
  );
  expect(signatures.map((signature) => signature.text)).toEqual(['banner :: Text']);
  expect(skipped).toMatchObject([{ name: 'stamp', reason: 'cannot-name' }]);
  expect(listing(folder)).toEqual(['Helper.hs']);
});

test('a header counts inside a package too, unless the package lists the file', async () => {
  const folder = tree({ ...SHOP, 'app/Till.hs': CABAL, 'app/tool.hs': CABAL });
  expect(await detected(folder, 'app/tool.hs')).toContain('cabal script');
  expect(await detected(folder, 'app/Till.hs')).toContain('shop:exe:till');
});
