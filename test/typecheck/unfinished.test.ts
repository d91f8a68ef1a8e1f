import { expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';

test('a type error spoils its binding and those that use it', async () => {
  const { skipped } = await expectChange(
    `
        module M where
        wrong = not 'x'
        leans = [wrong]
        further = leans
      + shadows :: a -> a
        shadows wrong = wrong
      + rebinds :: IO String
        rebinds = do { leans <- getLine; let { wrong = leans }; pure wrong }
    `,
    { skips: { wrong: 'has-error', leans: 'leans-on-error', further: 'leans-on-error' } },
  );
  for (const { message } of skipped) expect(message).toContain("Couldn't match");
});

test.each([
  ['a hole', 'broken x = _todo x'],
  ['an unknown name', 'broken x = lenght x'],
  ['an unknown constructor', 'broken (Nope x) = x'],
  ['an unknown type', 'broken x = (x :: Nope)'],
  ['an open bracket', 'broken x = case x of ('],
  ['an open brace', 'broken x = do { x'],
  ['an open string', 'broken x = "abc'],
  ['a missing body', 'broken x ='],
  ['a dangling operator', 'broken x = x +'],
  ['a half-typed if', 'broken x = if x then'],
  ['a half-typed clause', 'broken 0 = 1\n        broken n = ('],
  ['clauses of two lengths', 'broken 0 = 1\n        broken n m = 2'],
])('%s', (_, declaration) =>
  expectChange(
    `
        module M (broken, user, before, after) where
      + before :: Bool
        before = True
        {-# INLINE broken #-}
        ${declaration}
        user = [broken]
      + after :: Bool
        after = not before
    `,
    { skips: { broken: 'has-error', user: 'leans-on-error' } },
  ),
);

test.each([
  'data T = T {',
  'data T = T Nope',
  'import Data.',
  'import Data.List (nope, sort)',
  'lonely :: Int',
  'half ::',
  'justAWord',
  'class C a where f ::',
  'infixl 5 +++',
])('%s does not get in the way', async (declaration) => {
  const { errors } = await expectChange(`
      module M where
      ${declaration}
    + after :: Bool
      after = True
  `);
  expect(errors).toHaveLength(1);
});

test('one error does not hide another', () =>
  expectChange(
    `
      module M where
      mismatch = not 'x'
      noInstance b = not b + True
      user = noInstance
    `,
    { skips: { mismatch: 'has-error', noInstance: 'has-error', user: 'leans-on-error' } },
  ));

test('a signature stops an error from spreading', () =>
  expectChange(`
      module M where
      count, size :: Int
      count = 'x'
      size = (
    + counts :: [Int]
      counts = [count, size]
  `));

test('even one of a higher rank', () =>
  expectChange(`
      {-# LANGUAGE RankNTypes #-}
      module M where
      both :: (forall x. x -> x) -> Bool
      both f = typo
    + it :: Bool
      it = both id
  `));

test('a broken signature is not doubled, nor trusted', () =>
  expectChange(
    `
      module M where
      f :: Nope -> Int
      f _ = 1
      g = f
    `,
    { skips: { g: 'leans-on-error' } },
  ));

test('a broken method does not take its instance away', () =>
  expectChange(`
      module M where
      newtype T a = T a
      instance Show (T a) where
        show (T x) = (
    + display :: a -> String
      display x = show (T x)
  `));

test('nor does a misspelt one', () =>
  expectChange(`
      module M where
      newtype T a = T a
      instance Show (T a) where
        shw _ = ""
    + display :: a -> String
      display x = show (T x)
  `));

test('an instance with a broken head is left out', () =>
  expectChange(`
      module M where
      instance Show Nope where
        shw _ = ""
    + yes :: Bool
      yes = True
  `));

test('a signature that awaits its binding serves its users', async () => {
  const { errors } = await expectChange(`
      module M (todo, twice) where
      todo, done, (+++) :: Int -> Int
      done = id
    + twice :: Int -> Int
      twice = todo . done . (+++)
  `);
  expect(errors).toMatchObject([{ line: 2, message: expect.stringContaining('lacks') }]);
});

test('the users of a broken type are told of its error, and of none that they do not have', async () => {
  const { skipped, errors } = await expectChange(
    `
      module M (Tree (..), isLeaf, leaf, sizes, typo) where
      data Tree = Leaf | Node { size :: Nope }
      type Forest = [Tree]
      isLeaf Leaf = True
      leaf = [] :: Forest
      sizes = map size
      typo = Laef
    `,
    {
      skips: { isLeaf: 'leans-on-error', leaf: 'leans-on-error', sizes: 'leans-on-error', typo: 'has-error' },
    },
  );
  for (const { message } of skipped.slice(0, 3)) expect(message).toContain('Nope');
  expect(errors.map(({ line }) => line)).toEqual([2, 7]);
});

test('an error that stops GHC is listed once', () =>
  expect(sign('module M where\nyes = True\n{- open\n')).rejects.toMatchObject({ problems: [{ line: 3 }] }));

test.each(['-- no header', 'module Main where', 'module Main (main) where'])(
  'a program without a main yet: %s',
  (top) =>
    expectChange(`
      ${top}
    + helper :: Bool -> Bool
      helper x = not x
  `),
);

test('a brace in a literal is not taken for an open one', () =>
  expectChange(
    `
        module M where
      + braces :: String
        braces = '{' : "{"
        broken = (
      + after :: ()
        after = ()
    `,
    { skips: { broken: 'has-error' } },
  ));

test('an unknown export does not get in the way', () =>
  expectChange(`
      module M (nope, yes) where
    + yes :: Bool
      yes = True
  `));

test('a type that only a broken use could settle is not guessed', () =>
  expectChange(
    `
      module M where
      limit = 10
      cut xs = tkae limit xs
    `,
    { skips: { limit: 'leans-on-error', cut: 'has-error' } },
  ));

test('nor is one that a broken use could settle through another binding', () =>
  expectChange(
    `
      module M where
      limit = 10
      double = limit * 2
      cut xs = tkae double xs
    `,
    { skips: { limit: 'leans-on-error', double: 'leans-on-error', cut: 'has-error' } },
  ));

test('a general type is not written where it would leave a sound use ambiguous', async () => {
  const { errors } = await expectChange(
    `
      module M where
      class Named a where name :: a -> String
      instance Named Int where name = show
      pair = (1, 2)
      label :: String
      label = name (fst pair)
      size :: Int
      size = fst pair
      other = name (snd pair)
    `,
    { skips: { pair: 'leans-on-error', other: 'has-error' } },
  );
  expect(errors.map(({ line }) => line)).not.toContain(6);
});

test('a pragma is not added where it would give a broken declaration another error', () =>
  expectChange(
    `
      module M where
      import Lib
      broken :: Bool -> (Char, Bool)
      broken b = let pick x = const x b in (pick 'x', pick typo && pick True)
      next x = encode x && True
    `,
    {
      files: {
        'Lib.hs':
          '{-# LANGUAGE TypeFamilies #-}\nmodule Lib where\nclass C a where { type W a; encode :: a -> W a }\n',
      },
      skips: { next: expect.stringMatching(/has-error|rejected/) },
    },
  ));

test.each([
  ['an open comment', 'module M where\nyes = True\n{- open\n'],
  ['an unknown extension', '{-# LANGUAGE Nope #-}\nmodule M where\nyes = True\n'],
  ['a failing preprocessor', '{-# LANGUAGE CPP #-}\nmodule M where\n#include "nope.h"\nyes = True\n'],
  ['an import of itself', 'module M where\nimport M\nyes = True\n'],
])('%s is an error, never "nothing to add"', (_, source) =>
  expect(sign(source)).rejects.toMatchObject({ code: 'does-not-compile' }),
);

test("a qualified name is this module's broken binding only under this module's name", () =>
  expectChange(
    `
      module M where
      import qualified Data.Map as Map
      size = not 'x'
    + stocked :: Map.Map k a -> Bool
      stocked shelf = Map.size shelf > 0
      own = M.size
    `,
    { skips: { size: 'has-error', own: 'leans-on-error' } },
  ));
