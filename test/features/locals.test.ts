import { execa } from 'execa';
import { expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';
import { ghcIsAtLeast } from '../support/ghc';
import { text, tree } from '../support/files';

const options = { local: true };

test('where and let at any depth, with constraints, and monomorphic ones', () =>
  expectChange(
    `
        module M where
        total :: [Int] -> IO Int
        total xs = do
      -   let square n = n * n
      +   let square :: Num a => a -> a
      +       square n = n * n
      +       low :: Int
      +       high :: Char
              (low, high) = (start, 'h')
          pure (square low + go xs)
          where
      +     start :: Int
            start = 1
      +     go :: [a] -> Int
            go [] = start
            go (_ : rest) = step (go rest)
              where
      +         step :: Int -> Int
                step n = n + start
    `,
    { options },
  ));

test('one-line lets, braces, guards and methods', () =>
  expectChange(
    `
        module M where
        a, b :: Bool
      - a = let x = True; y = x in y
      + a = let x :: Bool
      +         x = True; y :: Bool; y = x in y
      - b | let {z = a} = z
      + b | let {z :: Bool; z = a} = z
        data T = T
        instance Show T where
          show _ = name
            where
      +       name :: String
              name = "T"
    `,
    { options },
  ));

test("borrows the enclosing function's variables under their own names", () =>
  expectChange(
    `
        {-# LANGUAGE Haskell2010 #-}
      + {-# LANGUAGE ScopedTypeVariables #-}
        module M where
      - tag :: Eq item => a -> [item] -> [(a, item)]
      + tag :: forall item a. Eq item => a -> [item] -> [(a, item)]
        tag label items = map attach same
          where
      +     attach :: b -> (a, b)
            attach x = (label, x)
      +     same :: [item]
            same = filter (== head items) items
    `,
    { options },
  ));

test('borrows from signatures that it has just written, at the top and below', () =>
  expectChange(
    `
        {-# LANGUAGE ScopedTypeVariables #-}
        module M where
      + outer :: forall a. a -> ((a, Bool), (a, Char))
        outer x = (middle True, middle 'c')
          where
      +     middle :: forall b. b -> (a, b)
            middle y = inner
              where
      +         inner :: (a, b)
                inner = (x, y)
    `,
    { options },
  ));

test("borrows an instance's variables", () =>
  expectChange(
    `
        {-# LANGUAGE ScopedTypeVariables #-}
        module M where
        newtype T a = T a
        instance Show a => Show (T a) where
          show (T x) = show (twice xs)
            where
      +       xs :: [a]
              xs = [x]
      +       twice :: b -> (b, b)
              twice y = (y, y)
    `,
    { options },
  ));

test('skips a variable that no signature can name, and a forall that would capture', () =>
  expectChange(
    `
      {-# LANGUAGE ExistentialQuantification, ScopedTypeVariables #-}
      module M where
      data Box = forall a. Show a => Box a
      open :: Box -> String
      open (Box x) = show xs where xs = [x]
      f :: a -> (a, Bool)
      f x = (copy, same True)
        where
          copy = x
          same :: a -> a
          same y = y
    `,
    { options, skips: { xs: 'outer-variable', copy: 'changes-meaning' } },
  ));

test('does not generalise what MonoLocalBinds keeps monomorphic', () =>
  expectChange(
    `
        {-# LANGUAGE MonoLocalBinds #-}
        module M where
        f :: Bool -> Int
        f b = pick 1
          where
      +     pick :: Int -> Int
            pick n = if b then n else 0
    `,
    { options },
  ));

test('keeps implicit parameters', () =>
  expectChange(
    `
        {-# LANGUAGE ImplicitParams #-}
        module M where
        f :: Bool
        f = let ?flag = True in g ()
          where
      +     g :: (?flag :: Bool) => () -> Bool
            g () = not ?flag
    `,
    { options },
  ));

test('uses an import that a top-level signature has just grown', () =>
  expectChange(
    `
        module M where
      - import qualified Data.Set as S (singleton)
      + import qualified Data.Set as S (Set, singleton)
      + one :: S.Set ()
        one = set
          where
      +     set :: S.Set ()
            set = S.singleton ()
    `,
    { options },
  ));

test('changes no call stack', async () => {
  const before = text(`
    import GHC.Stack
    callers :: HasCallStack => [String]
    callers = map fst (getCallStack callStack)
    outer :: HasCallStack => [String]
    outer = inner () where inner _ = callers
    main :: IO ()
    main = print outer
  `);
  const after = await sign(before, { options });
  const output = async (program: string) =>
    (await execa('runghc', ['Main.hs'], { cwd: tree({ 'Main.hs': program }) })).stdout;
  expect(after.signatures).toHaveLength(1);
  expect(await output(after.text)).toBe(await output(before));
});

test('leaves quotes and broken declarations alone', () =>
  expectChange(
    `
      {-# LANGUAGE TemplateHaskellQuotes #-}
      module M where
      import Language.Haskell.TH
      q :: Q Exp
      q = [| let quoted = True in quoted |]
      f :: Bool
      f = nope x where x = 1
    `,
    { options, skips: { x: 'has-error' } },
  ));

const nested = text(`
  module M where
  f :: Bool
  f = a
    where
      a = not b
        where b = True
      c = 'c'
`);

test.each([
  [5, 1, 'a'],
  [5, 11, 'a'],
  [6, 1, 'b'],
  [6, 19, 'b'],
  [7, 6, 'c'],
])('the innermost binding at %i:%i is %s', async (line, column, name) => {
  const { signatures } = await sign(nested, { selection: { kind: 'local-at', line, column } });
  expect(signatures.map((signature) => signature.name)).toEqual([name]);
});

test('outside any local binding it says so', () =>
  expect(sign(nested, { selection: { kind: 'local-at', line: 3, column: 1 } })).rejects.toThrow(
    'no local binding here',
  ));

test('an unlifted local needs no kind', () =>
  expectChange(
    `
      {-# LANGUAGE MagicHash #-}
      module M where
      import GHC.Exts
      twiceNext :: Int -> Int
      twiceNext (I# n) = I# (next +# next)
        where
    +     next :: Int#
          next = n +# 1#
    `,
    { options: { local: true } },
  ));

test.runIf(ghcIsAtLeast(9, 10))('a required type argument goes by the name that the pattern gives it', () =>
  expectChange(
    `
      {-# LANGUAGE RequiredTypeArguments #-}
      module M where
      pairUp :: Int -> forall a -> a -> [a]
      pairUp _ t x = both
        where
    +     both :: [t]
          both = [x, x]
      unnamed :: forall a -> a -> [a]
      unnamed _ x = one where one = [x]
    `,
    { options: { local: true }, skips: { one: 'outer-variable' } },
  ),
);
