import { expect, test } from 'vitest';
import { followSelection } from '../../../src/frontends/editor/follow';
import { fc } from '../../support/property';

test('a selection keeps its lines, whatever is added around them', () => {
  const added = fc.array(fc.array(fc.constantFrom('', '-- new')), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(added, fc.nat(), fc.nat(), (gaps, one, other) => {
      const before = gaps.map((_, index) => `line ${index}`);
      const after = before.flatMap((line, index) => [...gaps[index]!, line]);
      const [first, last] = [one, other].map((n) => (n % before.length) + 1).sort() as [number, number];
      expect(followSelection({ kind: 'lines', first, last }, before, after)).toEqual({
        kind: 'lines',
        first: after.indexOf(before[first - 1]!) + 1,
        last: after.indexOf(before[last - 1]!) + 1,
      });
    }),
  );
});

test('a line edited in place is followed, and a deleted one is never mistaken for its neighbour', () => {
  const cursor = { kind: 'local-at', line: 2, column: 5 } as const;
  expect(followSelection(cursor, ['a', 'b', 'c'], ['new', 'a', 'B', 'c'])).toEqual({ ...cursor, line: 3 });
  expect(() => followSelection(cursor, ['a', 'b', 'c'], ['a', 'c'])).toThrow('changed meanwhile');
});
