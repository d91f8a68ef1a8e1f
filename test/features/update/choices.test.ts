import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { choicesFor } from '../../../src/features/update/solver/choices';
import { demandsOf } from '../../../src/features/update/solver/demands';
import { BLANK_BODY, withOpenContext } from '../../../src/features/update/partial-signatures';
import { costOf } from '../../../src/features/update/review/slips';
import { functionTypeOf } from '../../../src/types/function-type';
import { parseType } from '../../../src/types/parse';
import { printType } from '../../../src/types/print';
import { bodyOf } from '../../../src/types/tidy';

const valuesOf = (use) => new Map(Object.entries(use).map(([name, type]) => [name, parseType(type)]));

/** The bodies of the partial signatures that the solver would try, in order. */
function choices(old, general, uses = [], isHelper = false) {
  const signature = { old: functionTypeOf(parseType(old)), kind: 'top-level' };
  const inferred = {
    signature,
    moduleName: 'M',
    general: parseType(general),
    probe: withOpenContext(signature, BLANK_BODY),
    isHelper,
    clues: { normalise: (type) => type, resembles: () => false },
  };
  return choicesFor(inferred, uses.map(valuesOf)).map(({ partial }) => printType(bodyOf(partial.type)));
}

describe('the first choice', () => {
  test.for([
    ['keeps what the body allows', 'Int -> Bool', 'Ord a => a -> a -> Bool', [], 'Int -> _ -> Bool'],
    ['keeps a constrained result', 'Read b => a -> b', 'Read c => Text -> c', [], '_ -> b'],
    ['leaves to GHC what it does not', 'Int -> Bool', 'Char -> Bool', [], '_ -> Bool'],
    [
      'is the monad of the uses',
      'FilePath -> IO Text',
      'MonadReader Env m => FilePath -> m Text',
      [{ m: 'App' }],
      'FilePath -> App Text',
    ],
    [
      'is general where the uses disagree',
      'Text -> IO ()',
      'MonadIO m => Text -> m ()',
      [{ m: 'IO' }, { m: 'App' }],
      'Text -> _ ()',
    ],
    [
      'gives an ignored argument the type that is passed',
      'Text -> Int',
      'a -> Text -> Int',
      [{ a: 'Style' }],
      'Style -> Text -> Int',
    ],
    [
      'is the old type where a use leaves it open',
      'Int -> Int',
      'Num a => a -> a',
      [{ a: '_' }],
      'Int -> Int',
    ],
  ])('%s', ([, old, general, uses, expected]) => {
    expect(choices(old, general, uses)[0]).toBe(expected);
  });

  test('for a helper is general if that needs no constraint, and else the type of its use', () => {
    expect(choices('[Int] -> Int', '[a] -> Int', [{ a: 'Bool' }], true)[0]).toBe('[_] -> Int');
    expect(choices('Int -> Int', 'Num a => a -> a', [{ a: 'Double' }], true)[0]).toBe('Double -> Double');
  });

  test('is the old type whenever that fits the body and the uses', () => {
    const part = fc.constantFrom('Int', 'Bool', '[Char]', 'Maybe Int');
    fc.assert(
      fc.property(fc.array(fc.tuple(part, fc.boolean()), { minLength: 1, maxLength: 4 }), (parts) => {
        const old = parts.map(([type]) => type).join(' -> ');
        const general = parts.map(([type, isOpen], index) => (isOpen ? `a${index}` : type)).join(' -> ');
        const use = parts.flatMap(([type, isOpen], index) => (isOpen ? [[`a${index}`, type]] : []));
        expect(choices(old, general, [Object.fromEntries(use)])[0]).toBe(old);
      }),
      { seed: 1 },
    );
  });
});

test('the last choice leaves the whole type to GHC', () => {
  expect(choices('Int -> Bool', 'Char -> Bool').at(-1)).toBe('_');
});

test('a caller asks its callees only for what its choice or its own uses decide', () => {
  const uses = [valuesOf({ b: 'Bool', c: 'Int' }), valuesOf({ b: 'Bool', c: 'Char' })];
  const demands = demandsOf(parseType('a -> b -> c -> d'), valuesOf({ a: 'Text' }), uses);
  expect([...demands.values()].map((type) => printType(type))).toEqual(['Text', 'Bool', 'c', '_']);
});

test.for([
  ['Int -> Bool', 'Text -> Bool', 1, 1],
  ['Int -> Bool', 'Int -> Maybe Bool', 1, 1],
  ['Int -> [Int]', 'Int -> [[Int]]', 1, 1],
  ['Int -> Bool', 'Text -> Int -> Bool', 2, 1],
  ['Rule', 'Int -> Bool', 1, 1],
  ['[Int] -> Int', 'a -> [Int] -> Int', 1, 2],
  ['Int -> Int', 'Int -> Int -> Int', 1, 2],
  ['Text -> IO ()', 'Text -> IO (IO ())', 1, 3],
  ['[Text] -> IO ()', '[Text] -> [IO ()]', 1, 3],
  ['[Text] -> [Text]', '[Int] -> [Text -> Text]', 1, 3],
  ['a -> [a] -> a', '[a] -> [a] -> [a]', 2, 3],
  ['(a, b) -> (b, a)', '(a, b) -> (a, a)', 1, 3],
  ['Monoid m => Int -> m', 'Int -> Int -> m', 1, 2],
  ['a -> b -> c', 'Int -> Int -> [Int]', 2, 1],
])('a change from %s to %s, with %i parameters, costs %i', ([old, now, parameters, cost]) => {
  expect(costOf({ old: functionTypeOf(parseType(old)), now: parseType(now), parameters }).cost).toBe(cost);
});
