import { test } from 'vitest';
import { expectChange } from '../../support/core';

const update = true;

test('an effect that gives way to another keeps its result', () =>
  expectChange(
    `
        module M where
        import Control.Monad.Trans.State
      - parse :: String -> Maybe Int
      + parse :: String -> Either String Int
        parse s = if null s then Left s else Right (read s)
      - total :: [String] -> Maybe Int
      + total :: [String] -> Either String Int
        total = fmap sum . traverse parse
      - lenient :: String -> Either String Int
      + lenient :: String -> Maybe Int
        lenient s = Just (read s)
      - next :: IO Int
      + next :: StateT Bool IO Int
        next = StateT (\\on -> readLn >>= \\n -> pure (n, not on))
    `,
    { update },
  ));

test('a container that gives way to another keeps its elements', () =>
  expectChange(
    `
        module M where
        import Data.List.NonEmpty (NonEmpty (..))
        import qualified Data.Map as Map
      - ones :: [Int]
      + ones :: NonEmpty Int
        ones = 1 :| [1]
      - ages :: [(String, Int)]
      + ages :: Map.Map String Int
        ages = Map.fromList [("a", 1)]
      - none :: [(String, Int)]
      + none :: Map.Map String Int
        none = Map.empty
        newtype Table k v = Table [(k, v)]
      - blank :: Map.Map Int Bool
      + blank :: Table Int Bool
        blank = Table []
    `,
    { update },
  ));

test('a type that the body still needs is kept whole inside the new one', () =>
  expectChange(
    `
        module M where
      - load :: FilePath -> [Int]
      + load :: FilePath -> IO [Int]
        load path = read <$> readFile path
      - noted :: Maybe Int -> Maybe Int
      + noted :: Maybe Int -> IO (Maybe Int)
        noted x = putStrLn "" >> pure x
    `,
    { update },
  ));

test('a synonym stays when only its argument changes', () =>
  expectChange(
    `
        {-# LANGUAGE RankNTypes #-}
        module M where
        import Control.Monad.Trans.State
        type Parser = StateT String Maybe
      - item :: Parser Char
      + item :: Parser [Char]
        item = StateT (\\s -> case s of {[] -> Nothing; c : cs -> Just ([c], cs)})
        type Reads a = String -> Maybe (a, String)
      - flag :: Char -> Reads Int
      + flag :: Char -> Reads Bool
        flag c s = Just (c \`elem\` s, s)
        type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s
        data Point = Point Double
      - across :: Lens Point Int
      + across :: Lens Point Double
        across f (Point x) = Point <$> f x
    `,
    { update },
  ));

test('the result of a match on a GADT can gain an effect', () =>
  expectChange(
    `
        {-# LANGUAGE GADTs #-}
        module M where
        data Term a where {Number :: Int -> Term Int; Truth :: Bool -> Term Bool}
      - eval :: Term a -> a
      + eval :: Term a -> Maybe a
        eval (Number n) = Just n
        eval (Truth b) = Just b
    `,
    { update },
  ));

test('a type gives way to another of the same name', () =>
  expectChange(
    `
        module M where
        import qualified Data.ByteString as Strict
        import qualified Data.ByteString.Lazy as Lazy
      - load :: FilePath -> IO Strict.ByteString
      + load :: FilePath -> IO Lazy.ByteString
        load = Lazy.readFile
      - loadAll :: [FilePath] -> IO [Strict.ByteString]
      + loadAll :: [FilePath] -> IO [Lazy.ByteString]
        loadAll = mapM load
    `,
    { update },
  ));

test('a monad stays when a class asks for another parameter of it', () =>
  expectChange(
    `
        module M where
        import Control.Monad.State
      - tick :: State Int ()
      + tick :: State String ()
        tick = modify ('x' :)
    `,
    { update },
  ));
