import { test } from 'vitest';
import { expectChange } from '../support/core';

test('a signature is not blamed for the first wording of one that it uses', () =>
  expectChange(
    `
      {-# LANGUAGE ExplicitForAll, KindSignatures #-}
      module M where
      import Data.Kind (Type)
      import Data.Proxy (Proxy)
      import Shape
    + area :: Int
      area = measure shape
    + shape :: forall (f :: Type -> Type). Proxy f
      shape = anyShape
    `,
    {
      files: {
        'Shape.hs': [
          '{-# LANGUAGE KindSignatures #-}',
          'module Shape where',
          'import Data.Kind',
          'import Data.Proxy',
          'anyShape = Proxy :: Proxy (f :: Type -> Type)',
          'measure p = const (1 :: Int) (p :: Proxy Maybe)',
        ].join('\n'),
      },
    },
  ));
