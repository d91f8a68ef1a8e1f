import { describe, expect, test } from 'vitest';
import { keyOf } from '../../src/scope/namespace';
import { printType } from '../../src/types/print';
import { named } from '../../src/types/type';
import { candidates, type Limits } from '../../src/wording/candidates';
import { evidenceFor, written } from '../support/in-memory';
import { fc } from '../support/property';

const TREES = ['data Tree a = Leaf', 'type Forest = Tree Int'];
const NO_LIMITS: Limits = { barred: new Set(), keepsShape: false };
const barring = (name: string) => ({ barred: new Set([keyOf(named(name))]) });

async function wordings(
  lines: string[],
  type: string,
  limits: Partial<Limits> = {},
  sameSpelling?: string[][],
) {
  const { printed, evidence } = await evidenceFor(lines, type, sameSpelling);
  return candidates(printed, evidence, { ...NO_LIMITS, ...limits }).map(written);
}

test("the best wording comes first, and GHC's own last", async () => {
  expect(await wordings([...TREES, 'f = undefined'], 'Tree Int -> [Char]')).toEqual([
    'Forest -> String',
    'Tree Int -> [Char]',
  ]);
});

test('a type that no synonym fits has one wording', async () => {
  expect(await wordings([...TREES, 'f = undefined'], 'Tree Bool')).toEqual(['Tree Bool']);
});

test('a barred synonym is written out', async () => {
  expect(await wordings([...TREES, 'f = undefined'], 'Forest', barring('Forest'))).toEqual(['Tree Int']);
});

test('a barred name is hidden behind a synonym that nothing else calls for', async () => {
  const lines = ['data Secret = Secret', 'type Token = Secret', 'f = undefined'];
  expect(await wordings(lines, 'Secret')).toEqual(['Secret']);
  expect(await wordings(lines, 'Secret', barring('Secret'))).toEqual(['Token']);
});

test("no synonym swallows an arrow of the user's own", async () => {
  const lines = [...TREES, 'type Prune = Forest -> Bool', 'f = undefined'];
  expect((await wordings(lines, 'Tree Int -> Bool'))[0]).toBe('Prune');
  expect((await wordings(lines, 'Tree Int -> Bool', { keepsShape: true }))[0]).toBe('Forest -> Bool');
});

test('a synonym can take in a constraint', async () => {
  const lines = ['type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s', 'f = undefined'];
  expect((await wordings(lines, 'Functor g => (Int -> g Int) -> Bool -> g Bool'))[0]).toBe('Lens Bool Int');
});

test('places that were one variable share a synonym, unless they call for different ones', async () => {
  const best = async (clause: string) =>
    (
      await wordings(['type Price = Int', 'type Count = Int', clause], 'Int -> Int -> ()', {}, [['p', 'ap']])
    )[0];
  expect(await best('f price x = ()')).toBe('Price -> Price -> ()');
  expect(await best('f price count = ()')).toBe('Int -> Int -> ()');
});

describe('for any type', () => {
  const definitions = [
    ...TREES,
    ...['type Age = Int', 'type Name = String', 'type Pair a = (a, a)', 'type Result = Either Name'],
    ...['type Handler a = a -> IO ()', 'type Flipped a b = Either b a', 'type Grove = [Forest]'],
    ...['g :: Pair Age -> Flipped Bool a -> Result Grove -> Handler Name', 'g = undefined'],
  ];
  const { type } = fc.letrec<{ type: string }>((tie) => ({
    type: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('Int', 'Bool', '[Char]', 'IO ()', 'Tree Int', 'a', 'Age', 'Name', 'Forest', 'FilePath'),
      fc
        .tuple(fc.constantFrom('[#]', 'Pair #', 'Tree #', 'Handler #', 'Result #'), tie('type'))
        .map(([form, inner]) => form.replace('#', `(${inner})`)),
      fc
        .tuple(fc.constantFrom('# -> #', '(#, #)', 'Either # #', 'Flipped # #'), tie('type'), tie('type'))
        .map(([form, left, right]) => form.replace('#', `(${left})`).replace('#', `(${right})`)),
    ),
  }));
  const clause = fc.constantFrom(
    'f = undefined',
    'f age name = undefined',
    'getName = g',
    'f x = readFile x',
  );

  test('every candidate expands to the same type', () =>
    fc.assert(
      fc.asyncProperty(type, clause, fc.boolean(), async (inferred, last, keepsShape) => {
        const { printed, evidence } = await evidenceFor([...definitions, last], inferred);
        const all = candidates(printed, evidence, { ...NO_LIMITS, keepsShape });
        const expanded = all.map((one) => printType(evidence.synonymTable.expand(one)));
        expect(new Set(expanded)).toEqual(new Set([printType(evidence.plain)]));
      }),
    ));

  test('no candidate has a barred synonym, and none is offered twice', () =>
    fc.assert(
      fc.asyncProperty(type, fc.constantFrom('Forest', 'Pair', 'Name'), async (inferred, name) => {
        const all = await wordings(
          [...definitions, 'f = g'],
          `${inferred} -> Pair (Forest, Name)`,
          barring(name),
        );
        expect(all.length).toBeGreaterThan(0);
        expect(all.join()).not.toContain(name);
        expect(all).toEqual([...new Set(all)]);
      }),
    ));
});
