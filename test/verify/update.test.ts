import { describe, expect, test } from 'vitest';
import { signatureNode } from '../../src/syntax/declarations';
import { objectionToUpdate } from '../../src/verify/update';
import { expectChange, expectUpdates } from '../support/core';
import { text } from '../support/files';
import { onEditSet } from '../support/slices';

const update = true;

describe('code that compiled before keeps its meaning', () => {
  test('a literal argument would get another default', () =>
    expectChange(
      `
        module Main where
        import Data.Int
        scale :: Int8 -> Int8
        scale x = x * 100
        area :: Int -> Int
        area n = scale n + length "area"
        main :: IO ()
        main = print (scale 3)
      `,
      { update, skips: { area: 'changes-meaning' } },
    ));

  test('so would one in an importer that gets no edit', () =>
    expectUpdates(
      {
        'Use.hs': `
          module Use where
          import Util
          size :: [a] -> Int
          size xs = next (length xs)
        `,
        'Util.hs': `
          module Util where
          next :: Float -> Float
          next x = x + 1
        `,
        'Main.hs': `
          import Util
          main :: IO ()
          main = print (next 1)
        `,
      },
      { skips: { size: 'changes-meaning' } },
    ));

  test('a constant would be used at another type', () =>
    expectChange(
      `
        module M where
        base :: Integer
        base = 2 ^ (70 :: Int)
        shown :: String
        shown = show base
        cut :: String -> String
        cut s = take base s
      `,
      { update, skips: { cut: 'has-error' } },
    ));

  test('so would one whose only other use takes any type', () =>
    expectChange(
      `
        module M where
        import Data.Typeable
        rate :: Int
        rate = 5
        shown :: String
        shown = show (typeOf rate)
        scaled :: Double -> Double
        scaled x = x * rate + (1 :: Double)
      `,
      { update, skips: { scaled: 'changes-meaning' } },
    ));

  test('a type argument would go to another variable', () =>
    expectChange(
      `
        {-# LANGUAGE RankNTypes, TypeApplications #-}
        module M where
        convert :: forall a b. (Show a, Read b) => a -> b
        convert s = read (reverse s)
        same :: String
        same = convert @String "a"
      `,
      { update, skips: { convert: 'changes-meaning' } },
    ));

  test('a table would be built again at each call', () =>
    expectChange(
      `
        module M where
        isCube :: Int -> Bool
        isCube = flip elem (take 100 (map (\\n -> n * n * n) (iterate (+ 1) 1)))
        long :: String -> Bool
        long s = isCube (toInteger (length s))
        small :: Int -> Bool
        small n = n < 9 && isCube n
      `,
      { update, skips: { long: 'changes-meaning' } },
    ));

  test('a helper would choose another instance', async () => {
    await expectChange(
      `
        {-# LANGUAGE FlexibleInstances #-}
        module M where
        class Pretty a where pretty :: a -> String
        instance Pretty Bool where pretty = show
        instance Pretty Char where pretty c = [c]
        instance Pretty a => Pretty [a] where pretty = concatMap pretty
        instance {-# INCOHERENT #-} Pretty String where pretty = show
        row :: Char -> String
        row x = pretty [x]
        letter :: String
        letter = row 'a'
        flag :: Bool -> String
        flag b = row (not b)
      `,
      { update, skips: { flag: 'changes-meaning' } },
    );
  });

  test("an importer's type arguments go to the same variables", () =>
    expectUpdates({
      'Lib.hs': `
          {-# LANGUAGE RankNTypes #-}
          module Lib where
        - tagged :: k -> v -> (k, String)
        + tagged :: forall k v. Show v => k -> v -> (k, String)
          tagged key value = (key, show value)
      `,
      'Main.hs': `
        {-# LANGUAGE TypeApplications #-}
        import Lib
        main :: IO ()
        main = print (tagged @Double @Int 1 2)
      `,
    }));
});

describe('only text that GHC has checked is written', () => {
  test('a signature of the same name in the other branch stays', () =>
    expectChange(
      `
          {-# LANGUAGE CPP #-}
          module M where
          #ifdef SILENT
          trace :: a -> String
          trace _ = ""
          #else
        - trace :: a -> String
        + trace :: Show a => a -> String
          trace x = show x
          #endif
      `,
      { update },
    ));

  test('so does that of a caller there', () =>
    expectChange(
      `
          {-# LANGUAGE CPP #-}
          module M where
        - width :: String -> Int
        + width :: Int -> String -> Int
          width margin s = margin + length (words s)
          #if 0
          plain :: String -> Int
          plain = width 0
          #endif
      `,
      { update },
    ));

  test('a change is skipped if it breaks a caller in another configuration', () =>
    expectChange(
      `
        {-# LANGUAGE CPP #-}
        module M where
        cell :: a -> String
        cell x = show x
        #ifdef TABLES
        row :: [a] -> String
        row = concatMap cell
        #endif
      `,
      { update, skips: { cell: 'varies-with-cpp' } },
    ));

  test('or if the new type does not fit the binding there', () =>
    expectChange(
      `
        {-# LANGUAGE CPP #-}
        module M where
        #ifdef WIDE
        unit :: Double
        #else
        unit :: Bool
        #endif
        unit = undefined
        pair :: String
        pair = (unit, unit)
      `,
      { update, skips: { pair: 'varies-with-cpp' } },
    ));

  test('but not for a signature that is stale only there', () =>
    expectChange(
      `
          {-# LANGUAGE CPP #-}
          module M where
          #ifdef OLD
          larger :: Int -> Int
          larger a b = if a > b then a else b
          #else
          larger :: Int -> Int -> Int
          larger = max
          #endif
        - atLeast :: Int -> Int
        + atLeast :: Int -> Int -> Int
          atLeast low n = larger low n
      `,
      { update },
    ));

  test('a signature with an #if inside is skipped', async () => {
    const { skipped } = await expectChange(
      `
        {-# LANGUAGE CPP #-}
        module M where
        cell ::
        #ifdef ORDERED
          Ord a =>
        #endif
          a -> String
        cell x = show x
      `,
      { update, skips: { cell: 'varies-with-cpp' } },
    );
    expect(skipped[0].message).toContain('#if');
  });

  test('an #if around a pragma stops no chain', () =>
    expectChange(
      `
          {-# LANGUAGE CPP #-}
          module M where
        - outer :: Bool -> String
        + outer :: Ordering -> String
          outer o = inner o ++ "."
        - inner :: Bool -> String
        + inner :: Ordering -> String
          inner LT = "less"
          inner _ = "not less"
          #ifdef FAST
          {-# INLINE inner #-}
          #endif
      `,
      { update },
    ));
});

describe('whatever the search proposes, the verifier refuses', () => {
  /** Why the last signature of `f` may not get this type. The search is taken to have accepted any error. */
  const objectionTo = (template, inferred) =>
    onEditSet(text(template), async (editSet) => {
      const { scratch, recovery: original, writer } = editSet;
      const node = signatureNode(scratch.module.signaturesOf('f').at(-1));
      const declaration = scratch.module.clausesOf('f').at(-1);
      const place = (type) => writer.replace(node, type);
      const draft = {
        name: 'f',
        kind: 'updated',
        isPartOfUpdate: true,
        offset: declaration.start,
        declaration,
        inferred,
        place,
      };
      const tried = {
        ...original,
        diagnostics: await scratch.check((await editSet.unverifiedPlan([draft])).edits),
      };
      editSet.rebase(tried);
      const [cause] = (await editSet.verifyAndAdd([draft])).values();
      return (cause ?? (await objectionToUpdate(editSet, { original, tried }, [])))?.message;
    });
  const plain = `
    module M where
    f :: Bool
    f = undefined
    g :: Bool
    g = not f
  `;

  test('an error in code that compiled', async () => {
    expect(await objectionTo(plain, 'a')).toBeUndefined();
    expect(await objectionTo(plain, 'Int')).toContain("Couldn't match");
  });

  test('a wildcard', async () => {
    expect(await objectionTo(plain, '_')).toContain('a wildcard would be left');
  });

  test('an edit to a branch that the preprocessor leaves out', async () => {
    const branches = `
      {-# LANGUAGE CPP #-}
      module M where
      #if 0
      f :: Bool
      f = undefined
      #endif
    `;
    expect(await objectionTo(branches, 'a')).toContain('the preprocessor leaves out');
  });
});
