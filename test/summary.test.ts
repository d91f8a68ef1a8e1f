import { expect, test } from 'vitest';
import { type Annotation, emptyAnnotation, type Skip } from '../src/request';
import { describeChange, describeSkip, leadOf, remainingErrors, summarize } from '../src/summary';

function annotation({ added = 0, updated = 0, imports = 0, pragmas = 0, skipped = 0 }) {
  return {
    signatures: [...Array(added).fill({ kind: 'top-level' }), ...Array(updated).fill({ kind: 'updated' })],
    imports: Array(imports).fill('import A'),
    pragmas: Array(pragmas).fill('GADTs'),
    skipped: Array(skipped).fill({}),
  } as Annotation;
}

test.each([
  [{}, ''],
  [{ added: 1 }, '1 signature added'],
  [{ added: 3, imports: 1, skipped: 1 }, '3 signatures and 1 import added; 1 skipped'],
  [{ added: 1, imports: 2, pragmas: 1 }, '1 signature, 2 imports and 1 pragma added'],
  [{ updated: 2, imports: 1 }, '2 signatures updated; 1 import added'],
])('%j is summed up as "%s"', (counts, expected) => {
  expect(summarize([annotation(counts)])).toBe(expected);
});

test('several files are counted together, here as work still to do', () => {
  const files = [annotation({ added: 1 }), annotation({ added: 1, updated: 1 })];
  expect(summarize(files, true)).toBe('1 signature to update; 2 signatures to add');
});

test.each([
  [{ text: 'a :: ()', isSafe: true }, 'a :: ()'],
  [{ text: 'a :: ()', previous: "a, b'::Int", isSafe: true }, 'a :: () (was Int)'],
  [{ text: '(<::>) ∷ ()', previous: '(<::>) ∷ P (a :: k)', isSafe: true }, '(<::>) ∷ () (was P (a :: k))'],
  [
    { text: 'a :: Maybe Int', previous: 'a :: Int', isSafe: false },
    'a :: Maybe Int (was Int; not safe: only its body asks for this)',
  ],
])('the change %j is described as "%s"', (change, expected) => {
  expect(describeChange(change)).toBe(expected);
});

test('the errors that remain in any file are listed once', () => {
  const [own, shared, far] = ['A.hs', 'B.hs', 'C.hs'].map((path) => ({
    path,
    line: 1,
    column: 1,
    message: '',
  }));
  const otherFiles = [{ path: 'B.hs', text: '', annotation: { ...emptyAnnotation(), errors: [shared!] } }];
  const update = {
    ...emptyAnnotation(),
    errors: [own!],
    errorsElsewhere: [{ ...shared! }, far!],
    otherFiles,
  };
  expect(remainingErrors(emptyAnnotation())).toEqual([]);
  expect(remainingErrors(update)).toEqual([own, shared, far]);
});

test("a skip says how to get past it, if one can, and its lead has none of GHC's text", () => {
  const skip: Skip = { name: 'a', line: 1, column: 1, reason: 'adds-warning', message: 'it warns' };
  expect([describeSkip(skip), describeSkip({ ...skip, signature: 'a :: ()' })]).toEqual([
    'a skipped: it warns',
    'a skipped: it warns\nallow adds-warning to write it anyway: a :: ()',
  ]);
  for (const message of ['it warns:\nGHC says\nmore', 'it warns\nGHC says']) {
    expect(leadOf({ ...skip, message })).toBe('it warns');
  }
});
