import { test } from 'vitest';
import { expectChange, expectUpdates } from '../../support/core';
import { change } from '../../support/files';

const update = true;

test('a signature that can stay, stays, and names the new monad of what it uses', () =>
  expectChange(
    `
        module M where
        import Control.Monad.Reader
        import Control.Monad.Writer
      - note :: Int -> Writer [String] ()
      + note :: Int -> ReaderT String (Writer [String]) ()
        note n = ask >>= \\prefix -> tell [prefix ++ show n]
      - notes :: [Int] -> Writer [String] ()
      + notes :: [Int] -> ReaderT String (Writer [String]) ()
        notes = mapM_ note
        run :: [String]
        run = execWriter (runReaderT (notes [1]) "#")
    `,
    { update },
  ));

test("an action moves into the application's monad, and not into constraints", () =>
  expectChange(
    `
        module M where
        import Control.Monad.Reader
        type App = ReaderT FilePath IO
      - append :: String -> IO ()
      + append :: String -> App ()
        append line = ask >>= \\file -> liftIO (appendFile file line)
        start :: App ()
        start = append "started"
    `,
    { update },
  ));

test('a helper that is used at two types gets a constraint', () =>
  expectChange(
    `
        module M where
        import Control.Monad.Reader
      - warn :: String -> IO ()
      + warn :: MonadIO m => String -> m ()
        warn s = liftIO (putStrLn s)
        plain :: IO ()
        plain = warn "plain"
        nested :: ReaderT String IO ()
        nested = ask >>= warn
    `,
    { update },
  ));

test('a helper and a constant that still compile follow their one use', () =>
  expectChange(
    `
        {-# LANGUAGE OverloadedStrings #-}
        module M where
        import Data.Text (Text)
        data User = User {name :: Text, quota :: Integer}
      - quoted :: String -> String
      + quoted :: Text -> Text
        quoted s = "'" <> s <> "'"
      - greeting :: User -> String
      + greeting :: User -> Text
        greeting user = quoted (name user)
      - defaultQuota :: Int
      + defaultQuota :: Integer
        defaultQuota = 100
        guest :: User
        guest = User "guest" defaultQuota
    `,
    { update },
  ));

test('an argument that the body ignores has the type that its callers pass', () =>
  expectUpdates({
    'Count.hs': `
        module Count where
        data Mode = Quick | Careful
      - count :: String -> Int
      + count :: Mode -> String -> Int
        count _mode s = length (words s)
    `,
    'Report.hs': `
      module Report where
      import Count
      report :: Int
      report = count Quick "a b" + count Careful "c"
    `,
  }));

test('a signature with a type family stays if it fits once the others are updated', () =>
  expectChange(
    `
        {-# LANGUAGE TypeFamilies #-}
        module M where
        data Query a rest
        data Page
        type family Handler api where
          Handler (Query a rest) = a -> Handler rest
          Handler Page = IO String
        site :: Handler (Query Int Page)
        site = page
      - page :: IO String
      + page :: Int -> IO String
        page n = pure (replicate n '.')
    `,
    { update },
  ));

test('only the uses can say what the type of an overloaded body is', () =>
  expectChange(
    `
        module M where
        import Data.Sequence (Seq, index)
        import GHC.Exts (fromList)
      - flags :: Int -> [Bool]
      + flags :: Int -> Seq Bool
        flags n = odd <$> fromList [0 .. n]
        first :: Bool
        first = flags 3 \`index\` 0
    `,
    { update },
  ));

test('an unsigned alias on the way is signed with the rest, in an importer too', () =>
  expectUpdates({
    'Low.hs': `
        module Low where
      - same :: a -> a -> Bool
      + same :: Eq a => a -> a -> Bool
        same x y = x == y
    `,
    'Top.hs': `
        module Top where
        import Low
      + equal :: Eq a => a -> a -> Bool
        equal = same
    `,
  }));

test('recursion through a signed binding is no obstacle', () =>
  expectChange(
    `
        module M where
        data Tree = Node String [Tree]
      - draw :: Tree -> [String]
      + draw :: Int -> Tree -> [String]
        draw depth (Node s trees) = (replicate depth ' ' ++ s) : forest trees
        forest :: [Tree] -> [String]
        forest = concatMap (draw 2)
    `,
    { update },
  ));

test('no caller changes on account of a callee that was skipped, however far below', () =>
  expectChange(
    `
      module M where
      flipped :: (a, b) -> (b, a)
      flipped (x, _) = (x, x)
      middle :: Int -> (Int, Int)
      middle n = flipped (n, n)
      top :: (Int, Int)
      top = middle 1
    `,
    { update, skips: { flipped: 'likely-bug' } },
  ));

test('the old type fills what a literal in a use leaves open', () =>
  expectChange(
    `
        module M where
        import Control.Monad.State
      - tick :: State Int ()
      + tick :: StateT Int IO ()
        tick = modify (+ 1) >> liftIO (putStrLn "tick")
        main :: IO ()
        main = evalStateT tick 0
    `,
    { update },
  ));

test('a helper follows the new type that reaches it through an unchanged caller', () =>
  expectChange(
    `
        module M where
        newtype Item = Item {price :: Double}
      - prices :: [Item] -> [Int]
      + prices :: [Item] -> [Double]
        prices = map price
      - euros :: Int -> String
      + euros :: Double -> String
        euros n = show n ++ " EUR"
        receipt :: [Item] -> [String]
        receipt = map euros . prices
    `,
    { update },
  ));

test('a use gives its type to an evaluator that calls itself at other types', () =>
  expectChange(
    `
        {-# LANGUAGE GADTs #-}
        module M where
        data Term a where
          Flag :: Bool -> Term Bool
          Count :: Int -> Term Int
          If :: Term Bool -> Term a -> Term a -> Term a
      - eval :: Term a -> a
      + eval :: Term a -> Either String a
        eval (Flag b) = Right b
        eval (Count n) = Right n
        eval (If c t e) = eval c >>= \\b -> eval (if b then t else e)
        run :: Term a -> Either String a
        run = eval
    `,
    { update },
  ));

test('a helper is told from one of the same name that it wraps', () =>
  expectUpdates({
    'Page.hs': `
        module Page where
        import qualified Fancy
        import qualified Plain
      - page :: String -> String
      + page :: Bool -> String -> String
        page True = Fancy.render
        page False = Plain.render
    `,
    'Fancy.hs': `
      module Fancy (render) where
      import qualified Plain
      render :: String -> String
      render = Plain.render . reverse
    `,
    'Plain.hs': `
      module Plain (render) where
      render :: String -> String
      render = unwords . words
    `,
  }));

const STACK = `
    module Stack where
    import Control.Monad.State
  - pop :: State [Int] Int
  + pop :: StateT [Int] Maybe Int
    pop = get >>= \\s -> if null s then mzero else put (tail s) >> pure (head s)
  - push :: Int -> State [Int] ()
  + push :: Int -> StateT [Int] Maybe ()
    push x = modify (x :)
`;
const OPERATIONS = `
    module Operations where
    import Control.Monad.State
    import Stack
  - add :: State [Int] ()
  + add :: StateT [Int] Maybe ()
    add = ((+) <$> pop <*> pop) >>= push
`;
const RUN = `
  module Run where
  import Control.Monad.State
  import Operations
  run :: [Int] -> Maybe [Int]
  run = execStateT add
`;

test('a use two modules away decides the monad of a chain and of its helper', () =>
  expectUpdates({ 'Stack.hs': STACK, 'Operations.hs': OPERATIONS, 'Run.hs': RUN }));

test('a caller is not changed to suit a stale signature in a module that it imports', () =>
  expectChange(RUN, {
    update,
    name: 'Run.hs',
    files: { 'Stack.hs': change(STACK).before, 'Operations.hs': change(OPERATIONS).before },
    skips: { run: 'leans-on-error' },
  }));

test('the default of an unsigned constant does not decide a type', () =>
  expectChange(
    `
        module M where
      + limit :: Int
        limit = 10
      - area :: Int -> Int
      + area :: Int -> Int -> Int
        area w h = limit * w * h
    `,
    { update },
  ));

test('a general caller is not narrowed to suit an action that is too narrow', () =>
  expectChange(
    `
      module M where
      import Control.Monad.State
      next :: State Int Int
      next = state (\\n -> (n, n + 1))
      one :: Int
      one = evalState next 1
      label :: Monad m => StateT Int m String
      label = show <$> next
    `,
    { update, skips: { label: 'changes-meaning' } },
  ));

test("a slice that proves too small starts again from the user's own imports", () =>
  expectUpdates(
    {
      'Use.hs': `
        module Use where
        import Util
        flags :: [Bool] -> Int
        flags = size
        numbers :: [Int] -> Int
        numbers = size
      `,
      'Util.hs': `
          module Util where
        - size :: [Int] -> Int
        + size :: [a] -> Int
          size = foldr (const succ) 0
      `,
    },
    { selection: { kind: 'names', names: ['flags'] } },
  ));
