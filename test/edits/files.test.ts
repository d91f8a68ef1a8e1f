import { describe, expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';
import { splicing } from '../support/files';

describe('line ends and blanks', () => {
  test.each([
    [
      'CRLF',
      'module M where\r\nimport Data.Ratio ((%))\r\nr n = n % n\r\n',
      'module M where\r\nimport Data.Ratio (Ratio, (%))\r\nr :: Integral a => a -> Ratio a\r\nr n = n % n\r\n',
    ],
    ['mixed', 'module M where\na = ()\r\nb = ()\n', 'module M where\na :: ()\r\na = ()\r\nb :: ()\nb = ()\n'],
    ['no final one', 'module M where\r\na = ()', 'module M where\r\na :: ()\r\na = ()'],
    [
      'tabs',
      'module M where\n\ta\t= ()\t-- x\n        b = ()\n',
      'module M where\n\ta :: ()\n\ta\t= ()\t-- x\n        b :: ()\n        b = ()\n',
    ],
    [
      'astral characters',
      "module M where\n{-😀-} (a, b) = ('😀', ())\n",
      "module M where\n{-😀-} a :: Char\n      b :: ()\n      (a, b) = ('😀', ())\n",
    ],
  ])('%s', async (_, before, after) => {
    expect((await sign(before)).text).toBe(after);
  });
});

test('a script keeps its first lines first', () =>
  expectChange(
    `
        #!/usr/bin/env stack
        -- stack script
      + {-# LANGUAGE MagicHash #-}
        import Lib
      + raw :: Raw#
        raw = value
      + main :: IO ()
        main = pure ()
    `,
    {
      name: 'script',
      files: { 'Lib.hs': '{-# LANGUAGE MagicHash #-}\nmodule Lib where\ndata Raw# = R\nvalue = R\n' },
    },
  ));

test('line pragmas mislead neither signatures nor messages', async () => {
  const { skipped, errors } = await expectChange(
    `
        module M where
        {-# LINE 100 "Grammar.y" #-}
      + a :: ()
        a = ()
        # 7 "Other.hs"
        b = not ()
    `,
    { skips: { b: 'has-error' } },
  );
  expect(skipped).toMatchObject([{ line: 5, column: 1 }]);
  expect(errors).toMatchObject([{ line: 5, column: 9, path: expect.stringMatching(/M\.hs$/) }]);
});

describe('literate files', () => {
  test('bird tracks', () =>
    expectChange(
      `
          Prose, where this = no code.

          > module M where
          > import Data.IORef
        - >   ( newIORef
        + >   ( IORef
        + >   , newIORef
          >   )

        + > cell :: IO (IORef ())
          > cell = newIORef unit
        - >   where unit = ()
        + >   where unit :: ()
        + >         unit = ()
      `,
      { name: 'M.lhs', options: { local: true } },
    ));

  test('LaTeX', () =>
    expectChange(
      `
          \\begin{code}
          module M where
          \\end{code}
          outside = prose
          \\begin{code}
        + a :: ()
          a = ()
          \\end{code}
      `,
      { name: 'M.lhs' },
    ));
});

describe('CPP', () => {
  test('only active branches are signed, and a conditional first clause does not hide its signature', () =>
    expectChange(`
        {-# LANGUAGE CPP #-}
        module M where
        #define TRUE \\
          True
        #if 0
        old = this is not ( Haskell
        #else
      + new :: Bool
        new = TRUE
        #endif
      + f :: Bool -> Char
        #if 1
        f True = 't'
        #endif
        f _ = 'f'
        #ifdef NEVER
        g :: Int
        #endif
      + g :: ()
        g = ()
    `));

  test('a conditional import is not grown', () =>
    expectChange(`
        {-# LANGUAGE CPP #-}
        module M where
      + import Data.IORef (IORef)
        #if 1
        import Data.IORef (newIORef)
        #endif
      + cell :: IO (IORef ())
        cell = newIORef ()
    `));

  test('nor is a list with a conditional in it', () =>
    expectChange(`
        {-# LANGUAGE CPP #-}
        module M where
        import Data.IORef (newIORef
        #if 0
          , Gone
        #endif
          )
      + import Data.IORef (IORef)
      + cell :: IO (IORef ())
        cell = newIORef ()
    `));

  test('pointing at an inactive binding says so', () =>
    expectChange(
      `
        {-# LANGUAGE CPP #-}
        module M where
        #if 0
        old = ()
        #endif
      `,
      { selection: { kind: 'lines', first: 4, last: 4 }, skips: { old: 'inactive' } },
    ));
});

describe('the copy behaves as the original', () => {
  test('for an include beside it', () =>
    expectChange(
      `
          {-# LANGUAGE CPP #-}
          module A.M where
          #include "local.h"
        + a :: Char
          a = VALUE
      `,
      { name: 'A/M.hs', files: { 'A/local.h': "#define VALUE 'v'\n" } },
    ));

  test('for a splice that reads a file beside it', () =>
    expectChange(
      `
          {-# LANGUAGE TemplateHaskell #-}
          module M where
          import Language.Haskell.TH
        + a :: String
          a = $(location >>= \\l -> runIO (readFile (loc_filename l ++ ".txt")) >>= stringE)
      `,
      { files: { 'M.hs.txt': 'data' } },
    ));

  test('for a splice from another module', () =>
    expectChange(
      `
          {-# LANGUAGE TemplateHaskell #-}
          module M where
          import Lib
        + a :: Bool
          a = $truth
      `,
      {
        files: {
          'Lib.hs':
            '{-# LANGUAGE TemplateHaskell #-}\nmodule Lib where\nimport Language.Haskell.TH\ntruth :: Q Exp\ntruth = [|True|]\n',
        },
      },
    ));

  test('for a boot file', () =>
    expectChange(
      `
          module M where
          import N
          data T = T
        + a :: [T]
          a = T : none
      `,
      {
        files: {
          'M.hs': 'module M where\n',
          'M.hs-boot': 'module M where\ndata T\n',
          'N.hs': 'module N where\nimport {-# SOURCE #-} M\nnone :: [T]\nnone = []\n',
        },
      },
    ));

  test('for a splice that prints', async () => {
    const result = await sign(splicing('putStr "yes :: Int" >> hPutStr stderr "no line end"'));
    expect(result.signatures).toMatchObject([{ text: 'yes :: Bool' }]);
  });
});

test.each([
  'my "new" $café/it\'s #-} here.hs',
  'a\\b: c/M.hs',
  'x\n:! touch injected\n/M.hs',
  '日本語/😀.hs',
])('the path %j stays text', async (name) => {
  const source = '{-# LANGUAGE CPP #-}\nmodule M where\nimport Lib\na = value\nb = not ()\n';
  const result = await sign(source, {
    name,
    files: { [name.replace(/[^/]*$/, 'Lib.hs')]: 'module Lib where\nvalue = ()\n' },
  });
  expect(result.signatures).toMatchObject([{ text: 'a :: ()' }]);
  expect(result.errors).toMatchObject([{ line: 5, path: expect.stringContaining(name) }]);
});

test.each(
  [
    ['M.hsc', 'a = ()\n', /hsc2hs/],
    ['M.y', '%name parse\n', /Happy/],
    ['M.hs-boot', 'module M where\n', /no bindings/],
    ['notes.txt', 'a = ()\n', /not Haskell/],
    ['M.hs', 'module M where\ra = ()\r', /CR alone/],
    ['M.hs', `--${'x'.repeat(5_000_000)}`, /5 MB/],
  ].map(([name, source, message]) => ({ name, source, message })) as {
    name: string;
    source: string;
    message: RegExp;
  }[],
)('$name is refused: $message', ({ name, source, message }) =>
  expect(sign(source, { name })).rejects.toThrow(message),
);

test('a compiler plugin may be a module of the same component', () =>
  expectChange(
    `
      {-# OPTIONS_GHC -fplugin=Quiet #-}
      module M where
    + flipped :: Bool -> Bool
      flipped x = not x
    `,
    {
      options: { ghci_flags: '-package ghc' },
      files: {
        'Quiet.hs':
          'module Quiet where\nimport GHC.Plugins\nplugin :: Plugin\nplugin = defaultPlugin {pluginRecompile = purePlugin}\n',
      },
    },
  ));

test.each(['```haskell', '~~~ {.haskell}'])(
  'in Markdown with %s, a quotation and a heading are prose',
  (fence) =>
    expectChange(
      `
      # if you are new
      > Note: this is prose.

      ${fence}
      module M where
    + yes :: Bool
      yes = True
      ${fence.slice(0, 3)}

      \`\`\`haskell ignore
      yes = ()
      \`\`\`
    `,
      { name: 'M.lhs' },
    ),
);

test.each([
  [
    'says where it is',
    '/^module/ { print "import qualified Data.List as L\\n{-# LINE " NR + 1 " \\"" name "\\" #-}" }',
  ],
  ['does not', '/^module/ { print "import qualified Data.List as L" }'],
  [
    'adds lines further down',
    '/^module/ { print "import qualified Data.List as L" } /^yes =/ { print "\\nextra = ()" }',
  ],
])('a preprocessor may add lines, if it %s', async (_, rules) => {
  const text = '{-# OPTIONS_GHC -F -pgmF ./add #-}\nmodule M where\nyes = True\nranked xs = L.sort xs\n';
  const files = { add: `#!/bin/sh\nawk -v name="$1" '{ print } ${rules}' "$2" > "$3"\n` };
  const { signatures } = await sign(text, { files });
  expect(signatures.map(({ line, text }) => [line, text])).toEqual([
    [3, 'yes :: Bool'],
    [4, 'ranked :: Ord a => [a] -> [a]'],
  ]);
});

test('a binary file is refused, though no binding is found in it', () =>
  expect(sign('PK\x03\x04\x14\0\0\0\x08\0 \x01\x02'.repeat(30))).rejects.toMatchObject({
    code: 'unsupported-file',
    message: expect.stringContaining('binary'),
  }));

test('nesting past a limit is a reason to skip, and never nothing to add', async () => {
  const blocks = `module M where\nf :: ()\nf = ${'let a = '.repeat(300)}()${' in a'.repeat(300)}\n`;
  expect((await sign(blocks, { options: { local: true } })).skipped).toMatchObject([
    { name: 'f', message: expect.stringContaining('nested blocks') },
  ]);
  const list = (inside: string) => '['.repeat(600) + inside + ']'.repeat(600);
  const wildcard = `module M where\nx :: ${list('_')}\nx = ${list('()')}\n`;
  expect((await sign(wildcard, { update: true })).skipped).toMatchObject([{ name: 'x', reason: 'too-deep' }]);
});
