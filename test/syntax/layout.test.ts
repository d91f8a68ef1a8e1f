import { expect, test } from 'vitest';
import { dependsOnColumn } from '../../src/syntax/layout';
import { SourceModule } from '../../src/syntax/module';

const depends = (lines: string[], shift: number) =>
  dependsOnColumn(new SourceModule('M.hs', `${lines.join('\n')}\n`), 'f '.length, shift);

test.each([
  ['f = do ', 'a'],
  ['f = mdo ', 'a'],
  ['f = case x of ', 'A -> 1'],
  ['f = \\case ', 'A -> 1'],
  ['f = a where ', 'a = 1'],
  ['f = if ', '| a -> 1'],
])('a block that starts after "%s" and goes on below must not move', (start, item) => {
  const lines = [start + item, ' '.repeat(start.length) + item];
  expect([-1, 0, 1].map((shift) => depends(lines, shift))).toEqual([true, false, true]);
});

test.each([
  ['starts on the next line', ['f = do', '        a', '        b']],
  ['has braces', ['f = do { a;', '         b }']],
  ['ends with its line', ['f = do a', 'g = b']],
  ['ends with the file', ['f = do a']],
  ['is followed only by a comment', ['f = do a', '       -- b', 'g = b']],
  ['is in a comment', ['f = a -- do a', '            b']],
  ['is really a longer name', ["f = undo do' a", '             b']],
])('a line may move if its block %s', (_, lines) => {
  expect(depends(lines, 2)).toBe(false);
});

test('a block that moves to the left may take in the next line', () => {
  const lines = ['f = do a', '     <|> b'];
  expect([-2, -1, 3].map((shift) => depends(lines, shift))).toEqual([true, false, false]);
});

test('a tab reaches the next multiple of eight', () => {
  expect(depends(['f =  do a', '\tb'], 1)).toBe(true);
  expect(depends(['f =   do a', '\t<|> b'], 1)).toBe(false);
});
