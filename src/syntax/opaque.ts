import { CHARACTER_LITERAL, IDENTIFIER, SYMBOL } from '../lexical';
import { applyEdits, blank, type Range } from './edits';

/** A comment, pragma or literal: a range whose contents must not be read as code. */
export interface Opaque extends Range {
  kind: 'comment' | 'pragma' | 'literal' | 'multiline-string';
}

const ESCAPE = String.raw`\\(?:\s+\\|\^.|[^\s^])`;
const OPEN_STRING = String.raw`"(?:[^"\\\r\n]|${ESCAPE})*`;
/** Excludes `[e|`, `[d|`, `[t|` and `[p|`, which are Template Haskell quotes and contain ordinary code. */
const QUASI_QUOTE = String.raw`\[(?![edtp]\|)${IDENTIFIER}(?:\.${IDENTIFIER})*\|[^]*?\|\]`;

const TOKEN = new RegExp(
  [
    String.raw`(?<block>\{-#?)`,
    `(?<comment>--+(?!${SYMBOL}).*)`,
    String.raw`(?<multiline>"""(?:[^\\]|${ESCAPE})*?""")`,
    // A half-typed string ends with its line.
    `(?<literal>${OPEN_STRING}"?|${CHARACTER_LITERAL}|${QUASI_QUOTE})`,
    // Consume operators and names whole, so that `|--` starts no comment and `f'` starts no character literal.
    String.raw`${SYMBOL}+|${IDENTIFIER}`,
  ].join('|'),
  'gu',
);
/**
 * Matches the rest of a line if all its strings are closed when read as ordinary strings. Without MultilineStrings,
 * `"""a"` is valid: it is `""` followed by `"a"`.
 */
const PLAIN_LINE = new RegExp(String.raw`(?:${OPEN_STRING}"|[^"\n])*$`, 'muy');

/**
 * Finds comments, pragmas and literals with a small lexer of our own. tree-sitter does not know the `"""` strings of
 * GHC 9.12, and it may lose any token after a syntax error.
 */
export function readOpaque(text: string): Opaque[] {
  // The project's flags may enable the extension too, so `isPlainFrom` decides when the text does not name it.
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

/**
 * Replaces each `"""` string with an ordinary blank string of the same length, which tree-sitter can parse. A string
 * gap (backslash, newline, backslash) keeps the last line break, so that the code after it stays in its column.
 */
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
