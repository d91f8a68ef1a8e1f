import { expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';

test('a type that another branch would change is not written, and the others are', () =>
  expectChange(
    `
      {-# LANGUAGE CPP #-}
      module M where
      #ifndef NARROW
      import Data.Int (Int64)
      #endif
      #if !defined(NARROW)
    + limit :: Int64
      limit = maxBound :: Int64
      #elif BITS > 8
      limit = maxBound :: Int
      #else
      limit = maxBound :: Word
      #endif
      half = limit \`div\` 2
    + isLarge :: Bool
      isLarge = limit > 100
      report x = do
      #ifdef DEBUG
        print x
      #endif
        print (x == x)
      pick
      #ifdef FLOAT
        = sqrt 2
      #else
        = 2
      #endif
    `,
    { skips: { half: 'varies-with-cpp', report: 'varies-with-cpp', pick: 'varies-with-cpp' } },
  ));

test('nor is one that only looks the same there', () =>
  expectChange(
    `
      {-# LANGUAGE CPP #-}
      module M where
      import qualified Data.Text as Strict
      import qualified Data.Text.Lazy as Lazy
      #ifdef LAZY
      pack = Lazy.pack
      #else
    + pack :: String -> Strict.Text
      pack = Strict.pack
      #endif
      greeting = pack "hello"
    `,
    { skips: { greeting: 'varies-with-cpp' } },
  ));

test('a branch that cannot be typechecked here, or that is commented out, blocks nothing', () =>
  expectChange(`
      {-# LANGUAGE CPP #-}
      module M where
      #ifdef mingw32_HOST_OS
      import System.Win32 (nope)
      separator = nope
      #elif defined(UNSUPPORTED)
      #error not here
      #elif 0
      separator = ()
      #else
    + separator :: Char
      separator = '/'
      #endif
    + root :: String
      root = [separator]
  `));

test('one binding is held against the other branches too', () =>
  expectChange(
    `
      {-# LANGUAGE CPP #-}
      module M where
      #ifdef WIDE
      limit :: Integer
      #else
      limit :: Int
      #endif
      limit = 1
      half = limit \`div\` 2
    `,
    { selection: { kind: 'names', names: ['half'] }, skips: { half: 'varies-with-cpp' } },
  ));

test('an import on each side of a condition is tried too', () =>
  expectChange(
    `
      {-# LANGUAGE CPP #-}
      module M where
      #ifdef SETS
      import Data.Set (empty)
      #endif
      #ifndef SETS
      import Data.Map (empty)
      #endif
      none = empty
    `,
    { skips: { none: 'varies-with-cpp' } },
  ));

test('a name that a conditional import has plain is imported under an alias, so that neither import is redundant', () =>
  expectChange(
    `
      {-# LANGUAGE CPP #-}
      module M where
    + import qualified Data.IORef as IORef
      import Stock (ref)
      #ifndef LEAN
      import Data.IORef
      peek :: IO Char
      peek = ref >>= readIORef
      #endif
    + copy :: IO (IORef.IORef Char)
      copy = ref
    `,
    { files: { 'Stock.hs': "module Stock where\nimport Data.IORef\nref = newIORef 'x'\n" } },
  ));

test.each(['ifdef', 'ifndef'])(
  'a name that an import of the Prelude under #%s leaves out comes from elsewhere',
  async (test) => {
    const text = `{-# LANGUAGE CPP #-}\nmodule M where\n#${test} LEAN\nimport Prelude (map)\n#endif\nblank s = map (\\_ -> ' ') s\nword = "a"\n`;
    const { signatures, imports } = await sign(text);
    // Where the implicit Prelude is in effect, GHC would call a plain import redundant.
    const [line, type] =
      test === 'ifndef'
        ? ['import Data.String (String)', 'String']
        : ['import qualified Data.String', 'Data.String.String'];
    expect(signatures.map((one) => one.text)).toEqual([`blank :: [a] -> ${type}`, `word :: ${type}`]);
    expect(imports).toEqual([line]);
  },
);
