import { describe, expect, test, vi } from 'vitest';
import { Session } from '../../../src/ghc/session';
import { expectChange, sign } from '../../support/core';
import { text } from '../../support/files';

const options = { narrow: true };

test('narrows what is constrained or ignored, along chains and as far as the uses agree', async () => {
  const { signatures } = await expectChange(
    `
        import System.Exit (exitSuccess)
      + pairs :: [a] -> [(a, a)]
        pairs xs = zip xs (drop 1 xs)
      + gap :: (Int, Int) -> Int
        gap (x, y) = abs (x - y)
      + steady :: [Int] -> Bool
        steady ns = go (pairs ns) where go ps = all ((<= 3) . gap) ps
      + times :: Show a => Int -> a -> [String]
        times n x = replicate (fromIntegral n) (show x)
      + spare :: Num a => a -> a
        spare x = x + 1
      + blank :: Char -> String -> Bool
        blank _ line = null line
      + isEven :: Word -> Bool
        isEven n = n == 0 || isOdd (n - 1)
      + isOdd :: Word -> Bool
        isOdd n = n /= 0 && isEven (n - 1)
      + main :: IO ()
        main = do
          print (steady [1, 2, 7 :: Int], blank 'c' "", isEven (4 :: Word))
          print (times (1 :: Int) 'c', times (length "") ())
          exitSuccess
    `,
    { options, name: 'Main.hs' },
  );
  expect(signatures.filter(({ narrowed }) => !narrowed).map(({ name }) => name)).toEqual(['pairs', 'spare']);
});

test('sees infix uses at their fixity, and uses ahead of a layout block, but no namesake', () =>
  expectChange(
    `
        module M (result) where
        infixr 5 +++
      + (+++) :: Int -> [String] -> [String]
        x +++ xs = show x : xs
      + over :: Float -> Float -> Float
        over x y = x / y
      + twice :: IO a -> IO a
        twice act = act >> act
        result :: Int -> Float -> IO ()
        result n x = twice $ do print (n +++ 1 + n +++ [])
                                print (map (\`over\` x) [x \`over\` 2], (+++) n [])
                                print (let over = not in over True, (\\twice -> twice) 'c')
    `,
    { options },
  ));

test('changes no default, and trusts no use that it cannot see', () =>
  expectChange(
    `
        {-# LANGUAGE CPP #-}
        module M (shown, broken) where
      + square :: Num a => a -> a
        square x = x * x
      + cube :: Integer -> Integer
        cube x = x * x * x
      + half :: Integral a => a -> a
        half x = x \`div\` 2
      + third :: Integral a => a -> a
        third x = x \`div\` 3
        shown :: Int -> [String]
        shown n = [show (square n), show (square 4294967296), show (cube 2), show (half n), show (third n)]
        #if 0
        wide :: Word
        wide = half 8
        #endif
        broken :: Word
        broken = third _todo
    `,
    { options },
  ));

test('a caller that GHC will not let narrow keeps its callee general', () =>
  expectChange(
    `
        module M (run) where
        import Data.IORef (newIORef)
      + same :: Eq a => a -> Bool
        same x = x == x
      + check :: Eq a => a -> Bool
        check x = same x
      + next :: Char -> Char
        next x = succ x
        run :: IO (Bool, Char)
        run = fmap (\\cell -> (check cell, next 'a')) (newIORef ())
    `,
    { options: { ...options, add_imports: false } },
  ));

test('keeps synonyms that the uses share, and the variables that they leave open', () =>
  expectChange(
    `
        module M (total, keyed) where
        import Data.Map (Map)
        type Price = Double
      + taxed :: Price -> Price
        taxed x = x * 1.2
      + rounded :: Double -> Double
        rounded x = x + 0.5
      + largest :: Map key Int -> Int
        largest xs = maximum xs
        total :: Price -> Double -> (Price, Price, Double)
        total p d = (taxed p, rounded p, rounded d)
        keyed :: Map key Int -> Int
        keyed m = largest m
    `,
    { options },
  ));

test('narrows locals', () =>
  expectChange(
    `
        module M (run) where
      + factorial :: Integer -> Integer
        factorial n = go n 1
          where
      +     go :: Integer -> Integer -> Integer
            go 0 acc = acc
            go k acc = go (k - 1) (times acc k)
      +     times :: Integer -> Integer -> Integer
            times x y = x * y
        run :: Integer
        run = factorial 5
    `,
    { options: { ...options, local: true } },
  ));

const UTIL = `
    module Util where
  + area :: Double -> Double -> Double
    area w h = w * h
  + double :: Num a => a -> a
    double x = x + x
  + render :: Show a => [a] -> [String]
    render xs = foldr ((:) . show) [] xs
  + shout :: String -> String
    shout x = show x
`;

test('follows uses through the importers of a program, and never names their types', () =>
  expectChange(UTIL, {
    options,
    name: 'Util.hs',
    files: {
      'Shapes.hs': text(`
        module Shapes (square, module Util) where
        import Util
        square side = area side side
      `),
      'Main.hs': text(`
        import qualified Shapes as S
        type Name = String
        data Item = Item deriving Show
        main = print (S.square (2 :: Double), S.double (1 :: Int), S.render [Item], S.shout ("" :: Name))
      `),
      'Other.hs': 'import Util\nmain = print (double (1 :: Word))\n',
    },
  }));

test('leaves general what a library exports, and what a broken importer uses', async () => {
  const lib = 'module Lib where\ndouble x = x + x\nfour :: Int\nfour = double 2\n';
  const narrowedWith = async (files: Record<string, string>) =>
    (await sign(lib, { options, name: 'Lib.hs', files })).signatures.map(({ narrowed }) => narrowed);
  const main = 'import Lib\nmain = print four\n';
  expect(await narrowedWith({ 'Main.hs': main })).toEqual([true]);
  expect(await narrowedWith({ 'Use.hs': 'module Use where\nimport Lib\n' })).toEqual([false]);
  expect(await narrowedWith({ 'Main.hs': 'import Lib\nmain = print (double nope)\n' })).toEqual([false]);
  const facade = 'module Api (module Lib) where\nimport Lib\n';
  expect(await narrowedWith({ 'Main.hs': main, 'Api.hs': facade })).toEqual([false]);
});

test("narrows a library's hidden module, but for what an exposed one passes on", () =>
  expectChange(
    `
        module Hidden where
      + inner :: Int -> Int
        inner x = x + 1
      + passed :: Num a => a -> a
        passed x = x - 1
    `,
    {
      options: { ...options, ghci_command: 'ghci' },
      name: 'src/Hidden.hs',
      files: {
        'src/Api.hs': 'module Api (two, passed) where\nimport Hidden\ntwo :: Int\ntwo = inner (passed 2)\n',
        'api.cabal': text(`
          name: api
          library
            hs-source-dirs: src
            exposed-modules: Api
            other-modules: Hidden
        `),
      },
    },
  ));

test('takes as many loads for a long chain as for a short one', async () => {
  const loadsFor = async (length: number) => {
    const links = Array.from({ length }, (_, index) => `f${index + 1} x = f${index} x + 1\n`);
    const source = `f0 x = abs x\n${links.join('')}main = print (f${length} (1 :: Int))\n`;
    const loads = vi.spyOn(Session.prototype, 'typecheck');
    const { signatures } = await sign(source, { options });
    expect(signatures.filter(({ narrowed }) => narrowed)).toHaveLength(length + 1);
    const count = loads.mock.calls.length;
    loads.mockRestore();
    return count;
  };
  expect([await loadsFor(2), await loadsFor(60)]).toEqual([3, 3]);
});

test('the ignored parts of a tuple follow the uses', () =>
  expectChange(
    `
      module Main (main) where
    + top :: ((Char, Int), (Bool, Int)) -> Int
      top ((_, y1), (_, y2)) = max y1 y2
      main :: IO ()
      main = print (top (('a', 1 :: Int), (True, 2)))
    `,
    { options: { narrow: true } },
  ));

test('a pragma that only the general type needs is not added', () =>
  expectChange(
    `
      {-# LANGUAGE DataKinds, Haskell2010, TypeApplications #-}
      module M (play, depth) where
      import Control.Monad.State
      import GHC.Records (getField)
      newtype Game n = Game {level :: Maybe n}
    + award :: Int -> State (Int, Bool) ()
      award n = modify (\\(points, _) -> (points + n :: Int, True))
    + isOver :: Game n -> Bool
      isOver game = maybe True (const False) (getField @"level" game)
      play :: State (Int, Bool) ()
      play = award 1 >> award 2
      depth :: Game n -> Bool
      depth = isOver
    `,
    { options: { narrow: true } },
  ));

test('one type variable gets one spelling', () =>
  expectChange(
    `
      module M (total, share) where
      type Price = Int
      type Count = Int
      cost :: Price
      cost = 3
      heads :: Count
      heads = 2
    + double :: Price -> Price
      double x = x + x
    + split :: Int -> Int -> Int
      split x y = x \`div\` y
      total, share :: Int
      total = double cost
      share = split cost heads
    `,
    { options: { narrow: true } },
  ));

describe('narrowing never picks another instance', () => {
  const pretty = `{-# LANGUAGE FlexibleInstances #-}
module M where
class Pretty a where pretty :: a -> String
instance Pretty Char where pretty c = [c]
instance Pretty Bool where pretty = show
instance {-# OVERLAPPABLE #-} Pretty a => Pretty [a] where pretty = concatMap pretty
`;
  const narrowed = async (text: string, main: string) => {
    const files = { 'Main.hs': `{-# LANGUAGE FlexibleInstances #-}\nimport M\n${main}\n` };
    return (await sign(text, { files, options: { narrow: true } })).signatures.map((one) => one.text);
  };

  test('that is incoherent', async () => {
    const text = `${pretty}instance {-# INCOHERENT #-} Pretty String where pretty = show\nrow x = pretty [x]\ncell x = pretty x\n`;
    expect(await narrowed(text, "main = putStrLn (row 'a' ++ cell True)")).toEqual([
      'row :: Pretty a => a -> String',
      'cell :: Bool -> String',
    ]);
  });

  test('by leaving out one that only the user sees', async () => {
    const main = 'instance Pretty [Bool] where pretty = show\nmain = putStrLn (cell [True])';
    expect(await narrowed(`${pretty}cell x = pretty x\n`, main)).toEqual(['cell :: Pretty a => a -> String']);
  });
});

test('only the type that is written brings its pragma', () =>
  expectChange(
    `
        module M (run) where
        import Control.Monad.State
      + add :: Int -> State Int ()
        add n = modify (+ length [n :: Int])
      + addAll :: [Int] -> State Int ()
        addAll = mapM_ add
        run :: State Int ()
        run = addAll [1, 2]
    `,
    { options },
  ));
