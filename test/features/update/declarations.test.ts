import { expect, test } from 'vitest';
import { expectChange, expectUpdates } from '../../support/core';

const update = true;

test("an instance method's signature follows its type", () =>
  expectChange(
    `
        {-# LANGUAGE InstanceSigs #-}
        module M where
        data Result e a = Failed e | Done a
        instance Foldable (Result e) where
      -   foldMap :: Monoid m => (a -> m) -> Result a -> m
      +   foldMap :: Monoid m => (a -> m) -> Result e a -> m
          foldMap f (Done a) = f a
          foldMap _ _ = mempty
    `,
    { update },
  ));

test("a pattern synonym's signature follows its constructor", () =>
  expectChange(
    `
        {-# LANGUAGE PatternSynonyms #-}
        module M where
        data Point = Point Double Double
      - pattern OnAxis :: Int -> Point
      + pattern OnAxis :: Double -> Point
        pattern OnAxis x = Point x 0
      - pattern At :: Double -> Point
      + pattern At :: Double -> Double -> Point
        pattern At x y = Point x y
    `,
    { update },
  ));

test('a signature takes the new name of the binding right below it', () =>
  expectChange(
    `
        module M where
        -- | Whether there is anything to do.
      - hasWork :: [FilePath] -> Bool
      + isBusy :: [FilePath] -> Bool
        isBusy files = not (null files)
    `,
    { update },
  ));

test('an import list follows a type that was renamed', () =>
  expectUpdates({
    'Use.hs': `
        module Use where
      - import Types (Config, verbose)
      + import Types (Settings, verbose)
      - isQuiet :: Config -> Bool
      + isQuiet :: Settings -> Bool
        isQuiet = not . verbose
    `,
    'Types.hs': `
      module Types where
      newtype Settings = Settings {verbose :: Bool}
    `,
  }));

test('a variable that is gone takes its constraints along', () =>
  expectChange(
    `
        module M where
        newtype Stack = Stack [Int]
      - top :: Show a => Stack a -> String
      + top :: Stack -> String
        top (Stack xs) = show (take 1 xs)
    `,
    { update },
  ));

test('a variable that the body names gets its forall', () =>
  expectChange(
    `
        {-# LANGUAGE ScopedTypeVariables #-}
        module M where
      - twice :: (a -> a) -> a -> a
      + twice :: forall a. (a -> a) -> a -> a
        twice f x = f once
          where
            once :: a
            once = f x
    `,
    { update },
  ));

test("an update is worded with the project's synonyms for constraints and optics", () =>
  expectChange(
    `
        {-# LANGUAGE ConstraintKinds, RankNTypes #-}
        module M where
        type Key k = (Ord k, Show k)
        type Lens' s a = forall f. Functor f => (a -> f a) -> s -> f s
        type Traversal' s a = forall f. Applicative f => (a -> f a) -> s -> f s
        least :: Key k => [k] -> String
        least = show . minimum
      - summary :: [k] -> String
      + summary :: Key k => [k] -> String
        summary keys = "from " ++ least keys
        newtype Team = Team [String]
        members :: Lens' Team [String]
        members f (Team names) = Team <$> f names
      - member :: Lens' Team String
      + member :: Traversal' Team String
        member = members . traverse
    `,
    { update },
  ));

test('the report shows an instance as it is written', async () => {
  const { signatures } = await expectChange(
    `
        module M where
        newtype Box a = Box a
      - instance Eq (Box a) where
      + instance Eq a => Eq (Box a) where
          Box x == Box y = x == y
    `,
    { update },
  );
  expect(signatures).toMatchObject([
    { text: 'instance Eq a => Eq (Box a)', previous: 'instance Eq (Box a)' },
  ]);
});

test('the constructors that a module uses tell which type was renamed', () =>
  expectUpdates({
    'Pretty.hs': `
        module Pretty where
      - import Syntax (Expr (..))
      + import Syntax (Term (..))
      - pretty :: Expr -> String
      + pretty :: Term -> String
        pretty (Var s) = s
    `,
    'Syntax.hs': `
      module Syntax where
      data Kind = Star
      newtype Term = Var String
    `,
  }));

test('a type that a broken module fails to export is not taken for renamed', () =>
  expectUpdates({
    'Cell.hs': `
        module Cell where
      - cell :: a -> String
      + cell :: Show a => a -> String
        cell x = show x
    `,
    'Row.hs': `
      module Row where
      import Cell
      import Types (Row (..))
      row :: Row -> String
      row (Row n) = cell n
    `,
    'Types.hs': `
      module Types where
      data Row = Row Missing
      data Column = Column Int
    `,
  }));

test('a renamed type keeps the words around it', () =>
  expectChange(
    `
        module M where
        newtype Decoder a = Decoder a
        type Distance = Int
        type Table = Decoder Int
        literals, lengths :: Table
        literals = Decoder 0
        lengths = Decoder 1
      - distance :: Table -> Parser Distance
      + distance :: Table -> Decoder Distance
        distance (Decoder n) = Decoder (n + 1)
    `,
    { update },
  ));
