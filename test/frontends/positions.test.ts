import { expect, test } from 'vitest';
import { positionAfter, positionBefore } from '../../src/frontends/positions';

const TEXT = 'ab\ncd\nef\n';
const EDITS = [
  { start: 0, end: 0, text: 'new\n' },
  { start: 3, end: 5, text: 'x\ny\nz' },
];

test('a position outside the edits moves with its character, there and back', () => {
  for (const [before, after] of [
    [
      { line: 1, column: 1 },
      { line: 2, column: 1 },
    ],
    [
      { line: 3, column: 2 },
      { line: 6, column: 2 },
    ],
    [
      { line: 2, column: 3 },
      { line: 5, column: 2 },
    ],
  ] as const) {
    expect([positionAfter(TEXT, EDITS, before), positionBefore(TEXT, EDITS, after)]).toEqual([after, before]);
  }
});

test('a position inside an edit moves to its start', () => {
  expect(positionAfter(TEXT, EDITS, { line: 2, column: 2 })).toEqual({ line: 3, column: 1 });
  expect(positionBefore(TEXT, EDITS, { line: 5, column: 1 })).toEqual({ line: 2, column: 1 });
});
