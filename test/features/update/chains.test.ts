import { expect, test } from 'vitest';
import { addsig } from '../../support/cli';
import { expectChange, sign } from '../../support/core';
import { tree } from '../../support/files';
import { ghciLog } from '../../support/log';

const update = true;

test('a constraint travels through callers and instances, and replaces its superclass', () =>
  expectChange(
    `
        module M where
      - best :: Eq a => [a] -> a
      + best :: Ord a => [a] -> a
        best = maximum
      - bests :: Eq key => [[key]] -> [key]
      + bests :: Ord key => [[key]] -> [key]
        bests = map best
        newtype Best a = Best a
      - instance Semigroup (Best a) where
      + instance Ord a => Semigroup (Best a) where
          Best x <> Best y = Best (best [x, y])
    `,
    { update },
  ));

test('the number of loads does not grow with a chain', async () => {
  const loadsFor = async (length: number) => {
    const callers = Array.from({ length }, (_, n) => `f${n + 1} :: Int -> Int\nf${n + 1} x = f${n} x\n`);
    const folder = tree({ 'M.hs': `module M where\nf0 :: Int -> Int\nf0 x = x > 0\n${callers.join('')}` });
    const log = ghciLog();
    const { stdout } = await addsig(folder, ['--update', ...log.flags, 'M.hs']);
    expect(stdout).toContain(`f${length} :: Int -> Bool`);
    return log.loads();
  };
  expect(await loadsFor(20)).toBe(await loadsFor(2));
});

test('a type that is renamed or has gained a parameter is a hole', () =>
  expectChange(
    `
        module M where
        data Shelf a = Shelf {items :: [a]}
        newtype Label = Label String
      - count :: Shelf -> Int
      + count :: Shelf a -> Int
        count = length . items
      - text :: Tag -> String
      + text :: Label -> String
        text (Label s) = s
    `,
    { update },
  ));

test('a redundant constraint goes, also from a caller that had it only for that', () =>
  expectChange(
    `
        {-# OPTIONS_GHC -Wredundant-constraints #-}
        module M where
      - size :: Show a => [a] -> Int
      + size :: [a] -> Int
        size = length
      - twice :: Show a => [a] -> Int
      + twice :: [a] -> Int
        twice xs = size xs * 2
        shown :: Show a => [a] -> String
        shown xs = show (size xs, xs)
    `,
    { update },
  ));

test('keeps what only a signature can say', () =>
  expectChange(
    `
        {-# LANGUAGE GADTs, RankNTypes #-}
        module M where
        data Expr a where { Lit :: Int -> Expr Int; Zero :: Expr Int -> Expr Bool }
      - run :: Expr a -> a
      + run :: Int -> Expr a -> a
        run scale (Lit n) = n * scale
        run scale (Zero e) = run scale e == 0
      - each :: (forall x. x -> [x]) -> ([Int], [Int])
      + each :: Bool -> (forall x. x -> [x]) -> ([Int], [Int])
        each on f = if on then (f 1, f 2) else ([], [])
        data Nest a = Nil | Nest a (Nest [a])
      - render :: Nest a -> String
      + render :: Show a => Nest a -> String
        render Nil = ""
        render (Nest x rest) = show x ++ render rest
    `,
    { update },
  ));

test('a helper becomes general for a caller whose signature is right', () =>
  expectChange(
    `
        module M where
      - pairUp :: Int -> String -> (Int, String)
      + pairUp :: Int -> a -> (Int, a)
        pairUp n x = (n + 1, x)
        first :: a -> (Int, a)
        first = pairUp 0
    `,
    { update },
  ));

const SLIPS = `
  module M where
  product' :: [Int] -> Int
  product' xs = foldr (*) 1
  swap :: (a, b) -> (b, a)
  swap (x, y) = (x, x)
  ratio :: Int -> Int -> Int
  ratio x y = x / y
`;

test('in bulk, a change that would hide a slip is skipped', () =>
  expectChange(SLIPS, {
    update,
    skips: { "product'": 'likely-bug', swap: 'likely-bug', ratio: 'likely-bug' },
  }));

test('asked for by name, it is made', async () => {
  const folder = tree({ 'M.hs': SLIPS.replace(/^ +/gm, '') });
  const { stdout } = await addsig(folder, ['--update', '--name', 'ratio', 'M.hs']);
  expect(stdout).toContain('ratio :: Fractional a => a -> a -> a');
});

test("no type is derived from a placeholder's signature that its body contradicts", () =>
  expectChange(
    `
      module M where
      shorten :: a -> b -> c
      shorten n s = take n s
      brief = shorten 5 "hi"
    `,
    { skips: { brief: 'leans-on-error' } },
  ));

test("an instance's redundant constraint goes, and then that of its user", () =>
  expectChange(
    `
        {-# OPTIONS_GHC -Wredundant-constraints #-}
        module M where
        class Sized a where { size :: a -> Int }
      - instance Eq a => Sized [a] where
      + instance Sized [a] where
          size = length
      - count :: Eq a => [a] -> Int
      + count :: [a] -> Int
        count = size
    `,
    { update },
  ));

test('a placeholder gives way to the inferred type, and a synonym stays when it loses a parameter', () =>
  expectChange(
    `
        module M where
        type Row = [Bool]
      - shorten :: a -> b -> c
      + shorten :: Int -> [a] -> [a]
        shorten n s = take n s
      - brief :: a
      + brief :: String
        brief = shorten 5 "hi"
      - full :: Row Bool -> Bool
      + full :: Row -> Bool
        full = all id . reverse
    `,
    { update },
  ));

test.for([
  ['a default method', 'class Sized a where\n  size :: a -> Int\n  size _ = f 1'],
  ['a foreign export', 'foreign export ccall f :: Int -> Int'],
  ['a rule', '{-# RULES "f" f 0 = length [] #-}'],
  ['a specialisation', '{-# SPECIALISE f :: Int -> Int #-}'],
])('a change is skipped if it breaks %s', async ([, user]) => {
  const { signatures, skipped } = await sign(
    `module M where\nf :: Int -> Int\nf x = x > 0\n${user}\nother :: a -> String\nother = show\n`,
    { update },
  );
  expect([signatures, skipped]).toMatchObject([[{ name: 'other' }], [{ name: 'f', reason: 'breaks-users' }]]);
});

test('a constraint on a type family is added like any other', () =>
  expectChange(
    `
        {-# LANGUAGE FlexibleContexts, TypeFamilies #-}
        module M where
        import GHC.Exts (IsList (..))
        class Stream s where
          type Token s
          next :: s -> Token s
      - peek :: Stream s => Int -> s -> String
      + peek :: (Stream s, Show (Token s)) => Int -> s -> String
        peek width = take width . show . next
      - largest :: IsList list => FilePath -> list -> Item list
      + largest :: (IsList list, Ord (Item list)) => FilePath -> list -> Item list
        largest _ = maximum . toList
    `,
    { update },
  ));

test('a missing instance for a type with a parameter is a likely bug too', () =>
  expectChange(
    `
      module M where
      data Box a = Box a
      label :: a -> String
      label x = show (Box x)
      bump :: [a] -> [a]
      bump xs = reverse xs + 1
    `,
    { update, skips: { label: 'likely-bug', bump: 'likely-bug' } },
  ));

test("a caller is not blamed for the signature whose own error the caller's hides", () =>
  expectChange(
    `
        module M where
      - width :: String -> Int
      + width :: Int
        width = 80
        line :: String
        line = replicate width '-'
    `,
    { update },
  ));

test('an instance gets the constraint that a local signature in it comes to need', () =>
  expectChange(
    `
        module M where
        newtype Box a = Box a
      - instance Show (Box a) where
      + instance Show a => Show (Box a) where
          show (Box x) = inner x
            where
      -       inner :: b -> String
      +       inner :: Show b => b -> String
              inner = show
    `,
    { update },
  ));

test('a caller that is right is not changed to suit a signature that was skipped', () =>
  expectChange(
    `
      module M where
      size :: Int -> Int
      size n = n > 0
      waiting :: Bool
      waiting = size 1
      stuck :: String
      stuck = replicate (size 1) ' '
    `,
    { update, skips: { size: 'breaks-users', waiting: 'leans-on-error' } },
  ));

test('of two bindings that use each other, one may be beyond repair', () =>
  expectChange(
    `
        module M where
        odds :: Int -> Bool
        odds n = not 'x' && seq evens True
      - evens :: Int -> Int
      + evens :: Int -> Bool
        evens n = odds n
    `,
    { update, skips: { odds: 'has-error' } },
  ));
