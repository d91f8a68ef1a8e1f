import { expect, test } from 'vitest';
import { expectChange, sign } from '../support/core';

const options = { methods: true };

test("writes the class's type at the instance, and captures none of its variables", async () => {
  const { signatures } = await expectChange(
    `
        {-# LANGUAGE Haskell2010 #-}
      + {-# LANGUAGE InstanceSigs #-}
        module M where
        data Pair a b = Pair a b
        class Keyed f where
          rekey :: Ord key => (old -> key) -> f old -> f key
          rekey _ = undefined
        instance Keyed [] where
      +   rekey :: Ord key => (old -> key) -> [old] -> [key]
          rekey = map
        instance Functor (Pair a) where
      +   fmap :: (b -> c) -> Pair a b -> Pair a c
          fmap f (Pair x y) = Pair x (f y)
        instance (Eq l, Eq r) => Eq (Pair l r) where
      +   (==) :: Pair l r -> Pair l r -> Bool
          Pair a b == Pair c d = a == c && b == d
      - instance Show (Pair l r) where { show _ = "" }
      + instance Show (Pair l r) where { show :: Pair l r -> String; show _ = "" }
    `,
    { options },
  );
  expect(signatures.map(({ kind }) => kind)).toEqual(['method', 'method', 'method', 'method']);
});

test("lets a method's locals borrow its variables and the instance's", () =>
  expectChange(
    `
        {-# LANGUAGE Haskell2010 #-}
      + {-# LANGUAGE InstanceSigs #-}
      + {-# LANGUAGE ScopedTypeVariables #-}
        module M where
        data Pair e a = Pair e a
        instance Functor (Pair e) where
      +   fmap :: forall a b. (a -> b) -> Pair e a -> Pair e b
          fmap f (Pair x y) = Pair same new
            where
      +       same :: e
              same = x
      +       new :: b
              new = f y
    `,
    { options: { methods: true, local: true } },
  ));

test('signs the branch that the preprocessor keeps, and a method whose body is unfinished', () =>
  expectChange(
    `
        {-# LANGUAGE CPP, InstanceSigs #-}
        module M where
        data T = T
        instance Show T where
        #if 0
          show _ = "old"
        #else
      +   show :: T -> String
          show _ = "new"
        #endif
        instance Eq T where
      +   (==) :: T -> T -> Bool
          _ == _ = _todo
    `,
    { options },
  ));

test('without the option, signs only the methods that are pointed at', async () => {
  const text = [
    'module M where',
    'data T = T',
    'instance Eq T where',
    '  _ == _ = True',
    '  -- | Never.',
    '  _ /= _ = False',
    'yes = True\n',
  ].join('\n');
  const signedOn = async (first: number, last = first) =>
    (await sign(text, { selection: { kind: 'lines', first, last } })).signatures.map(({ name }) => name);
  expect(await signedOn(4)).toEqual(['==']);
  expect(await signedOn(5)).toEqual(['/=']);
  expect(await signedOn(3)).toEqual(['==', '/=']);
  expect(await signedOn(1, 7)).toEqual(['yes']);
  expect((await sign(text)).signatures.map(({ name }) => name)).toEqual(['yes']);
});
