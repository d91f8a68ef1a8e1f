import { expect, test } from 'vitest';
import { parseType } from '../../src/types/parse';
import { printType } from '../../src/types/print';
import {
  childSubterms,
  mapSubterms,
  splitArguments,
  type Subterm,
  subtermsOf,
} from '../../src/types/subterms';
import { fc } from '../support/property';
import { simpleType } from '../support/types';

const whole = (type: string) => ({ type: parseType(type), path: '' });
const listed = (places: Subterm[]) => places.map(({ type, path }) => `${printType(type)} at ${path}`);

test.each([
  ['x -> y', 'p'],
  ['y -> z -> x', 'aa'],
  ['m x', 'a'],
  ['Either e x', 'a'],
  ['Either x a', 'fa'],
  ['x a b', 'ff'],
  ['(x, y, z)', 'ffa'],
  ['x :+: y', 'fa'],
  ['([x] -> y) -> z', 'ppa'],
  ['forall a. Eq a => x -> a', 'p'],
  ['Eq x => y', '?a'],
  ['(y :: x)', '?'],
  ['y %x -> z', '?'],
])('in %s, the path to x is %s', (type, path) => {
  expect(listed(subtermsOf(whole(type)))).toContain(`x at ${path}`);
});

test('subterms come in reading order', () => {
  expect(listed(subtermsOf(whole('[a] -> b')))).toEqual(['[a] -> b at ', '[a] at p', 'a at pa', 'b at a']);
});

test('splitArguments takes arguments off the end, if there are enough', () => {
  expect(listed(splitArguments(whole('T a b c'), 2))).toEqual(['T a at ff', 'b at fa', 'c at a']);
  expect(listed(splitArguments(whole('a -> b'), 2))).toEqual(['(->) at ff', 'a at p', 'b at a']);
  expect(splitArguments(whole('Maybe a'), 2)).toEqual([]);
});

test('no two parts of a simple type have the same path', () => {
  fc.assert(
    fc.property(simpleType, (type) => {
      const paths = subtermsOf({ type, path: '' }).map(({ path }) => path);
      expect(paths).toEqual([...new Set(paths)]);
    }),
  );
});

test('mapSubterms visits the children that childSubterms lists', () => {
  fc.assert(
    fc.property(simpleType, (type) => {
      const visited: Subterm[] = [];
      const same = mapSubterms({ type, path: 'p' }, (child) => {
        visited.push(child);
        return child.type;
      });
      expect(visited).toEqual(childSubterms({ type, path: 'p' }));
      expect(same).toEqual(type);
    }),
  );
});
