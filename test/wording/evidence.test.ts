import { expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';
import { text } from '../support/files';

test('an alias goes on the very values that are declared so, and on no other', () =>
  expectChange(`
      module M where
      type Age = Int
      type Name = String
      data Person = Person { name :: Name, years :: !Age } | Pet Name
      greet :: Name -> String
      greet = ("Hello " ++)
      grow :: Age -> () -> ()
      grow = still
    + welcome :: String -> Name -> (String, Int)
      welcome prefix who = (prefix ++ greet who, length prefix)
    + viaHelper :: [Name] -> [String]
      viaHelper = map (fst . welcome "")
    + oldest :: [Person] -> Age
      oldest people = maximum [n | Person { years = n } <- people]
    + label :: Person -> String
      label p = "Dear " ++ name p
    + either' :: Person -> String
      either' (Pet n) = n
      either' p = show (years p)
    + newborn :: Name -> Person
      newborn n = Person { name = reverse "" \`seq\` n, years = 0 }
    + still :: Age -> a -> a
      still n u = replicate n () \`seq\` u
    + sizeOf :: FilePath -> IO Int
      sizeOf file = do
        putStrLn ("reading " ++ file)
        length <$> readFile file
  `));

test("a parameter's name speaks for an alias, and so do the neighbours' parameters of that name", () =>
  expectChange(`
      module M where
      type Width = Int
      type Height = Int
      area :: Width -> Height -> Int
      area w h = w * h
    + rule :: Width -> Int -> String
      rule width gap = replicate width '-' ++ replicate gap ' '
    + column :: Height -> Int -> [String]
      column h x = replicate h (replicate x ' ')
  `));

test("a synonym for a plain type takes evidence about the value, whatever the module's habit", () =>
  expectChange(`
      module M where
      type Point = (Int, Int)
      type Range = (Char, Char)
      origin, unit :: Point
      origin = (0, 0)
      unit = (1, 1)
      swapped :: (Char, Char) -> Range
      swapped (a, b) = (b, a)
    + start :: Point
      start = origin
    + sizes :: String -> (Int, Int)
      sizes s = (length (s ++ ""), 0 :: Int)
    + letters :: (Char, Char)
      letters = ('a', 'z')
    + quoted :: String -> ShowS
      quoted s = showChar '"' . (s ++) . showChar '"'
  `));

test('imported synonyms: partly applied, nested, not yet imported, and for what has no other name', () =>
  expectChange(
    `
      module M where
    - import Plan (satisfy, step, within)
    + import Plan (Parser, Plan, PlanWith, satisfy, step, within)
    + digit :: Parser Char
      digit = satisfy (== '0')
    + morning :: Plan
      morning = step "wake" >> within (step "wash")
    + nested :: PlanWith a -> PlanWith a
      nested plan = within plan
    `,
    {
      files: {
        'Plan.hs': text(`
          {-# LANGUAGE GeneralizedNewtypeDeriving #-}
          module Plan (Parser, Plan, PlanWith, satisfy, step, within) where
          import qualified Text.Parsec as P
          newtype PlanM a r = PlanM (IO r) deriving (Functor, Applicative, Monad)
          type PlanWith a = PlanM a ()
          type Plan = PlanWith ()
          type Parser = P.Parsec String ()
          satisfy :: (Char -> Bool) -> P.Parsec String () Char
          satisfy = P.satisfy
          step :: String -> PlanM () ()
          step = PlanM . putStrLn
          within :: PlanM a () -> PlanM a ()
          within = id
        `),
      },
    },
  ));

test('an alias inside a synonym takes evidence, unless the rest is unmistakable', () =>
  expectChange(`
      module M where
      import Control.Monad.Trans.Reader
      data Header = Header
      type Name = String
      type Scan = ReaderT ([Header], Name) Maybe
      type Tagged = (Header, Name)
    + headers :: Scan [Header]
      headers = ReaderT (\\(hs, s) -> if s == "" then Nothing else Just (Header : hs))
    + counted :: (Header, String)
      counted = (Header, show True)
  `));

test("a synonym for an everyday type follows the neighbours' habit", () =>
  expectChange(`
      module M where
      type Found = Maybe Int
      type Letter = Maybe Char
      search :: [Int] -> Found
      search xs = Just (minimum xs)
      initial :: String -> Maybe Char
      initial s = Just (minimum s)
    + first :: [Int] -> Found
      first xs = Just (length xs + head xs)
    + nothing :: Bool -> Maybe Char
      nothing b = Just (if b then 'y' else 'n')
  `));

test('that nothing uses a synonym yet is no evidence about any value', () =>
  expectChange(`
      module M (Point, corner, main, labels) where
      type Point = (Double, Double)
      type Callback = IO ()
      type Row = [String]
    + corner :: (Double, Double)
      corner = (0 :: Double, 1 :: Double)
    + labels :: [String]
      labels = words "x y"
    + main :: IO ()
      main = print corner
  `));

test("a binding's name may end in a short form of a synonym of its module", () =>
  expectChange(`
      module M where
      type Channel = String
      type LEdge a = (Int, Int, a)
      data Net = Net Channel [LEdge ()]
    + joinChan :: Channel -> Bool
      joinChan c = c /= "#"
    + edge :: a -> LEdge a
      edge x = (0 :: Int, 1 :: Int, x)
    + chanWidth :: String -> Int
      chanWidth c = length ('#' : c)
    + cha :: String
      cha = "cha"
  `));

test("a binding's name says nothing where the synonym fits several places", () =>
  expectChange(`
      module M where
      type Score = Int
      best :: Score
      best = 100
    + isTopScore :: Int -> Int -> Bool
      isTopScore tries n = take tries "ab" == take n "ab" && n >= best
  `));

test('what else a caller does with an argument does not name the parameter', () =>
  expectChange(`
      module M where
      type Age = Int
      isAdult :: Age -> Bool
      isAdult = (>= 18)
    + stars :: Int -> String
      stars n = replicate n '*'
      report :: String -> (Bool, String)
      report line = let n = read line in (isAdult n, stars n)
  `));

test('synonyms with a forall', () =>
  expectChange(`
      {-# LANGUAGE ConstraintKinds, RankNTypes #-}
      module M where
      type Lens s t a b = forall f. Functor f => (a -> f b) -> s -> f t
      type Lens' s a = Lens s s a a
      type Traversal' s a = forall f. Applicative f => (a -> f a) -> s -> f s
      data Pet = Pet String Int
    + age :: Lens' Pet Int
      age f (Pet name n) = Pet name <$> f n
    + first :: Lens (a, b) (c, b) a c
      first f (a, b) = (\\c -> (c, b)) <$> f a
    + each :: Traversal' Pet Char
      each f (Pet name n) = (\`Pet\` n) <$> traverse f name
    + leaky :: Functor f => (f a -> f (f a)) -> f a -> f (f a)
      leaky f s = fmap (\`asTypeOf\` s) (f s) \`asTypeOf\` fmap (const s) s
    + shown :: Show a => a -> String
      shown x = show x
  `));

test('a deprecated synonym is never used, even where GHC has kept it', () =>
  expectChange(
    `
      module M where
      import Old
      type Rows = [[Cell]]
      {-# DEPRECATED Rows "Write it out" #-}
    + row :: [Cell]
      row = cells
    + grid :: [[Cell]]
      grid = [[Cell]]
    `,
    {
      files: {
        'Old.hs':
          'module Old where\ndata Cell = Cell\ntype Cells = [Cell]\n{-# DEPRECATED Cells "gone" #-}\ncells :: Cells\ncells = []\n',
      },
    },
  ));

test('variables, operators and grouping follow the declarations and the neighbours', () =>
  expectChange(`
      {-# LANGUAGE TypeOperators #-}
      module M where
      import Control.Monad.ST
      import Data.Map (Map)
      import qualified Data.Map as Map
      import Data.STRef
      data Job env a = Job env a
      data a :+ b = a :+ b
      data a :> b = a :> b
      infixr 3 :+
      infixr 4 :>
      keys :: Map.Map key a -> [key]
      keys = Map.keys
      both :: (a -> b) -> ((a, a) -> (b, b))
      both f (x, y) = (f x, f y)
    + reset :: STRef s Bool -> ST s ()
      reset cell = writeSTRef cell False
    + idle :: env -> Job env ()
      idle e = Job e ()
    + size :: Map key a -> Int
      size = Map.size
    + routes :: Bool :> Char :+ (() :+ ()) :+ Ordering
      routes = True :> 'c' :+ (() :+ ()) :+ LT
    + inside :: (a -> b) -> (Maybe a -> Maybe b)
      inside f = maybe Nothing (Just . f)
  `));

test('a local is worded from the binding around it', () =>
  expectChange(
    `
      module M where
      type Name = String
      shout :: Name -> String
      shout who = loud ++ again
        where
    +     same :: Name
          same = who
    +     loud :: String
          loud = same ++ "!"
    +     again :: String
          again = "!"
    `,
    { options: { local: true } },
  ));

test('an imported synonym for a list, and one for the unit type, go only on their own values', () =>
  expectChange(
    `
      module M where
      import Markup
      type Tag = ()
      newtype Screen tag a = Screen (IO a)
      beep, bell :: Screen Tag ()
      (beep, bell) = (Screen (pure ()), beep)
    + dropBreaks :: [Span] -> [Span]
      dropBreaks spans = filter (/= Break) spans
    + picture :: AltText -> Block
      picture spans = Image spans
    + quiet :: Screen Tag ()
      quiet = beep
    `,
    {
      files: {
        'Markup.hs':
          'module Markup where\ndata Span = Break deriving Eq\ntype AltText = [Span]\ndata Block = Image AltText\n',
      },
    },
  ));

test('values are followed through the composition of a category', () =>
  expectChange(`
      module M where
      import Control.Category
      import Prelude hiding (id, (.))
      parent :: FilePath -> FilePath
      parent = reverse
    + grandparent :: FilePath -> FilePath
      grandparent = parent . parent
  `));

test('what is known of an import lasts only until its file changes', async () => {
  const library = (name: string) => ({
    files: { 'Lib.hs': `module Lib where\ndata Cell = Cell\ntype ${name} = IO Cell\n` },
  });
  const module = 'module M where\nimport Lib\nrow = Cell <$ getLine\n';
  expect((await sign(module, library('Row'))).text).toContain('row :: Row');
  expect((await sign(module, library('Line'))).text).toContain('row :: Line');
});
