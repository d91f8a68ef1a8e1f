import { describe, expect, test } from 'vitest';
import { expectChange } from '../support/core';
import { ghcIsAtLeast } from '../support/ghc';
import { text } from '../support/files';

/** A module that gives the one under test a value whose type it has not imported. */
const library = (imports: string, type: string, rest = '') => ({
  files: {
    'Lib.hs': `{-# LANGUAGE DataKinds, KindSignatures, MagicHash, RankNTypes, TypeOperators #-}\nmodule Lib where\n${imports}\nvalue :: ${type}\nvalue${type.includes('->') ? ' _' : ''} = undefined\n${rest}\n`,
  },
});

describe('a name that is out of scope', () => {
  test('uses an alias, or grows the list of an import that has it', () =>
    expectChange(`
        module M where
        import qualified Data.Map as M
      - import qualified Data.Set as S (singleton)
      - import Data.Text (pack)
      + import qualified Data.Set as S (Set, singleton)
      + import Data.Text (Text, pack)
      + table :: M.Map Text (S.Set ())
        table = M.singleton (pack "") (S.singleton ())
    `));

  test.each([
    ['Data.IORef', 'IORef ()'],
    ['Data.List.NonEmpty', 'NonEmpty ()'],
    ['Data.Word', 'Word8'],
    ['Data.Monoid', 'Sum ()'],
    ['Data.Map', 'Map () ()'],
    ['Data.Sequence', 'Seq ()'],
    ['Data.Text.Lazy', 'Text'],
    ['Data.ByteString.Lazy', 'ByteString'],
    ['Data.Functor.Identity', 'Identity ()'],
    ['Control.Exception', 'SomeException'],
    ['Control.Concurrent.STM', 'TVar ()'],
    ['Control.Monad.ST', 'ST () ()'],
    ['Control.Monad.Trans.State', 'StateT () IO ()'],
    ['System.IO', 'Handle'],
    ['Numeric.Natural', 'Natural'],
    ['Foreign.C.Types', 'CInt'],
    ['Data.Time', 'UTCTime'],
    ['Text.Parsec', 'ParseError'],
  ])('is imported from %s', (module, type) =>
    expectChange(
      `
          module M where
          import Lib (value)
          import Data.Char ()
        + import ${module} (${type.split(' ')[0]})
        + v :: ${type}
          v = value
      `,
      library(`import ${module}`, type),
    ),
  );

  test('is imported qualified where the module defines the plain name', () =>
    expectChange(`
        {-# LANGUAGE ImportQualifiedPost #-}
        module M where
        import Data.Set (singleton)
      + import Data.Set qualified
        newtype Set = Set Int
      + one :: Data.Set.Set ()
        one = singleton ()
    `));

  test('is imported qualified where another import, or another signature, has the plain name', () =>
    expectChange(
      `
          module M where
        - import A (a)
        + import A (T, a)
          import B (b)
        + import qualified B
        + one :: T
          one = a
        + two :: B.T
          two = b
      `,
      {
        files: {
          'A.hs': 'module A where\ndata T = T\na = T\n',
          'B.hs': 'module B where\ndata T = T\nb = T\n',
        },
      },
    ));

  test('does not change what the module exports', () =>
    expectChange(`
        module M (module Data.IORef, cell) where
        import Data.IORef (newIORef)
      + import qualified Data.IORef (IORef)
      + cell :: IO (Data.IORef.IORef ())
        cell = newIORef ()
    `));

  test('that was hidden gets an import of its own', () =>
    expectChange(`
        module M where
        import Data.IORef hiding (IORef)
      + import Data.IORef (IORef)
      + cell :: IO (IORef ())
        cell = newIORef ()
    `));

  test('that GHC prints as if it were in scope', () =>
    expectChange(`
        module M where
      - import Data.Coerce (coerce)
      + import Data.Coerce (Coercible, coerce)
      + cast :: Coercible a b => a -> b
        cast x = coerce x
    `));

  test('without a Prelude', () =>
    expectChange(`
        {-# LANGUAGE NoImplicitPrelude #-}
        module M where
        import Data.List (words)
      + import Data.String (String)
      + split :: String -> [String]
        split s = words s
    `));

  test('of a project comes from its public module', () =>
    expectChange(
      `
          module M where
          import Make (make)
        + import Shop (Item)
        + item :: Item
          item = make
      `,
      {
        files: {
          'Shop/Internal.hs': 'module Shop.Internal where\ndata Item = Item\n',
          'Shop.hs': 'module Shop (Item (..)) where\nimport Shop.Internal\n',
          'Make.hs': 'module Make where\nimport Shop\nmake :: Item\nmake = Item\n',
        },
      },
    ));

  test('that nothing exports is named in the reason', async () => {
    const { skipped } = await expectChange(
      `
          module M where
          import Vault
          spare = key
        + yes :: Bool
          yes = True
      `,
      {
        files: { 'Vault.hs': 'module Vault (key) where\ndata Key = Key\nkey :: Key\nkey = Key\n' },
        skips: { spare: 'cannot-name' },
      },
    );
    expect(skipped[0]?.message).toContain('Vault.Key');
  });

  test('that is a private synonym gives way to its meaning', () =>
    expectChange(
      `
          module M where
        + import Data.IORef (IORef)
          import Vault
        + spare :: IO (IORef [Int])
          spare = key
      `,
      {
        files: {
          'Vault.hs': text(`
            module Vault (key) where
            import Data.IORef
            type Key a = IORef [a]
            key :: IO (Key Int)
            key = newIORef []
          `),
        },
      },
    ));
});

describe('the style of an import list', () => {
  test('leading commas', () =>
    expectChange(`
        module M where
        import Data.IORef
      -   ( newIORef -- makes
      +   ( IORef
      +   , newIORef -- makes
          , readIORef
          )
        import Control.Concurrent
          ( Chan -- stays
      +   , MVar
          )
        import qualified Control.Concurrent as C (newMVar)
      + both :: (IO (IORef ()), IO (MVar ()))
        both = (newIORef (), C.newMVar ())
    `));

  test('trailing commas', () =>
    expectChange(`
        module M where
        import Control.Concurrent
          ( Chan,
      +     MVar,
            newMVar,
          )
        import Data.Monoid (
            All,
      -     Any -- last
      +     Any, -- last
      +     Sum
          )
        import qualified Data.Monoid as N (getSum)
      + both :: (IO (MVar ()), Sum a -> a)
        both = (newMVar (), N.getSum)
    `));

  test('aligned imports in groups', () =>
    expectChange(
      `
          module M where

          import           Data.Char ()
        + import           Data.IORef (IORef)
          import qualified Data.Map ()

          import           Lib (value)
        + v :: IORef ()
          v = value
      `,
      library('import Data.IORef', 'IORef ()'),
    ));

  test('the first import of a module', () =>
    expectChange(`
        {-# LANGUAGE OverloadedStrings #-}
        module M where
      +
      + import Data.String (IsString)

        -- | Hello.
      + greet :: IsString b => a -> b
        greet _ = "hello"
    `));

  test('the first import of a script', () =>
    expectChange(`
        {-# LANGUAGE OverloadedStrings #-}
      + import Data.String (IsString)
      +
        -- | Hello.
      + greet :: IsString b => a -> b
        greet _ = "hello"
      + main :: IO ()
        main = putStrLn (greet ())
    `));
});

describe('extensions', () => {
  const needing = (
    extension: string,
    list: string,
    type: string,
    setting: Parameters<typeof expectChange>[1],
  ) =>
    expectChange(
      `
          {-# LANGUAGE Haskell2010 #-}
        + {-# LANGUAGE ${extension} #-}
          module M where
        - import Lib (value)
        + import Lib (${list})
        + v :: ${type}
          v = value
      `,
      setting,
    );

  test('a promoted constructor', () =>
    needing(
      'DataKinds',
      'Colour (Red), Tag, value',
      "Tag 'Red",
      library('', "Tag 'Red", 'data Colour = Red\ndata Tag (c :: Colour)'),
    ));

  test('a type operator', () =>
    needing('TypeOperators', 'value, type (+)', 'Int + Bool', library('', 'Int + Bool', 'data a + b')));

  test('a hash', () => needing('MagicHash', 'Raw#, value', 'Raw#', library('', 'Raw#', 'data Raw#')));

  test('none is added for what the module has on already', () =>
    expectChange(
      `
          {-# LANGUAGE RankNTypes #-}
          module M where
          import Lib (value)
        + v :: (forall a. a -> a) -> ()
          v = value
      `,
      library('', '(forall x. x -> x) -> ()'),
    ));

  test('a kind is dropped where it adds nothing, and kept where it must be', () =>
    expectChange(
      `
          {-# LANGUAGE Haskell2010, ExplicitForAll, KindSignatures #-}
          module M where
        + import Data.Kind (Type)
          import Data.Proxy
          import Lib
        + plain :: f a -> f a
          plain x = x \`asTypeOf\` second x
        + kinded :: forall (f :: Type -> Type). Proxy f -> ()
          kinded p = value p
      `,
      library('import Data.Proxy', 'Proxy (f :: * -> *) -> ()', 'second :: f a -> f a\nsecond = id'),
    ));

  test('options turn off imports and pragmas', () =>
    expectChange(
      `
          {-# LANGUAGE Haskell2010 #-}
          module M where
          import Data.IORef (newIORef)
          import Lib
          cell = newIORef ()
          v = value
        + yes :: Bool
          yes = True
      `,
      {
        ...library('import GHC.TypeLits', 'Vec 3', 'data Vec (n :: Nat)'),
        options: { add_imports: false, add_pragmas: false },
        skips: { cell: 'needs-import', v: 'needs-pragma' },
      },
    ));
});

test('a signature that would bring a warning is left out, and the others stay', () =>
  expectChange(
    `
        module M (v, yes) where
        import Lib
        v = value
      + yes :: Bool
        yes = True
    `,
    { ...library('', 'Old', 'data Old\n{-# DEPRECATED Old "gone" #-}'), skips: { v: 'adds-warning' } },
  ));

test.runIf(ghcIsAtLeast(9, 4))(
  'a comparison of numbers is written as such, though GHC prints a type error in it',
  () =>
    expectChange(`
      {-# LANGUAGE DataKinds #-}
      module M where
      import GHC.TypeLits
      newtype Vec (n :: Nat) a = Vec [a]
      front :: (1 <= n) => Vec n a -> [a]
      front (Vec xs) = take 1 xs
    + peek :: (1 <= n) => Vec n a -> Maybe [a]
      peek v = Just (front v)
  `),
);
