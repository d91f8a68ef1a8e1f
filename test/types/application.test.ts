import { expect, test } from 'vitest';
import { applicationOf, applyType } from '../../src/types/application';
import { parseType } from '../../src/types/parse';
import { printType } from '../../src/types/print';
import { fc } from '../support/property';
import { simpleType } from '../support/types';

test.each([
  ['Either e a', ['Either', 'e', 'a']],
  ['(Either e) a', ['Either', 'e', 'a']],
  ['[a]', ['[]', 'a']],
  ['(a, b, c)', ['(,,)', 'a', 'b', 'c']],
  ['a -> b -> c', ['(->)', 'a', 'b -> c']],
  ['a :+: b', ['(:+:)', 'a', 'b']],
  ['()', ['()']],
  ["'[a]", ["'[a]"]],
  ['a %1 -> b', ['a %1 -> b']],
])('%s has the head and arguments %j', (type, expected) => {
  const { head, args } = applicationOf(parseType(type));
  expect([head, ...args].map((part) => printType(part))).toEqual(expected);
});

test.each([
  ['[]', '[x]'],
  ['(,) a', '(a, x)'],
  ['(,,) a', '(,,) a x'],
  ['(->) a', 'a -> x'],
  ['(:+:) a', 'a :+: x'],
  ['a :+: b', '(:+:) a b x'],
])('%s applied to x is %s', (callee, expected) => {
  expect(printType(applyType(parseType(callee), [parseType('x')]))).toBe(expected);
});

test('applying the head to its arguments, one at a time, gives the type back', () => {
  fc.assert(
    fc.property(simpleType, (type) => {
      const { head, args } = applicationOf(type);
      expect(printType(args.reduce((callee, arg) => applyType(callee, [arg]), head))).toBe(printType(type));
    }),
  );
});
