import { test } from 'vitest';
import { expectChange } from '../support/core';

test('a synonym replaces old and new parts together, and old parts outside it keep their spelling', () =>
  expectChange(
    `
      module M where
      import Data.Map (Map)
      import qualified Data.Map as Map
      data Value = Unit
      type Name = String
      type Label = Name
      type Env = Map Name Value
    - start :: Label -> Name -> [Char] -> Map Name Int
    + start :: Label -> Name -> [Char] -> Env
      start a b c = Map.singleton (a ++ b ++ c) Unit
  `,
    { update: true },
  ));

test('an optic becomes another, unless the user wrote out its arrows', () =>
  expectChange(
    `
      {-# LANGUAGE RankNTypes #-}
      module M where
      type Lens' s a = forall f. Functor f => (a -> f a) -> s -> f s
      type Traversal' s a = forall f. Applicative f => (a -> f a) -> s -> f s
      type Nick = String
      newtype Box a = Box (Maybe a)
      content :: Lens' (Box a) (Maybe a)
      content f (Box n) = Box <$> f n
    - nick :: Lens' (Box Nick) Nick
    + nick :: Traversal' (Box Nick) Nick
      nick = content . traverse
    - item :: forall item. Lens' (Box item) item
    + item :: forall item. Traversal' (Box item) item
      item = content . traverse
    - nth :: Int -> Lens' (Box Bool) Bool
    + nth :: Int -> Traversal' (Box Bool) Bool
      nth _ = content . traverse
    - spelt :: Functor f => (a -> f a) -> Box a -> f (Box a)
    + spelt :: Applicative f => (a -> f a) -> Box a -> f (Box a)
      spelt = content . traverse
  `,
    { update: true },
  ));
