import { expect, test } from 'vitest';
import { toHunks } from '../../src/frontends/editor/hunks';
import { applyEdits, contains, EditedText, insertion, type TextEdit } from '../../src/syntax/edits';
import { decodeEscaping, encode } from '../../src/syntax/encoding';
import { Lines } from '../../src/syntax/lines';
import { SourceModule } from '../../src/syntax/module';
import { fc } from '../support/property';

const textOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }).map((chosen) => chosen.join(''));
const plain = textOf('a', 'b', ' ', '\n', 'é');
const edited = plain.chain((body) => {
  const text = `${body}\n`;
  const offsets = fc.array(fc.integer({ min: 0, max: body.length }), { maxLength: 8 });
  return fc.tuple(offsets, fc.infiniteStream(plain)).map(([chosen, texts]) => {
    const sorted = chosen.toSorted((a, b) => a - b);
    const edits = sorted.flatMap((start, index): TextEdit[] =>
      index % 2 ? [] : [{ start, end: sorted[index + 1] ?? start, text: texts.next().value }],
    );
    return { text, edits };
  });
});

test('any bytes survive decoding', () => {
  fc.assert(
    fc.property(
      fc.uint8Array(),
      (bytes) => void expect(encode(decodeEscaping(Buffer.from(bytes)))).toEqual(Buffer.from(bytes)),
    ),
  );
});

test('every character of an edited text knows where it came from', () => {
  fc.assert(
    fc.property(edited, ({ text, edits }) => {
      const result = new EditedText(text, edits);
      for (const [index, character] of result.text.split('').entries()) {
        const { offset, edit } = result.origin(index);
        expect(edit ? edit.text : text[offset]).toContain(character);
      }
    }),
  );
});

test("an editor's hunks do what the edits do", () => {
  fc.assert(
    fc.property(edited, ({ text, edits }) => {
      const lines = text.split('\n');
      for (const hunk of toHunks(text, edits).reverse()) {
        expect(lines.splice(hunk.line - 1, hunk.old.length, ...hunk.new)).toEqual(hunk.old);
      }
      expect(lines.join('\n')).toBe(applyEdits(text, edits));
    }),
  );
});

test("GHC's columns count code points and tab stops", () => {
  const lines = new Lines('x\r\n😀\ty');
  expect([lines.layoutColumn(6), lines.offsetAtLayoutColumn(2, 9), lines.positionAt(6)]).toEqual([
    9,
    6,
    { line: 2, column: 4 },
  ]);
});

test('reading any jumble of Haskell moves nothing and gives declarations in order', () => {
  const jumble = textOf(
    'module M where',
    'import A (',
    'f x = ',
    'g :: ',
    ')',
    '{',
    '}',
    '{- ',
    ' -}',
    '-- ',
    '"',
    '\n',
    '\n',
    '\r\n',
    '\t',
    '> ',
    '#if X\n',
    '#endif\n',
    ' where ',
    '😀',
  );
  fc.assert(
    fc.property(jumble, fc.constantFrom('M.hs', 'M.lhs'), (text, path) => {
      const { program, code, declarations } = new SourceModule(path, text);
      expect([program.length, code.length]).toEqual([text.length, text.length]);
      expect(
        declarations.filter(({ start }, index) => start < (declarations[index - 1]?.start ?? 0)),
      ).toEqual([]);
    }),
  );
});

test('a range contains its start and not its end', () => {
  expect([1, 2, 3, 4].map((offset) => contains({ start: 2, end: 4 }, offset))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test('edits apply in the order of the text, an insertion before a replacement at the same offset', () => {
  const edits = [
    insertion(3, '!'),
    { start: 1, end: 2, text: 'B' },
    insertion(1, '<'),
    insertion(1, '>'),
    insertion(0, '^'),
  ];
  expect(applyEdits('abc', edits)).toBe('^a<>Bc!');
});

test('edits that overlap are refused', () => {
  expect(() => applyEdits('abc', [{ start: 0, end: 2, text: '' }, insertion(1, 'x')])).toThrow('overlap');
});

test('a line ends before its LF or CRLF, and the last one takes the terminator of the line above', () => {
  const lines = new Lines('\nab\r\ncd');
  expect([1, 2, 3].map((line) => lines.end(line))).toEqual([0, 3, 7]);
  expect([lines.startAround(2), lines.endAround(2)]).toEqual([1, 3]);
  expect([0, 2, 6].map((offset) => lines.lineEndAround(offset))).toEqual(['\n', '\r\n', '\r\n']);
  expect(new Lines('ab').lineEndAround(1)).toBe('\n');
  expect(new Lines('a\r\n').lineEndAround(0)).toBe('\r\n');
});

test("GHC's columns start again on each line, count code points and stop at tabs", () => {
  const lines = new Lines('x\na𝑥\tb');
  expect([3, 5, 6].map((offset) => lines.layoutColumn(offset))).toEqual([2, 3, 9]);
});
