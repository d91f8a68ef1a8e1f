import { expect, test } from 'vitest';
import { evidenceFor } from '../../support/in-memory';

const AROUND = [
  'type Age = Int',
  'data Person = Person { years :: Age }',
  'isAdult :: Age -> Bool',
  'isAdult _ = undefined',
];

/** The hints that call the parameter of the last binding an `Age`. */
async function ageHints(...lines: string[]) {
  const { evidence } = await evidenceFor([...AROUND, ...lines], 'Int -> a');
  return evidence.hintsAt('p').filter(({ declaredAs }) => declaredAs?.synonyms[0]?.name.base === 'Age');
}

test.each([
  ['a call', 'f x = isAdult x'],
  ['a binding without parameters', 'f = isAdult'],
  ['a polymorphic function', 'f x = isAdult (id x)'],
  ['a lambda', 'f = \\x -> isAdult x'],
  ['a let', 'f x = let y = x in isAdult y'],
  ['a where', 'f x = go x where go y = isAdult y'],
  ['a guard', 'f x | isAdult x = ()'],
  ['a conditional', 'f x = isAdult (if undefined then 0 else x)'],
  ['a constructor and its pattern', 'f x = case Just x of Just y -> isAdult y'],
  ['a tuple', 'f x = case ((), x) of (_, y) -> isAdult y'],
  ['a list comprehension', 'f x = [isAdult y | y <- [x]]'],
  ['a do block', 'f x = do { y <- Just x; Just (isAdult y) }'],
  ['a record field', 'f x = Person { years = x }'],
  ['an annotation', 'f x = (x :: Age)'],
])('a value is followed through %s', async (_, clause) => {
  expect(await ageHints(clause)).toContainEqual(
    expect.objectContaining({ isDerived: false, isInCaller: false }),
  );
});

test.each([
  ['another parameter', 'f x y = isAdult y'],
  ['a variable that shadows it', 'f x = \\x -> isAdult x'],
  ['the other half of a tuple', 'f x = case (x, 0) of (_, y) -> isAdult y'],
  ['another use of the same function', 'f x = (id x, isAdult (id 0))'],
])('a value is not confused with %s', async (_, clause) => {
  expect(await ageHints(clause)).toEqual([]);
});

test('a sum is only derived from its operands', async () => {
  expect(await ageHints('f x = isAdult (x + 1)')).toMatchObject([{ isDerived: true }]);
});

test("a caller's argument is a source", async () => {
  expect(await ageHints('g p = f (years p)', 'f x = ()')).toMatchObject([
    { isInCaller: true, isSource: true },
  ]);
});

test('a very long binding is not read', async () => {
  expect(await ageHints(`f x = (isAdult x, [${'0, '.repeat(5000)}0])`)).toEqual([]);
});
