import { test } from 'vitest';
import { expectChange } from '../../support/core';

const update = true;

test('replaces a stale signature in its place, and no correct one', () =>
  expectChange(
    `
        module M where
        -- | Stays.
      - both   :: Bool -> Bool -- stays too
      + both   :: Bool -> Bool -> Bool -- stays too
        narrow :: Int -> Int
        narrow n = n
        both p q = p && q
    `,
    { update },
  ));

test('replaces nothing unless asked', () =>
  expectChange(`
    module M where
    both :: Bool -> Bool
    both p q = p && q
    pair :: _
    pair = ((), ())
  `));

test('keeps the comments inside a signature', () =>
  expectChange(
    `
        module M where
        pick ::
          -- | which
          Bool ->
      -   Int -> -- ^ when true
      +   Char -> -- ^ when true
      -   Int
      +   Char ->
      +   String
        pick b x y = if b then [x, 'c'] else [y]
    `,
    { update },
  ));

test('takes stale names out of a shared signature', () =>
  expectChange(
    `
        module M where
      - a, b, c :: Int
      + c :: Int
      + a :: Char
        a = 'a'
      + b :: ()
        b = ()
        c = 1
      - d, e :: Int
      + e :: Bool
      + d :: ()
        d = ()
        e = True
    `,
    { update },
  ));

test('leaves a signature whose new type would break its users', () =>
  expectChange(
    `
      module M where
      size :: Int
      size = 'x'
      double :: Int
      double = size + size
    `,
    { update, skips: { size: 'breaks-users' } },
  ));

test('does not blame a user that is right once what it uses is updated', () =>
  expectChange(
    `
        module M where
        user :: Int -> Int
        user n = second True n
      - second :: Bool -> Bool
      + second :: Bool -> Int -> Int
        second _ y = y
    `,
    { update },
  ));

test('leaves a body that fits no type', () =>
  expectChange(
    `
      module M where
      f :: Int
      f = not 'x'
    `,
    { update, skips: { f: 'has-error' } },
  ));

test('keeps a call stack', () =>
  expectChange(
    `
        module M where
        import GHC.Stack
      - check :: HasCallStack => Bool -> Int
      + check :: HasCallStack => Bool -> ()
        check b = if b then () else error "no"
    `,
    { update },
  ));

test('fills wildcards, keeping what the user wrote', () =>
  expectChange(
    `
        {-# LANGUAGE NamedWildCards, RankNTypes #-}
        module M where
      - import Data.IORef (newIORef)
      + import Data.IORef (IORef, newIORef)
      - cell :: item -> IO _
      + cell :: item -> IO (IORef item)
        cell = newIORef
      - label :: (Ord key, _) => key -> _ -> Maybe _
      + label :: (Ord key, Show key) => key -> a -> Maybe (String, a)
        label k v = Just (show k, v)
      - none :: _ => _t -> _t
      + none :: Bool -> Bool
        none b = not b
      - scoped :: forall x. x -> _ -> x
      + scoped :: forall x a. x -> a -> x
        scoped x _ = x
    `,
    { update },
  ));

test('a filled local and a new one share one forall', () =>
  expectChange(
    `
        {-# LANGUAGE ScopedTypeVariables #-}
        module M where
      - f :: a -> [a]
      + f :: forall a. a -> [a]
        f x = one ++ two
          where
      -     one :: _
      +     one :: [a]
            one = [x]
      +     two :: [a]
            two = [x, x]
    `,
    { update, options: { local: true } },
  ));

test('fills the wildcards of a local signature', () =>
  expectChange(
    `
        module M where
        f :: Int
        f = go 1
          where
      -     go :: Int -> _
      +     go :: Int -> Int
            go n = n
    `,
    { update },
  ));

test('a broken user does not hold back the recursive pair that it uses', () =>
  expectChange(
    `
      module M where
    - ping :: Bool
    + ping :: String
      ping = 'i' : pong
    - pong :: Bool
    + pong :: String
      pong = 'o' : ping
      user :: Bool
      user = nope ping
    `,
    { update: true, skips: { user: 'has-error' } },
  ));
