import { expect, test } from 'vitest';
import { match, matchPrinted, matchSubterm, substitute, type Substitution } from '../../src/types/match';
import { parseType } from '../../src/types/parse';
import { printType } from '../../src/types/print';
import type { Subterm } from '../../src/types/subterms';
import { fc } from '../support/property';
import { simpleType } from '../support/types';

const printed = (values: Substitution | undefined) =>
  values && Object.fromEntries([...values].map(([name, type]) => [name, printType(type)]));

test.each([
  ['a -> b', 'Int -> Int -> Bool', { a: 'Int', b: 'Int -> Bool' }],
  ['m a', 'Either e Int', { m: 'Either e', a: 'Int' }],
  ['t a', '[Int]', { t: '[]', a: 'Int' }],
  ['(_, _)', '(Int, Bool)', {}],
  ['forall x. x -> a', 'forall y. y -> Int', { x: 'y', a: 'Int' }],
  ['a -> a', 'Int -> Bool', undefined],
  ['Maybe Int', 'Maybe a', undefined],
  ['(a, b)', '(Int, Int, Int)', undefined],
  ['m a', 'Int', undefined],
])('%s against %s gives %j', (pattern, type, expected) => {
  expect(printed(match(parseType(pattern), parseType(type)))).toEqual(expected);
});

test('a match must agree with what is known', () => {
  const known = new Map([['a', parseType('Int')]]);
  expect(printed(match(parseType('(a, b)'), parseType('(Int, ())'), known))).toEqual({ a: 'Int', b: '()' });
  expect(match(parseType('(a, b)'), parseType('(Bool, ())'), known)).toBeUndefined();
});

test('only matchPrinted overlooks qualifiers', () => {
  const [pattern, type] = [parseType('M.Map k k'), parseType('Map T.Text Text')];
  expect(match(pattern, type)).toBeUndefined();
  expect(printed(matchPrinted(pattern, type))).toEqual({ k: 'T.Text' });
});

test('matchSubterm says where each value is', () => {
  const bound = new Map<string, Subterm>();
  const place = { type: parseType('[Int] -> IO ()'), path: 'a' };
  expect(matchSubterm(parseType('[x] -> m y'), place, bound)).toBe(true);
  expect(Object.fromEntries([...bound].map(([name, { path }]) => [name, path]))).toEqual({
    x: 'apa',
    m: 'aaf',
    y: 'aaa',
  });
});

test('substitution is simultaneous, and restores special syntax', () => {
  const values = new Map(Object.entries({ t: parseType('[]'), a: parseType('b'), b: parseType('a') }));
  expect(printType(substitute(parseType('t a -> b'), values))).toBe('[b] -> a');
});

test('a type matches each of its instances, and the match rebuilds the instance', () => {
  const m = fc.constantFrom('IO', '[]', 'Either Int', '(,) a', '(->) b').map(parseType);
  fc.assert(
    fc.property(simpleType, fc.record({ a: simpleType, b: simpleType, m }), (pattern, values) => {
      const instance = substitute(pattern, new Map(Object.entries(values)));
      const found = match(pattern, instance);
      expect(found && printType(substitute(pattern, found))).toBe(printType(instance));
    }),
  );
});
