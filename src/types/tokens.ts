import { LOWER_NAME, PACKAGE_PREFIX, SYMBOL, UPPER_NAME } from '../lexical';
import type { Name } from './type';

export type Token = { text: string; start: number; end: number } & (
  { kind: 'name' | 'operator'; name: Name } | { kind: 'variable' | 'implicit' | 'literal' | 'punctuation' }
);

export class TypeSyntaxError extends Error {}

const LOWER = `${LOWER_NAME}#*`;

const TOKEN = new RegExp(
  [
    String.raw`(?<literal>\d+|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.[^']*)'|'?\(,+\)|\(#[,|]+#\)|\(->\))`,
    String.raw`(?<bracket>\(#(?=\s)|(?<=\s)#\)|'?[(\[]|[)\]{},\x60])`,
    String.raw`(?<implicit>\?${LOWER})`,
    String.raw`(?<tick>')?(?:${PACKAGE_PREFIX})?(?<qualifier>(?:${UPPER_NAME}\.)*)(?:(?<upper>${UPPER_NAME}#*)|(?<symbol>${SYMBOL}+))`,
    LOWER,
  ].join('|'),
  'uy',
);

const ASCII_FORM = new Map<string, string>(
  Object.entries({
    '→': '->',
    '⇒': '=>',
    '∷': '::',
    '∀': 'forall',
    '★': '*',
  } as const),
);
const RESERVED = new Set(['->', '=>', '::', 'forall', '.', '|', '@', '%', '⊸']);

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < source.length;) {
    if (/\s/.test(source.charAt(start))) {
      start++;
      continue;
    }
    TOKEN.lastIndex = start;
    const match = TOKEN.exec(source);
    if (!match) throw new TypeSyntaxError(`unexpected "${source.slice(start, start + 20)}"`);
    tokens.push(classify(match));
    start = TOKEN.lastIndex;
  }
  return tokens;
}

function classify(match: RegExpExecArray): Token {
  const { literal, bracket, implicit, tick, qualifier, upper, symbol } = match.groups ?? {};
  const text = ASCII_FORM.get(match[0]) ?? match[0];
  const token = { text, start: match.index, end: match.index + match[0].length };
  if (literal || text === '_') return { ...token, kind: 'literal' };
  if (bracket || RESERVED.has(text)) return { ...token, kind: 'punctuation' };
  if (implicit) return { ...token, kind: 'implicit' };
  const base = upper ?? symbol;
  if (base === undefined) return { ...token, kind: 'variable' };
  const name: Name = {
    kind: 'name',
    base,
    // GHC 9.0 prints the promoted `:` without a tick, yet warns if source code omits the tick.
    promoted: tick !== undefined || base === ':',
    ...(qualifier && { qualifier: qualifier.slice(0, -1) }),
  };
  return { ...token, kind: upper ? 'name' : 'operator', name };
}
