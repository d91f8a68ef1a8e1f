import { expect, test } from 'vitest';
import { closure, compareText, stronglyConnected } from '../src/collections';
import { fc } from './support/property';

test('two items share a component exactly when each reaches the other, and what is reached comes first', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(7), { maxLength: 3 }), { minLength: 8, maxLength: 8 }), (edges) => {
      const [items, next] = [[...edges.keys()], (item: number) => edges[item]!];
      const components = stronglyConnected(items, next);
      const placeOf = (item: number) => components.findIndex((one) => one.includes(item));
      expect(components.flat().sort()).toEqual(items);
      for (const from of items) {
        for (const to of closure([from], next)) {
          expect(Math.sign(placeOf(from) - placeOf(to))).toBe(closure([to], next).has(from) ? 0 : 1);
        }
      }
    }),
  );
});

test('text is ordered by code unit, so capitals come first', () => {
  expect([compareText('Z', 'a'), compareText('a', 'a'), compareText('a', 'Z')]).toEqual([-1, 0, 1]);
});
