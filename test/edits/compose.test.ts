import { expect, test } from 'vitest';
import { editsBetween, followedBy } from '../../src/edits/compose';
import { emptyAnnotation, type Signature, type Skip } from '../../src/request';
import { applyEdits, insertion } from '../../src/syntax/edits';
import { fc } from '../support/property';

test('the edits between two texts turn one into the other', () => {
  const text = fc.array(fc.constantFrom('a\n', 'b\n', 'c\r\n', '\n', 'd')).map((lines) => lines.join(''));
  fc.assert(
    fc.property(
      text,
      text,
      (before, after) => void expect(applyEdits(before, editsBetween(before, after))).toBe(after),
    ),
  );
});

test('two annotations of one binding count as one, with positions in the original text', () => {
  const at = (line: number) => ({ path: 'M.hs', line, column: 1, message: '' });
  const skip = (line: number): Skip => ({
    ...at(line),
    name: 'b',
    reason: 'breaks-users',
    places: [at(line)],
  });
  const signature = (line: number, more: object) =>
    ({ ...at(line), name: 'a', edits: [], ...more }) as unknown as Signature;
  const first = {
    ...emptyAnnotation(),
    edits: [insertion(0, 'a :: Int\n')],
    signatures: [signature(1, { kind: 'top-level' })],
    skipped: [skip(2)],
  };
  const second = {
    ...emptyAnnotation(),
    edits: [{ start: 5, end: 8, text: 'Word' }],
    signatures: [signature(2, { kind: 'updated', previous: 'a :: Int' })],
    skipped: [skip(3)],
  };
  expect(followedBy({ path: 'M.hs', text: 'a = 1\nb = 2\n' }, first, second)).toMatchObject({
    edits: [insertion(0, 'a :: Word\n')],
    signatures: [{ line: 1, kind: 'top-level', previous: undefined, isSafe: true }],
    skipped: [skip(2)],
  });
});
