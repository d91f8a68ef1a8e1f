import { describe, test } from 'vitest';
import { expectChange } from '../support/core';

test('standard synonyms are used, GHC keeps its own, and no bare alias is guessed', () =>
  expectChange(`
      module M where
      import Data.Ratio ((%))
      type Age = Int
      type Name = String
    + quote :: String -> String
      quote s = '"' : s
    + half :: Rational
      half = 1 % (2 :: Integer)
    + load :: FilePath -> IO String
      load = readFile
    + size :: [a] -> Int
      size xs = length (reverse xs)
  `));

test("a synonym of the module's is used where it is clearly meant", () =>
  expectChange(`
      module M where
      import Text.Parsec
      import Data.Functor.Identity
      type Parser = Parsec String ()
    + two :: Parser String
      two = count 2 (digit :: ParsecT String () Identity Char)
  `));

test('a synonym with parameters is used only if it says something particular', () =>
  expectChange(`
      module M where
      data Chunk a = Chunk a
      type Chunks a = [Chunk a]
      type Piece a = Chunk a
      type Pair a = (a, a)
    + wrap :: a -> (Chunks a, Chunk a, (a, a))
      wrap x = ([Chunk x], Chunk x, (x, x))
  `));

test('variables are conventional, and constraints follow them', () =>
  expectChange(`
      module M where
    + each :: (Monad m, Traversable t) => (a -> m b) -> t a -> m (t b)
      each f xs = mapM f xs
    + deep :: (Functor f, Functor g) => (a -> b) -> f (g a) -> f (g b)
      deep f = fmap (fmap f)
    + pick :: (Show a, Num b, Ord b) => a -> b -> c -> String
      pick x n _ = if n > 0 then show x else ""
  `));

describe('wrapping', () => {
  const options = { width: 30 };

  test("is ormolu's without evidence", () =>
    expectChange(
      `
          module M where
        + f ::
        +   Show a =>
        +   a ->
        +   (String -> Maybe String ->
        +     b) ->
        +   b
          f x k = k (show x) (Just "")
      `,
      { options },
    ));

  test('follows leading arrows and the indent', () =>
    expectChange(
      `
          module M where
          g
              :: Bool
              -> Bool
          g = not
        + f
        +     :: Show a
        +     => a
        +     -> String
        +     -> String
          f x s = show x ++ s
      `,
      { options },
    ));

  test('follows arrows lined up under the colons', () =>
    expectChange(
      `
          module M where
          g :: Bool
            -> Bool
          g = not
        + long :: Show a
        +      => a
        +      -> String
        +      -> String
          long x s = show x ++ s
      `,
      { options },
    ));
});

test('Unicode syntax is followed where the file uses it, not where it is merely on', async () => {
  await expectChange(`
      {-# LANGUAGE UnicodeSyntax #-}
      module M where
      g ∷ Bool → Bool
      g = not
    + f ∷ Show a ⇒ a → String
      f x = show x
  `);
  await expectChange(`
      {-# LANGUAGE UnicodeSyntax #-}
      module M where
    + f :: a -> a
      f x = x
  `);
});

test('a transformer over Identity goes by its own synonym', () =>
  expectChange(`
      module M where
    - import Control.Monad.Trans.Except (runExcept)
    + import Control.Monad.Trans.Except (Except, runExcept)
      import qualified Control.Monad.Trans.Reader as R
      import Control.Monad.Trans.State
    + tick :: State Int ()
      tick = modify (+ 1)
    + ticked :: Int
      ticked = execState tick (length "")
    + flag :: R.Reader Bool Bool
      flag = R.asks not
    + flagged :: Bool
      flagged = R.runReader flag True
    + done :: Except () ()
      done = pure ()
    + outcome :: Either () ()
      outcome = runExcept done :: Either () ()
  `));

test('a synonym from an internal module gives way to its meaning', () =>
  expectChange(
    `
      module M where
      import Shop
    + stock :: [Item]
      stock = items
    `,
    {
      files: {
        'Shop.hs': 'module Shop (Item, items) where\nimport Shop.Internal\n',
        'Shop/Internal.hs':
          'module Shop.Internal where\ndata Item\ntype Items = [Item]\nitems :: Items\nitems = []\n',
      },
    },
  ));
