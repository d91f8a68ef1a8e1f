import { expect, test } from 'vitest';
import { editsBetween, followedBy } from '../../src/edits/compose';
import { type Annotation, emptyAnnotation, type Signature, type Skip } from '../../src/request';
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

test('a changed line is one edit', () => {
  expect(editsBetween('a\nb\n', 'x\nb\n')).toEqual([{ start: 0, end: 2, text: 'x\n' }]);
});

const FILE = { path: 'M.hs', text: 'a = 1\nb = 2\n' };
const NEW_LINE = insertion(0, 'a :: Int\n');
const at = (line: number, path = 'M.hs') => ({ path, line, column: 1, message: '' });
const skip = (name: string, line: number): Skip => ({
  ...at(line),
  name,
  reason: 'breaks-users',
  places: [at(line)],
});
const signature = (name: string, line: number, more: object = {}) =>
  ({ ...at(line), name, edits: [], ...more }) as unknown as Signature;
/** The first annotation inserts a line at the top. */
const joined = (first: Partial<Annotation>, second: Partial<Annotation>) =>
  followedBy(
    FILE,
    { ...emptyAnnotation(), edits: [NEW_LINE], ...first },
    { ...emptyAnnotation(), ...second },
  );

test("the second annotation's positions and edits move to the original text", () => {
  const edits = [insertion(15, 'b :: Int\n')];
  const both = joined(
    {},
    {
      edits,
      signatures: [signature('b', 3, { edits, editsAlone: () => edits })],
      skipped: [skip('c', 3)],
      errors: [at(3), at(3, 'Other.hs')],
    },
  );
  const moved = [insertion(6, 'b :: Int\n')];
  expect({ ...both, alone: both.signatures[0]!.editsAlone() }).toMatchObject({
    edits: [NEW_LINE, ...moved],
    signatures: [{ line: 2, edits: moved }],
    alone: moved,
    skipped: [skip('c', 2)],
    errors: [at(2), at(3, 'Other.hs')],
  });
});

test('all that the first annotation says is kept if the second says nothing', () => {
  const first = {
    edits: [{ start: 4, end: 5, text: '3' }],
    signatures: [signature('a', 1)],
    skipped: [skip('b', 2)],
    imports: ['import A'],
    pragmas: ['GADTs'],
    errorsElsewhere: [at(1, 'Other.hs')],
    otherFiles: [{ ...FILE, annotation: emptyAnnotation() }],
  };
  expect(joined(first, {})).toMatchObject(first);
});

test('a binding is listed once, and is told from others by its name and its line', () => {
  const first = [skip('a', 1), skip('b', 1), skip('a', 2), skip('b', 2)];
  const both = joined({ skipped: first }, { skipped: [skip('a', 2)], signatures: [signature('b', 3)] });
  expect(both.skipped).toEqual([skip('b', 1), skip('a', 2), skip('a', 1)]);
});

test.each([
  [{ kind: 'top-level', previous: undefined, isSafe: true }, false, true],
  [{ kind: 'updated', previous: 'a :: ()', isSafe: true }, true, true],
  [{ kind: 'updated', previous: 'a :: ()', isSafe: true }, false, false],
  [{ kind: 'updated', previous: 'a :: ()', isSafe: false }, true, false],
])('%j and a further update are one change', (first, isSecondSafe, isSafe) => {
  const second = { kind: 'updated', previous: 'a :: Int', text: 'a :: Word', isSafe: isSecondSafe };
  const both = joined(
    { signatures: [signature('a', 1, first)] },
    { signatures: [signature('a', 2, second)] },
  );
  expect(both.signatures).toMatchObject([{ ...first, text: 'a :: Word', isSafe }]);
});
