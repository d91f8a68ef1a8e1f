import { CHARACTER_LITERAL, IDENTIFIER, SYMBOL } from '../lexical';
import { applyEdits, blank, type Range } from './edits';

/** A stretch of a program whose inside is not code. */
export interface Opaque extends Range {
  kind: 'comment' | 'pragma' | 'literal' | 'multiline-string';
}

const ESCAPE = String.raw`\\(?:\s+\\|\^.|[^\s^])`;
const OPEN_STRING = String.raw`"(?:[^"\\\r\n]|${ESCAPE})*`;
/** The four quoters that are left out hold code. */
const QUASI_QUOTE = String.raw`\[(?![edtp]\|)${IDENTIFIER}(?:\.${IDENTIFIER})*\|[^]*?\|\]`;

const TOKEN = new RegExp(
  [
    String.raw`(?<block>\{-#?)`,
    `(?<comment>--+(?!${SYMBOL}).*)`,
    String.raw`(?<multiline>"""(?:[^\\]|${ESCAPE})*?""")`,
    // A half-typed string ends with its line.
    `(?<literal>${OPEN_STRING}"?|${CHARACTER_LITERAL}|${QUASI_QUOTE})`,
    // The dashes of an operator and the primes of a name begin nothing.
    String.raw`${SYMBOL}+|${IDENTIFIER}`,
  ].join('|'),
  'gu',
);
/** Without the extension, `"""a"` is an empty string and another. */
const PLAIN_LINE = new RegExp(String.raw`(?:${OPEN_STRING}"|[^"\n])*$`, 'muy');

/** For where tree-sitter cannot say: it knows no `"""` strings (GHC 9.12), and after an error it loses any token. */
export function readOpaque(text: string): Opaque[] {
  // The project may switch it on too, which the text does not show.
  const namesExtension = text.includes('MultilineStrings');
  const found: Opaque[] = [];
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) {
    const { index: start, groups: { block, comment, multiline, literal } = {} } = token;
    const take = (kind: Opaque['kind'], end = TOKEN.lastIndex): void => {
      found.push({ kind, start, end });
      TOKEN.lastIndex = end;
    };
    if (block) take(block.endsWith('#') ? 'pragma' : 'comment', endOfBlock(text, start));
    else if (comment) take('comment');
    else if (literal) take('literal');
    else if (multiline && (namesExtension || !isPlainFrom(text, start))) take('multiline-string');
    else if (multiline) take('literal', start + '""'.length);
  }
  return found;
}

/** Turns each `"""` string into a plain, blank one. A gap keeps its last line, so that what follows stays in its column. */
export function withPlainStrings(text: string): string {
  if (!text.includes('"""')) return text;
  const plain = (inside: string): string => {
    const lastLine = inside.lastIndexOf('\n') + 1;
    if (lastLine === 0) return blank(inside);
    return `${' '.repeat(lastLine - 2)}\\\n${blank(inside.slice(lastLine, -1))}\\`;
  };
  const strings = readOpaque(text).filter(({ kind }) => kind === 'multiline-string');
  return applyEdits(
    text,
    strings.map(({ start, end }) => ({ start, end, text: `"${plain(text.slice(start + 1, end - 1))}"` })),
  );
}

function isPlainFrom(text: string, start: number): boolean {
  PLAIN_LINE.lastIndex = start;
  return PLAIN_LINE.test(text);
}

function endOfBlock(text: string, start: number): number {
  const marks = /\{-|-\}/g;
  marks.lastIndex = start;
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(marks)) {
    depth += mark === '{-' ? 1 : -1;
    if (depth === 0) return index + mark.length;
  }
  return text.length;
}
