import { expect, test } from 'vitest';
import { candidateModules } from '../../src/scope/public-modules';
import { expectChange, sign } from '../support/core';
import { text } from '../support/files';

test('a module that imports this one is imported through its boot file', () => {
  const cycle = (name: string, type: string, user: string) => ({
    [`${name}.hs`]: `module ${name} where\nimport M ()\ndata ${type} = ${type}\n${user} :: ${type} -> Int\n${user} _ = 0\n`,
    [`${name}.hs-boot`]: `module ${name} where\ndata ${type}\n${user} :: ${type} -> Int\n`,
  });
  return expectChange(
    `
        module M where
      - import {-# SOURCE #-} A (size)
      + import {-# SOURCE #-} A (T, size)
      + import {-# SOURCE #-} B (U)
        import C
      + both :: T -> U -> Int
        both t u = size t + weight u
    `,
    {
      files: {
        ...cycle('A', 'T', 'size'),
        ...cycle('B', 'U', 'weight'),
        'C.hs': 'module C (weight) where\nimport {-# SOURCE #-} B\n',
      },
    },
  );
});

test('an operator that starts with a hash is set apart where that would open an unboxed tuple', async () => {
  await expectChange(`
      {-# LANGUAGE UnboxedTuples #-}
      module M where
    + ( #. ) :: a -> (a -> b) -> b
      x #. f = f x
  `);
  await expectChange(`
      module M where
    + (#) :: a -> (a -> b) -> b
      x # f = f x
  `);
});

test('an equality constraint brings the extension that it takes', async () => {
  const { edits, skipped } = await sign('module M where\nimport Codec\nnext x = encode x + (1 :: Int)\n', {
    files: {
      'Codec.hs': text(`
          {-# LANGUAGE TypeFamilies #-}
          module Codec where
          class Codec c where
            type Wire c
            encode :: c -> Wire c
        `),
    },
  });
  expect(skipped).toEqual([]);
  expect(edits.map((edit) => edit.text).join('')).toContain('next :: (Codec a, Wire a ~ Int) => a -> Int');
});

test('a new import is neither of a deprecated module nor, under Safe, of an unsafe one', () =>
  expectChange(
    `
        {-# LANGUAGE Safe #-}
        module M where
        import Make (cell, item)
      + import Store (Item)
      + import Vault.Safe (Cell)
      + both :: (Item, Cell)
        both = (item, cell)
    `,
    {
      files: {
        'Make.hs': text(`
          {-# LANGUAGE Trustworthy #-}
          module Make (cell, item) where
          import Shop
          import Store ()
          import Vault
          import Vault.Safe ()
        `),
        'Shop.hs': 'module Shop {-# DEPRECATED "Use Store." #-} where\ndata Item = Item\nitem = Item\n',
        'Store.hs': '{-# LANGUAGE Trustworthy #-}\nmodule Store (Item) where\nimport Shop\n',
        'Vault.hs': '{-# LANGUAGE Unsafe #-}\nmodule Vault where\ndata Cell = Cell\ncell = Cell\n',
        'Vault/Safe.hs': '{-# LANGUAGE Trustworthy #-}\nmodule Vault.Safe (Cell) where\nimport Vault\n',
      },
    },
  ));

test('a conditional import serves only under its own condition, or where every branch has it', () =>
  expectChange(
    `
        {-# LANGUAGE CPP #-}
        module M where
      + import Data.IORef (IORef)
      + import Data.Set (Set)
        import Stock
        #ifndef LEAN
        import qualified Data.Set as S
        #else
        import Data.IORef
        #endif
        #ifdef LAZY
        import qualified Data.Map.Lazy as M
        #else
        import qualified Data.Map.Strict as M
        #endif
        #ifndef LEAN
      + inside :: S.Set Char
        inside = S.map succ letters
        #endif
      + outside :: (Set Char, M.Map () (IORef ()))
        outside = (letters, M.map id table)
    `,
    {
      files: {
        'Stock.hs': text(`
          module Stock where
          import Data.IORef
          import Data.Map (Map)
          import Data.Set (Set)
          letters = mempty :: Set Char
          table = mempty :: Map () (IORef ())
        `),
      },
    },
  ));

test('a renamed module is tried under the name that the component has for it', () => {
  const importable = { home: [], booted: [], packages: ['Dict', 'Prelude'] };
  const renames = new Map([['Data.Map', ['Dict']]]);
  expect(candidateModules('Map', 'Data.Map.Internal', { ...importable, renames })).toEqual([
    'Dict',
    'Prelude',
  ]);
});
