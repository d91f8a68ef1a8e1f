import { expect, test } from 'vitest';
import type { Annotation } from '../src/request';
import { summarize } from '../src/summary';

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
