import { expect, test } from 'vitest';
import {
  hasTypeApplication,
  isCapitalised,
  isModuleName,
  isOperator,
  isVariableName,
  splitQualified,
  wordsIn,
} from '../src/lexical';
import { fc } from './support/property';

test.each([
  ["foldl' (+) x_1 [a,b]", ["foldl'", '+', 'x_1', 'a', 'b']],
  ["fill 'x'limit '\\''", ['fill', "'x'", 'limit', "'\\''"]],
  ['0xFFg 1_000 2.5e-3x', ['0xFF', 'g', '1_000', '2.5e-3', 'x']],
  ['I# n##>>=`div`', ['I#', 'n##', '>>=', 'div']],
  ['größe∘長さ', ['größe', '∘', '長さ']],
  ['( ) ; { }', []],
])('the words of %s', (code, words) => {
  expect(wordsIn(code)).toEqual(words);
});

test.each([
  ['Data.Map.size', 'Data.Map', 'size'],
  ['Data.Map.Map', 'Data.Map', 'Map'],
  ['P..', 'P', '.'],
  ['L..~', 'L', '.~'],
  ['Map', undefined, 'Map'],
  ['.', undefined, '.'],
])('%s has the qualifier %s', (name, qualifier, base) => {
  expect(splitQualified(name)).toEqual({ qualifier, base });
});

test.each([
  [isVariableName, ['x', '_x', 'élan', '長さ']],
  [isCapitalised, ['T', 'Élan', 'ǅ']],
  [isOperator, ['+', ':|', '∘']],
])('each name is of exactly one sort (%#)', (sort, names) => {
  for (const name of names) {
    expect(
      [isVariableName, isCapitalised, isOperator].filter((is) => is(name)),
      name,
    ).toEqual([sort]);
  }
});

test('a module name is capitalised in every part', () => {
  const texts = ['M', "Data.Map'", 'Données.É', 'data.Map', 'Data.map', 'Data.', 'A B', 'A.hs', ''];
  expect(texts.filter(isModuleName)).toEqual(['M', "Data.Map'", 'Données.É']);
});

test('words are found again between any separators', () => {
  const word = fc.constantFrom('x', "go'", '_', 'T#', 'λ', '>>=', '.', '→', '42', '1.5', "' '", "'\\n'");
  const separator = fc.constantFrom(' ', '\n', '(', ')', ',', ';', '`', '[', '}');
  fc.assert(
    fc.property(fc.array(fc.tuple(word, separator)), (pairs) => {
      expect(wordsIn(pairs.flat().join(''))).toEqual(pairs.map(([one]) => one));
    }),
  );
});

test.each([
  ['pair 1 (pair  @Int 2)', 'pair', true],
  ['(<+>) @Int', '<+>', true],
  ['pair x @Int', 'pair', false],
  ['pair @ x', 'pair', false],
  ['f pair@(x, y)', 'pair', false],
  [' @Int pair', 'pair', false],
])('%s applies %s to a type: %s', (code, name, expected) => {
  expect(hasTypeApplication(code, name)).toBe(expected);
});

test('only the first letter makes a name capitalised', () => {
  expect(isCapitalised('camelCase')).toBe(false);
});
