import { test } from 'vitest';
import { expectChange } from '../support/core';

test('constraints fold into the synonyms that they imply, and the others stay', () =>
  expectChange(`
      {-# LANGUAGE ConstraintKinds, FlexibleContexts #-}
      module M where
      import Control.Monad.Reader
      import Control.Monad.State
      type WithLog m = (Monad m, MonadReader String m, MonadIO m)
      type Counts n m = (MonadState n m, MonadIO m)
      type Everything m = (WithLog m, MonadState Bool m)
      say :: WithLog m => String -> m ()
      say s = ask >>= \\prefix -> liftIO (putStrLn (prefix ++ s))
    + tell :: (Show a, WithLog m) => a -> m ()
      tell x = say (show x)
    + both :: (Counts Int m, WithLog m) => m ()
      both = say "" >> put (1 :: Int)
    + nested :: Everything m => Bool -> m ()
      nested b = say "" >> put (not b)
    + less :: MonadIO m => String -> m ()
      less s = liftIO (putStrLn s)
  `));

test("a synonym of the Prelude's classes is written only where the neighbours use it", async () => {
  const source = (neighbour: string, context: string) => `
      {-# LANGUAGE ConstraintKinds #-}
      module M where
      type Key a = (Ord a, Show a)
      ${neighbour}
      label k = show k
    + larger :: ${context} => a -> a -> String
      larger x y = show (max x y)
    + smaller :: Ord a => a -> a -> a
      smaller x y = min x y
  `;
  await expectChange(source('label :: Key a => a -> String', 'Key a'));
  await expectChange(source('label :: Show a => a -> String', '(Ord a, Show a)'));
});

test('a synonym that the neighbours spell out is spelt out', () =>
  expectChange(`
      {-# LANGUAGE ConstraintKinds #-}
      module M where
      class Named a where name :: a -> String
      type Item a = (Named a, Show a)
      label :: (Show a, Named a) => a -> String
      label x = name x ++ show x
    + title :: (Named a, Show a) => a -> String
      title x = label x
  `));

test("another module's synonym is imported in place of its classes", () =>
  expectChange(
    `
      module M where
    - import Items (label)
    + import Items (Item, label)
    + title :: Item a => a -> String
      title x = label x
  `,
    {
      files: {
        'Items.hs': `
          {-# LANGUAGE ConstraintKinds #-}
          module Items where
          class Named a where name :: a -> String
          type Item a = (Named a, Show a)
          label :: Item a => a -> String
          label x = name x ++ show x
        `,
      },
    },
  ));

test('an update folds old constraints into a synonym only if a new one completes it', () =>
  expectChange(
    `
      {-# LANGUAGE ConstraintKinds, FlexibleContexts #-}
      module M where
      import Control.Monad.Reader
      type WithLog m = (MonadReader String m, MonadIO m)
      say, warn :: WithLog m => String -> m ()
      say s = ask >>= \\prefix -> liftIO (putStrLn (prefix ++ s))
      warn = say
    - tell :: (Show item, MonadIO n) => item -> n ()
    + tell :: (Show item, WithLog n) => item -> n ()
      tell x = say (show x)
    - double :: Monad m => Int -> m Int
    + double :: WithLog m => Int -> m Int
      double n = say "double" >> pure (2 * n)
    - own :: (MonadIO m, MonadReader String m) => a -> m ()
    + own :: (MonadIO m, MonadReader String m, Show a) => a -> m ()
      own x = say (show x)
  `,
    { update: true },
  ));
