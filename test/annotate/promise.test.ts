import { expect, test } from 'vitest';
import { sign } from '../support/core';

test('a signature is not blamed for the first wording of one that it uses', async () => {
  const shape = `{-# LANGUAGE KindSignatures #-}
module Shape where
import Data.Kind
import Data.Proxy
anyShape = Proxy :: Proxy (f :: Type -> Type)
measure p = const True (p :: Proxy Maybe)
`;
  const text = `{-# LANGUAGE ExplicitForAll, KindSignatures #-}
module M where
import Shape
area = measure shape
shape = anyShape
`;
  const { signatures } = await sign(text, { files: { 'Shape.hs': shape } });
  expect(signatures.map(({ name }) => name)).toEqual(['area', 'shape']);
});
