import { test } from 'vitest';
import { expectChange } from '../../support/core';

const update = true;

test("keeps the author's names, synonyms and concrete types", () =>
  expectChange(
    `
        module M where
        type Price = Double
        type Name = [Char]
        type Rule = Price -> Bool
      - known :: Eq key => key -> [(key, value)] -> [Char]
      + known :: (Eq key, Show value) => key -> [(key, value)] -> [Char]
        known k table = show (lookup k table)
      - mean :: [Price] -> Price
      + mean :: [Price] -> Maybe Price
        mean ps = if null ps then Nothing else Just (sum ps / 2)
      - largest :: Int -> Int
      + largest :: [Int] -> Int
        largest xs = head (reverse xs)
      - only :: [Name] -> Name
      + only :: Name -> Name
        only name = 'x' : name
      - entry :: Name -> (Name, Price)
      + entry :: Name -> (Name, Bool, Price)
        entry name = (name, True, 1)
      - below :: Rule
      + below :: Price -> Rule
        below limit price = price < limit
      - cheap :: Maybe Rule
      + cheap :: Rule
        cheap price = price < 1
      - free :: Name -> Maybe Price
      + free :: Name -> Price
        free _ = 0
      - rate :: Int
      + rate :: Double
        rate = 1.5
      - fewer :: Name -> Bool -> Price -> Price
      + fewer :: Name -> Price -> Price
        fewer name price = if name == "" then 0 else price
      + user :: Price
        user = fewer "" 1
    `,
    { update },
  ));

test('keeps the layout, and each comment with its argument', () =>
  expectChange(
    `
        module M where
        above ::
      +   Show a =>
      +   Bool ->
          -- | what
          a ->
          -- | the text
          String
        above b x = if b then show x else ""
        below ::
      -   Int -> -- ^ gone
          Bool -> -- ^ stays
          Bool
        below b = not b
        leading :: Int    -- ^ width
      +         -> Bool
      -         -> Char   -- ^ filler
      +         -> String -- ^ filler
                -> String -- ^ result
        leading n b filler = if b then take n ('c' : filler) else ""
        swapped
      -   :: Int  -- ^ times
      -   -> Bool -- ^ whether
      +   :: Bool -- ^ whether
      +   -> Int  -- ^ times
          -> String
        swapped b n = if b then replicate n 'c' else ""
        area ::
      +   Int ->
          Int -> -- ^ the height
          Int
        area width height = width * height
        listed
          :: ( Eq a
             , Num a
      +      , Show a
             )
          => a -> String
        listed x = show (x == 1) ++ show x
    `,
    { update },
  ));

test('keeps a forall in its order, and updates signatures that the bodies cannot do without', () =>
  expectChange(
    `
        {-# LANGUAGE GADTs, RankNTypes, ScopedTypeVariables #-}
        module M where
      - tag :: forall b a. a -> b -> (String, b)
      + tag :: forall b a. Show a => a -> b -> (String, b)
        tag x y = (show x, y :: b)
      - extra :: forall y x. x -> y -> y
      + extra :: forall y x a. x -> y -> [a] -> (y, [a])
        extra _ y zs = (y :: y, reverse zs)
      - both :: (forall x. x -> x) -> (Int, Bool)
      + both :: (forall x. x -> x) -> Char -> (Char, Bool)
        both f c = (f (max c 'c'), f True)
        data Term a where
          Number :: Int -> Term Int
          Other :: a -> Term a
      - shown :: Term a -> String
      + shown :: Show a => Term a -> String
        shown (Number n) = show n
        shown (Other x) = show x
        data Nest a = Flat a | Deep (Nest (a, a))
      - inner :: Nest a -> String
      + inner :: Show a => Nest a -> String
        inner (Flat x) = show x
        inner (Deep nest) = inner nest
    `,
    { update },
  ));

test('updates local signatures, alone or with the one around them', () =>
  expectChange(
    `
        {-# LANGUAGE Haskell2010 #-}
      + {-# LANGUAGE ScopedTypeVariables #-}
        module M where
        factorial :: Int -> Int
        factorial n = go n 1
          where
      -     go :: Int -> Int
      +     go :: Int -> Int -> Int
            go 0 acc = acc
            go k acc = go (k - 1) (acc * k)
      - total :: [Word] -> Word
      + total :: Bool -> [Word] -> Word
        total b ws = go b ws
          where
            start :: Word
            start = 0
      -     go :: [Word] -> Word
      +     go :: Bool -> [Word] -> Word
            go twice = foldr (\\w acc -> if twice then w + w + acc else w + acc) start
      - pair :: item -> (item, Bool)
      + pair :: forall item. item -> (item, Bool)
        pair x = with True
          where
      -     with :: Bool -> Bool
      +     with :: Bool -> (item, Bool)
            with b = (x, b)
        data T = T
        instance Show T where
          show _ = name
            where
      -       name :: Char
      +       name :: String
              name = "T"
    `,
    { update },
  ));

test('names that all get one type go on sharing a signature', () =>
  expectChange(
    `
        module M where
      - width, height :: Int
      + width, height :: Double
        width = 1.5
        height = 2.5
      - isEven, isOdd :: Int -> Int
      + isEven, isOdd :: Int -> Bool
        isEven n = n == 0 || isOdd (n - 1)
        isOdd n = n /= 0 && isEven (n - 1)
    `,
    { update },
  ));

test('fills wildcards of any kind', () =>
  expectChange(
    `
        module M where
      - hello :: _ ()
      + hello :: IO ()
        hello = putStrLn "hello"
      - letters :: _ Char -> _ _ [Char]
      + letters :: [Char] -> Either Bool [Char]
        letters cs = if null cs then Left True else Right cs
    `,
    { update },
  ));

test('wraps a line that has become too long, like a new one', () =>
  expectChange(
    `
        module M where
      - labelled :: String -> a -> String
      + labelled ::
      +   Show a =>
      +   String ->
      +   a ->
      +   String
        labelled name x = name ++ show x
    `,
    { update, options: { width: 40 } },
  ));
