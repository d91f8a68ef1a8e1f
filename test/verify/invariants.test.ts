import { describe, expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';

const local = { options: { local: true } };

describe('the old code parses as before', () => {
  test('a signature does not move a block that opens later on its line', () =>
    expectChange(
      `
        module M where
        fee :: Bool -> Int
        fee member = cost
          where
            base :: Int
      +     cost :: Int
            base = 10; cost = case member of True -> 0; _ -> base
                                               + 5
      + yes :: Bool
      + greet :: IO ()
        yes = True; greet = do print yes
                               print ()
      `,
      local,
    ));

  test('nor does it between braces, where it cannot have a line of its own', () =>
    expectChange(
      `
        module M where
        main :: IO ()
      - main = let { run = do print ()
      + main = let { run :: IO ();
      +              run = do print ()
                              print () } in run
      `,
      local,
    ));

  test('any other edit that would move one is not made', () =>
    expectChange(
      `
        module M where
        twice :: _; twice = do print ()
                               print ()
      `,
      { update: true, skips: { twice: 'changes-meaning' } },
    ));

  test.each([
    [
      'a local signature',
      'show big\n  where\n    same = x\n    big :: Num a => a\n    big = 2 ^ (64 :: Int)',
    ],
    ['an annotation', 'show (2 ^ (64 :: Int) :: Num a => a)\n  where\n    same = x'],
  ])('a new forall does not capture the variable of %s', async (_, body) => {
    const text = `module M where\nf :: (Num a, Show a) => a -> String\nf x = show same ++ ${body}\n`;
    expect(await sign(text, local)).toMatchObject({
      text,
      skipped: [{ name: 'same', reason: 'changes-meaning', message: expect.stringContaining('variable a') }],
    });
  });

  test.each([
    ['a forall that was there', 'g :: forall b. (Num b, Show b) => b -> String\ng _ ='],
    ['an instance', 'data T b = T\ninstance (Num b, Show b) => Show (T b) where\n show _ ='],
  ])('ScopedTypeVariables does not make %s capture one', async (_, start) => {
    const text = `{-# LANGUAGE Haskell2010, ExplicitForAll #-}
module M where
f :: a -> a
f x = same where same = x
${start} show (1 :: Num b => b)
`;
    expect(await sign(text, local)).toMatchObject({
      text,
      skipped: [{ name: 'same', reason: 'changes-meaning' }],
    });
  });
});

describe("no other binding's type changes", () => {
  const pair = ['encode xs = concatMap item (xs :: [Bool])', 'item x = if x == x then show x else encode []'];

  test('one of a recursive pair is skipped, with the name of the other', async () => {
    const text = `module M where\n${pair.join('\n')}\nuse = item (read "True")\n`;
    expect(await sign(text, { selection: { kind: 'names', names: ['encode'] } })).toMatchObject({
      text,
      skipped: [{ reason: 'changes-meaning', message: expect.stringMatching(/item.*together/) }],
    });
    expect((await sign(text)).signatures).toHaveLength(3);
  });

  test('and so is one of a local pair', async () => {
    const text = `module M where\nf :: String\nf = item True\n  where\n    ${pair.join('\n    ')}\n`;
    expect(await sign(text, { selection: { kind: 'local-lines', first: 5, last: 5 } })).toMatchObject({
      text,
      skipped: [{ name: 'encode', reason: 'changes-meaning' }],
    });
  });

  test('another spelling of its type is no change', () =>
    expectChange(
      `
        module M where
        data Cell = Cell
        type Table a = [(Cell, a)]
      + start :: a -> Table a
        start x = [(Cell, x)]
        again x = start x
      `,
      { selection: { kind: 'names', names: ['start'] } },
    ));
});

describe('the module exports the same things', () => {
  const files = {
    'Cls.hs': `{-# LANGUAGE TypeFamilies #-}
module Cls where
import Data.IORef
class Container c where
  type Item c
  items :: c -> [Item c]
`,
  };

  test('an import that would be exported too is not added, and any other is', () =>
    expectChange(
      `
        module M (Container (..), firstOf, cell) where
        import Cls (Container, items)
      - import Data.IORef (newIORef)
      + import Data.IORef (IORef, newIORef)
        firstOf c = take 1 (items c)
      + cell :: IO (IORef ())
        cell = newIORef ()
      `,
      { files, skips: { firstOf: 'changes-meaning' } },
    ));
});
