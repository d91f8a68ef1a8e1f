import { describe, expect, test } from 'vitest';
import { expectChange } from '../support/core';

describe('a type that takes an extension even to infer', () => {
  const STORE = 'class Monad m => Store s m where { store :: s -> m () }';

  test.each([
    ['a function', 'keep :: Store Bool m => Bool -> m ()', 'keep b = store (not b)'],
    ['a restricted binding', 'keep :: Store Bool m => Bool -> m ()', 'keep = store . not'],
  ])('%s', (_, signature, binding) =>
    expectChange(`
      {-# LANGUAGE Haskell2010 #-}
    + {-# LANGUAGE FlexibleContexts #-}
      {-# LANGUAGE MultiParamTypeClasses #-}
      module M where
      ${STORE}
    + ${signature}
      ${binding}
    + twice :: Store Bool m => Bool -> m ()
      twice b = keep b >> keep b
    + yes :: Bool
      yes = True
    `),
  );

  test('of a higher rank', () =>
    expectChange(`
      {-# LANGUAGE Haskell2010 #-}
    + {-# LANGUAGE RankNTypes #-}
      module M where
      import Control.Monad.ST
    + run :: (forall s. ST s a) -> a
      run = runST
    `));

  const source = `
      {-# LANGUAGE Haskell2010, MultiParamTypeClasses #-}
      module M where
      ${STORE}
      keep b = store (not b)
    + yes :: Bool
      yes = True
  `;

  test('is skipped once when add_pragmas is off', async () => {
    const setting = { options: { add_pragmas: false }, skips: { keep: 'needs-pragma' } };
    expect((await expectChange(source, setting)).skipped).toHaveLength(1);
  });

  test('brings no pragma to a request for another binding', () =>
    expectChange(source, { selection: { kind: 'names', names: ['yes'] } }));
});
