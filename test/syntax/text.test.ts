import { expect, test } from 'vitest';
import { toHunks } from '../../src/frontends/editor/hunks';
import { applyEdits, EditedText, type TextEdit } from '../../src/syntax/edits';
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
