import { describe, expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';
import { text } from '../support/files';

describe('shapes of declaration', () => {
  test('clauses, guards, and signatures that stand elsewhere', () =>
    expectChange(`
        module M (clamp) where
        lo, hi :: Int
      + clamp :: Maybe Int -> Int
        clamp Nothing = lo

        clamp (Just n)
          | n > hi = hi
          | otherwise = n
        lo = 0
        hi = 9
      + hidden :: Char
        hidden = 'h'
    `));

  test('operators and odd names', () =>
    expectChange(`
        {-# LANGUAGE MagicHash #-}
        module M where
        infixr 5 +++
      + (+++) :: [a] -> [a] -> [a]
        xs +++ ys = xs ++ ys
      + (!) :: a -> b -> a
        a ! _ = a
      + (.:) :: (a -> b) -> (c -> d -> a) -> c -> d -> b
        (f .: g) x y = f (g x y)
      + (∘) :: Bool -> Bool
        (∘) p = not p
      + but :: Bool -> Bool -> Bool
        p \`but\` q = p && not q
      + raw# :: Char
        raw# = 'r'
      + größe' :: Bool
        größe' = True
      + pattern :: Bool
        pattern = False
    `));

  test('names that the Prelude has too', () =>
    expectChange(`
        module Deep.M where
      + head :: Bool
        head = True
      + (.) :: Bool -> Bool
        (.) p = not p
    `));

  test('pattern bindings', () =>
    expectChange(`
        module M where
        data P = P {px :: Int, py :: Char}
      + x :: Int
      + y :: Char
        P {px = x, py = y} = P 1 'y'
        rest :: String
      + whole :: String
      + first :: Char
        whole@(first : rest) = "ab"
    `));

  test('a record wildcard', () =>
    expectChange(
      `
          {-# LANGUAGE RecordWildCards #-}
          module M where
          import qualified Lib
        + size :: Int
          Lib.Config {..} = Lib.Config 1
      `,
      { files: { 'Lib.hs': 'module Lib where\ndata Config = Config {size :: Int}\n' } },
    ));

  test('pattern synonyms of every form', () =>
    expectChange(`
        {-# LANGUAGE GADTs, PatternSynonyms, ViewPatterns #-}
        module M where
        data Box where Box :: Show a => a -> Box
      + pattern Zero :: (Eq a, Num a) => a
        pattern Zero = 0
      + pattern (:&) :: a -> b -> (a, b)
        pattern a :& b = (a, b)
      + pattern Pair :: a -> b -> (a, b)
        pattern Pair {one, two} = (one, two)
      + pattern Not :: Bool -> Bool
        pattern Not b <- (not -> b) where
          Not b = not b
      + pattern Packed :: () => Show a => a -> Box
        pattern Packed x = Box x
    `));

  test('methods, quotes and generated bindings are left alone', () =>
    expectChange(`
        {-# LANGUAGE TemplateHaskell #-}
        module M where
        import Language.Haskell.TH
        class C a where
          m :: a -> Bool
          m _ = True
        instance C () where
          m () = False
        [d| generated = True |]
      + quoted :: Q [Dec]
        quoted = id [d| inner = 'i' |] :: Q [Dec]
    `));

  test('an indented module', () =>
    expectChange(`
        module M where
      -   import Data.IORef (newIORef)
      +   import Data.IORef (IORef, newIORef)
      +   cell :: IO (IORef ())
          cell = newIORef ()
    `));

  test('a declaration on the line of the header', () =>
    expectChange(`
      - module M where yes = True
      + module M where yes :: Bool
      +                yes = True
      +                no :: Bool
                       no = False
    `));

  test.each([
    [
      'one line',
      'module M where { a = True; b = () }\n',
      'module M where { a :: Bool; a = True; b :: (); b = () }\n',
    ],
    [
      'leading',
      'module M where\n{ a = True\n; b = ()\n}\n',
      'module M where\n{ a :: Bool\n; a = True\n; b :: ()\n; b = ()\n}\n',
    ],
    [
      'trailing',
      'module M where {\nimport Data.IORef (newIORef);\na = newIORef ();\n  b = ()\n}\n',
      'module M where {\nimport Data.IORef (IORef, newIORef);\na :: IO (IORef ());\na = newIORef ();\n  b :: ();\n  b = ()\n}\n',
    ],
    [
      'no braces',
      'module M where\na = True; b = ()\n',
      'module M where\na :: Bool\na = True; b :: (); b = ()\n',
    ],
  ])('semicolons: %s', async (_, before, after) => {
    expect((await sign(before)).text).toBe(after);
  });

  test('documentation stays attached', () =>
    expectChange(`
        module M where
        -- | One.
      + one :: Bool
        {-# NOINLINE one #-}
        one = True
        {-# INLINE two #-}
        {- | Two. -}
      + two :: Bool
        two = False
    `));

  test('syntax that tree-sitter does not know', () =>
    expectChange(`
        {-# LANGUAGE Arrows #-}
        module M where
      + twice :: Bool -> Bool
        twice = proc x -> do { y <- not -< x; not -< y }
      + after :: Char
        after = 'a'
    `));
});

describe('the monomorphism restriction', () => {
  test('is kept where the uses settle the type, and lifted where it causes an error', () =>
    expectChange(`
        module M where
      + limit :: Int
        limit = 3
      + display :: Show a => a -> String
        display = take limit . show
      + both :: String
        both = display True ++ display 'c'
      + same :: Eq a => a -> a -> Bool
        same = (==)
    `));
});

describe("the file's own flags", () => {
  test.each([
    '-w',
    '-Weverything -Werror -Wno-missing-signatures',
    '-Werror=missing-signatures',
    '-Wmissing-exported-signatures',
    '-fno-warn-missing-signatures -fno-defer-type-errors -O2',
    '-fprint-explicit-foralls -fprint-explicit-kinds -fprint-unicode-syntax -dsuppress-all -dppr-cols=10 -ddump-tc',
  ])('change nothing: %s', (flags) =>
    expectChange(`
        {-# OPTIONS_GHC ${flags} #-}
        module M () where
      + pair :: a -> (a, Maybe a)
        pair x = (x, Just x)
    `),
  );
});

describe('selecting', () => {
  const source = text(`
    module M (one, (%%)) where

    -- | About one.

    one 0 = True

    one _ = False
    -- Beside two.
    two = 'c'
    a %% _ = a

    instance Show (a -> b) where
      show _ = ""
  `);
  const names = async (setting: Parameters<typeof sign>[1]) =>
    (await sign(source, setting)).signatures.map(({ name }) => name);
  const lines = (first: number, last = first) => names({ selection: { kind: 'lines', first, last } });

  test.each([
    [3, 'one'],
    [5, 'one'],
    [6, 'one'],
    [7, 'one'],
    [8, 'two'],
    [10, '%%'],
  ])('line %i is %s', async (line, name) => {
    expect(await lines(line)).toEqual([name]);
  });

  test('a range takes each declaration in it', async () => {
    expect(await lines(7, 9)).toEqual(['one', 'two']);
  });

  test.each([1, 2, 11, 99])('line %i has no declaration', (line) =>
    expect(lines(line)).rejects.toThrow('no declaration here'),
  );

  test('by name, and by export', async () => {
    expect(await names({ selection: { kind: 'names', names: ['two'] } })).toEqual(['two']);
    expect(await names({ options: { exported: true } })).toEqual(['one', '%%']);
  });

  test('a signed module needs no GHC', async () => {
    const result = await sign('a :: Bool\na = True\n', { options: { ghci_command: 'no-such-ghci' } });
    expect(result.edits).toEqual([]);
  });
});

test('a kind that GHC leaves out when it prints a type is asked for and written', () =>
  expectChange(
    `
      {-# LANGUAGE DataKinds, KindSignatures, PolyKinds #-}
      module M where
      import Data.Proxy (Proxy (..))
      import GHC.TypeLits (Nat, Symbol)
    + noColumns :: Proxy ('[] :: [Symbol])
      noColumns = Proxy :: Proxy ('[] :: [Symbol])
    + noLimit :: Bool -> (Proxy ('Nothing :: Maybe Nat), Proxy 'True)
      noLimit b = b && b \`seq\` (Proxy :: Proxy ('Nothing :: Maybe Nat), Proxy :: Proxy 'True)
  `,
    { options: { width: 200 } },
  ));

test('under MonoLocalBinds, one run signs a function and the restricted binding that it uses', () =>
  expectChange(`
      {-# LANGUAGE GADTs #-}
      module M where
    + rate :: Integer
      rate = 5
    + tag :: a -> (Integer, a)
      tag y = (rate, y)
  `));
