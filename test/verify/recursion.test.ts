import { describe, expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';

test('a signature is not blamed for the first wording of one that it uses', async () => {
  const shape = `{-# LANGUAGE KindSignatures #-}
module Shape where
import Data.Kind
import Data.Proxy
anyShape = Proxy :: Proxy (f :: Type -> Type)
measure p = const True (p :: Proxy Maybe)
`;
  const text = `{-# LANGUAGE ExplicitForAll, KindSignatures #-}
module M where
import Shape
area = measure shape
shape = anyShape
`;
  const { signatures } = await sign(text, { files: { 'Shape.hs': shape } });
  expect(signatures.map(({ name }) => name)).toEqual(['area', 'shape']);
});

describe('a signature that would change the program is skipped', () => {
  test('where a recursive call would default, though something else does already', () =>
    expectChange(
      `
        module M where
        report [] = report [0]
        report xs = show (sum xs, 2 ^ 3)
      + cube :: Num a => a -> a
        cube x = x ^ 3
      `,
      { skips: { report: 'changes-meaning' } },
    ));

  test('where a recursive call would see another implicit parameter', () =>
    expectChange(
      `
        {-# LANGUAGE ImplicitParams, RankNTypes #-}
        module M where
        import Lib
        lent [] = not ?flag
        lent (_ : rest) = lowered (lent rest)
        down [] = not ?flag
        down (_ : rest) = let ?flag = True in up rest
        up xs = down xs
        raised :: ((?flag :: Bool) => a) -> a
        raised a = let ?flag = True in a
        via [] = not ?flag
        via (_ : rest) = raised (via rest)
      + steady :: (?flag :: Bool) => [a] -> Bool
        steady xs = null xs || ?flag && steady (tail xs)
      + once :: (?flag :: Bool) => [a] -> Bool
        once xs = let ?flag = not ?flag in steady xs
      `,
      {
        files: {
          'Lib.hs':
            '{-# LANGUAGE ImplicitParams, RankNTypes #-}\nmodule Lib where\nlowered :: ((?flag :: Bool) => a) -> a\nlowered a = let ?flag = False in a\n',
        },
        skips: {
          lent: 'changes-meaning',
          down: 'changes-meaning',
          up: 'changes-meaning',
          via: 'changes-meaning',
        },
      },
    ));

  test('where a constant would lose its sharing', () =>
    expectChange(
      `
        {-# LANGUAGE NoMonomorphismRestriction #-}
        module M where
        table = map entry [0 ..]
        entry n = if n == (0 :: Int) then 1 else 2 * table !! (n - 1)
      + one :: Num a => a
        one = 1
      + flags :: [Bool]
        flags = True : map not flags
      + size :: Num b => [a] -> b
        size = \\xs -> if null xs then 0 else 1 + size (tail xs)
        nth :: Int -> Integer
        nth = (doubles !!)
          where
            doubles = 1 : zipWith (+) doubles doubles
      `,
      {
        options: { local: true },
        skips: { table: 'changes-meaning', entry: 'changes-meaning', doubles: 'changes-meaning' },
      },
    ));
});
