import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/syntax/edits';
import { SourceModule } from '../../../src/syntax/module';
import { cutsFor } from '../../../src/typecheck/slice/cuts';
import { selfDefinition } from '../../../src/typecheck/stubs';

/** The lines that are left of a module, when the declarations with these texts are kept. */
function cut(lines: string[], keptTexts: string[] = [], keepsNames = false) {
  const module = new SourceModule('M.hs', `${lines.join('\n')}\n`);
  const kept = new Set(module.declarations.filter((one) => keptTexts.includes(module.codeOf(one))));
  const edits = [...cutsFor(module, { kept, keepsNames, typed: new Map() }).values()].flat();
  const left = applyEdits(module.text, edits).split('\n').filter(Boolean);
  return { left, stub: (name: string) => selfDefinition(module, name) };
}

test('what is not kept goes, apart from the header and the imports', () => {
  const lines = ['module M where', 'import Data.List', 'f = ()', 'g :: ()', 'g = ()'];
  expect(cut(lines, ['f = ()']).left).toEqual(lines.slice(0, 3));
});

test('a kept signature gets one stub for all its clauses', () => {
  const { left, stub } = cut(
    ['module M where', 'g :: Int -> Int', 'g 0 = 1', 'g n = n'],
    ['g :: Int -> Int'],
  );
  expect(left).toEqual(['module M where', 'g :: Int -> Int', stub('g')]);
});

test('main stays defined in Main alone', () => {
  const { left, stub } = cut(['main = print 1']);
  expect(left).toEqual([stub('main')]);
  expect(cut(['module M where', 'main = print 1']).left).toEqual(['module M where']);
});

test('the export list goes, unless every name stays defined', () => {
  const lines = ['module M (f) where', 'f = ()'];
  expect(cut(lines, ['f = ()']).left[0]).toMatch(/^module M +where$/);
  expect(cut(lines, ['f = ()'], true).left).toEqual(lines);
});

test('an instance keeps one clause for each method, without its body', () => {
  const { left } = cut(['instance Show T where', '  show A = first', '  show B = second']);
  expect(left.filter((line) => line.trim())).toEqual([
    'instance Show T where',
    expect.stringMatching(/^ {2}show /),
  ]);
  expect(left.join()).not.toMatch(/first|second/);
});

test('an instance with two methods on one line is left alone', () => {
  const lines = ['instance Eq T where', '  (==) = same; (/=) = differs'];
  expect(cut(lines).left).toEqual(lines);
});

test('the directives inside a binding outlast it', () => {
  expect(cut(['module M where', 'g =', '#if A', '  1', '#endif', '  + 2']).left).toEqual([
    'module M where',
    '#if A',
    '#endif',
  ]);
});
