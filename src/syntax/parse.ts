import { lastIndexWhere } from '../collections';
import { blank, blankRanges, contains, type Range } from './edits';
import { ESCAPED_BYTE } from './encoding';
import { Lines } from './lines';
import type { Node } from './node';
import { type Opaque, readOpaque, withPlainStrings } from './opaque';
import { blankDirectives } from './preprocessor';
import { parse } from './tree-sitter';

export type { Node };

export interface Syntax {
  /** The program with its comments and preprocessor lines blanked. */
  code: string;
  comments: Range[];
  /** The header, imports, pragmas and declarations that tree-sitter understood. */
  nodes: Node[];
  /** The top-level items that it could not parse. They may be half-typed, or valid but beyond its grammar. */
  unparsed: LayoutItem[];
}

interface LayoutItem extends Range {
  hasOpenBrace: boolean;
}

export function parseProgram(program: string): Syntax {
  // tree-sitter-haskell cannot parse `import safe`, or tabs inside a line, so those are masked as well.
  const text = blankDirectives(program)
    .replace(ESCAPED_BYTE, '?')
    .replace(/safe\b(?<=^\s*import\s+safe)/gm, blank);
  const parserInput = withoutInnerTabs(withPlainStrings(text));
  let root = parse(parserInput);

  // tree-sitter's error recovery can swallow the rest of the file, so blank the items that fail and parse again.
  const opaque = root.hasError ? readOpaque(text) : [];
  const unparsed = root.hasError
    ? layoutItems(text, opaque).filter((item) => failsToParse(parserInput, item))
    : [];
  if (unparsed.length > 0) root = parse(blankRanges(parserInput, unparsed));

  const comments = commentsIn(root, opaque);
  return { code: blankRanges(text, comments), comments, nodes: topLevelNodes(root), unparsed };
}

function failsToParse(parserInput: string, { start, end, hasOpenBrace }: LayoutItem): boolean {
  // Parsing the item alone would miss this, because the grammar accepts an unclosed brace at the end of its input.
  if (hasOpenBrace) return true;
  const margin = blank(parserInput.slice(parserInput.lastIndexOf('\n', start) + 1, start));
  return parse(`${margin}${parserInput.slice(start, end)}\n`).hasError;
}

/** The comments in the tree, where adjacent line comments are one node, plus those that a syntax error made it lose. */
function commentsIn(root: Node, opaque: Opaque[]): Range[] {
  const known = root.descendantsOfType(['comment', 'haddock']).map(rangeOf);
  const lost = opaque.filter(({ kind, start, end }) => {
    const nearest = known[lastIndexWhere(known, (comment) => comment.start < end)];
    return kind === 'comment' && (nearest === undefined || nearest.end <= start);
  });
  return [...known, ...lost].sort((left, right) => left.start - right.start);
}

function withoutInnerTabs(text: string): string {
  return text.includes('\t') ? text.replace(/(?<=\S)[ \t]+/g, (gap) => ' '.repeat(gap.length)) : text;
}

export function rangeOf(node: Node): Range {
  return { start: node.startIndex, end: node.endIndex };
}

/** A range without the comments and blanks that tree-sitter leaves at its ends. */
export function trimmed(code: string, { start, end }: Range): Range {
  const text = code.slice(start, end);
  return { start: start + Math.max(text.search(/\S/), 0), end: start + text.trimEnd().length };
}

function topLevelNodes(node: Node): Node[] {
  return node.namedChildren.flatMap((child) => {
    if (['imports', 'declarations', 'ERROR'].includes(child.type)) return topLevelNodes(child);
    return child.type === 'comment' || child.type === 'haddock' ? [] : [child];
  });
}

/**
 * Splits a module into top-level items by the layout rule alone: an item starts on each line that is indented no
 * further than the first one. A module with explicit braces is not split.
 */
function layoutItems(program: string, opaque: Opaque[]): LayoutItem[] {
  const code = blankRanges(
    program,
    opaque.filter(({ kind }) => kind === 'comment'),
  );
  const bare = blankRanges(program, opaque);
  const header = /^(\s*)module\s[^]*?\bwhere\b/.exec(bare);
  const bodyStart = header?.[0].length ?? 0;
  if (/^\s*\{/.test(bare.slice(bodyStart))) return [];

  const lines = new Lines(code);
  const isInsideOpaque = (offset: number): boolean => {
    const nearest = opaque[lastIndexWhere(opaque, ({ start }) => start < offset)];
    return nearest !== undefined && contains(nearest, offset);
  };
  const firstTokens = [...code.slice(bodyStart).matchAll(/\S.*/g)]
    .map(({ index }) => bodyStart + index)
    .filter((offset) => !isInsideOpaque(offset));
  const margin = lines.layoutColumn(firstTokens.find((offset) => bare[offset] !== ' ') ?? 0);
  const starts = firstTokens.filter((offset) => lines.layoutColumn(offset) <= margin);
  if (header) starts.unshift(header[1]?.length ?? 0);
  return starts.map((start, index) => {
    const item = trimmed(code, { start, end: starts[index + 1] ?? code.length });
    const text = bare.slice(item.start, item.end);
    return { ...item, hasOpenBrace: text.split('{').length > text.split('}').length };
  });
}
