import { expect, test } from 'vitest';
import { fold, type Rank } from '../../src/wording/fold';
import { synonymsOf, written } from '../support/in-memory';

async function folded(lines: string[], type: string, rank: Rank = () => 0) {
  const { table, plain } = await synonymsOf(...lines);
  const whole = { type: await plain(type), path: '' };
  return written(fold(whole, table.synonymsFor(whole.type), rank));
}

test('the outer synonym is written first, and its arguments are folded too', async () => {
  const lines = ['type Age = Int', 'type Pair a = (a, a)'];
  expect(await folded(lines, '(Int, Int) -> (Int, Bool)')).toBe('Pair Age -> (Age, Bool)');
});

test('a synonym is written only at the places that have a rank', async () => {
  const onlyResult: Rank = ({ path }) => (path === 'a' ? 0 : undefined);
  expect(await folded(['type Age = Int'], 'Int -> Int', onlyResult)).toBe('Int -> Age');
});

test.each(['Age', 'Count'])('the lowest rank wins, here %s', async (name) => {
  const rank: Rank = ({ synonym }) => (synonym.name.base === name ? 1 : 2);
  expect(await folded(['type Age = Int', 'type Count = Int'], 'Int', rank)).toBe(name);
});

test('at equal rank, the synonym that leaves less to write wins', async () => {
  expect(await folded(['type Pair a = (a, a)', 'type Point = (Int, Int)'], '(Int, Int)')).toBe('Point');
});

test('then the one that is defined in terms of the other', async () => {
  expect(await folded(['type Count = Int', 'type Age = Count'], 'Int')).toBe('Age');
});

test("then the module's own", async () => {
  expect(await folded(['type Name = [Char]'], '[Char]')).toBe('Name');
});

test('a synonym for part of an application takes the remaining arguments', async () => {
  expect(await folded(['type Result = Either Int'], 'Either Int Bool')).toBe('Result Bool');
});
