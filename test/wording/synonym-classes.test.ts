import { expect, test } from 'vitest';
import { classOf, isScalar } from '../../src/wording/synonym-classes';
import { synonymsOf } from '../support/in-memory';

const AROUND = ['data Tree a = Leaf', 'type Forest = Tree Int', 'data Root = Root'];

test.each([
  ['type T = Int', 'plain'],
  ['type T = [Tree Int]', 'plain'],
  ['type T = (Int, Bool)', 'plain'],
  ['type T a = Maybe a', 'plain'],
  ['type T = Maybe Int', 'common'],
  ['type T = IO ()', 'common'],
  ['type T a = a -> IO ()', 'common'],
  ['type T = Tree Bool', 'distinctive'],
  ['type T = Forest', 'distinctive'],
  ['type T = String -> String', 'common'],
  ['type T = IO (Either Int (Maybe Bool))', 'distinctive'],
  ['type T = (Tree Int, Tree Bool)', 'plain'],
  ['type T = (Tree Int, Root)', 'distinctive'],
  ['type T f g = forall a. f a -> g a', 'common'],
  ['type T = forall a. Tree a', 'distinctive'],
  ['type T = forall a. Eq a => a', 'distinctive'],
])('%s is %s', async (definition, expected) => {
  const { synonym } = await synonymsOf(...AROUND, definition);
  expect(classOf(await synonym('T'))).toBe(expected);
});

test("the Prelude's String is standard, and its FilePath is not", async () => {
  const { synonym } = await synonymsOf();
  expect(classOf(await synonym('String'))).toBe('standard');
  expect(classOf(await synonym('FilePath'))).toBe('plain');
});

test.each([
  ['Int', true],
  ['String', true],
  ['[Int]', false],
  ['(Int, Char)', false],
])('a synonym for %s is scalar: %s', async (meaning, expected) => {
  const { synonym } = await synonymsOf(`type T = ${meaning}`);
  expect(isScalar(await synonym('T'))).toBe(expected);
});
