import { expect, test } from 'vitest';
import { editsBetween } from '../../src/edits/compose';
import { applyEdits } from '../../src/syntax/edits';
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
