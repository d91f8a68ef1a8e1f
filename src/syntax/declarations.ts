import { compareText } from '../collections';
import { IDENTIFIER, isCapitalised, SYMBOL, UPPER_NAME } from '../lexical';
import type { Range } from './edits';
import { bareName, definedNames, isBinding, signedNameNodes } from './names';
import { type Node, rangeOf, type Syntax, trimmed } from './parse';

/** One top-level item. Each clause of a function is a declaration of its own. */
export interface Declaration extends Range {
  kind: 'binding' | 'signature' | 'pragma' | 'import' | 'header' | 'instance' | 'other';
  /** What a binding defines, or what a signature or pragma is about. */
  names: string[];
  /** Whether it is a pattern synonym, or the signature of one. */
  isPattern: boolean;
  /** Missing where tree-sitter failed. The kind and names are then guessed from the first words. */
  node?: Node;
  /** Whether its text has an unclosed `{`. Only set when `node` is missing. */
  hasOpenBrace?: boolean;
}

type Classification = Pick<Declaration, 'kind' | 'names'> & { isPattern?: boolean };

export function readDeclarations({ code, nodes, unparsed }: Syntax): Declaration[] {
  const declarations: Declaration[] = [
    ...nodes.map((node) => ({ isPattern: false, ...trimmed(code, rangeOf(node)), ...classify(node), node })),
    ...unparsed.map((range) => ({
      isPattern: false,
      ...range,
      ...classifyUnparsed(code.slice(range.start, range.end)),
    })),
  ];
  return declarations.sort((left, right) => left.start - right.start || compareText(left.kind, right.kind));
}

/** Whether a binding may define more than its `names`: it did not parse, or it is like `Config {..} = load`. */
export function hidesNames({ kind, node }: Declaration): boolean {
  if (!node) return kind === 'binding';
  const fields =
    node.type === 'bind' ? node.childForFieldName('pattern')?.descendantsOfType('field_pattern') : [];
  return fields?.some(({ text }) => text === '..') ?? false;
}

/** The `signature` node of a value's or a pattern synonym's signature. */
export function signatureNode({ node, isPattern }: Declaration): Node | undefined {
  return (isPattern ? node?.firstNamedChild : node) ?? undefined;
}

function classify(node: Node): Classification {
  if (isBinding(node)) return { kind: 'binding', names: definedNames(node) };
  switch (node.type) {
    case 'signature':
      return { kind: 'signature', names: signedNameNodes(node).map((name) => bareName(name.text)) };
    case 'pattern_synonym':
      return { ...classifyPatternSynonym(node.firstNamedChild ?? node), isPattern: true };
    case 'pragma':
      return { kind: 'pragma', names: pragmaSubject(node.text) };
    case 'import':
    case 'header':
    case 'instance':
      return { kind: node.type, names: [] };
    default:
      return { kind: 'other', names: [] };
  }
}

function classifyPatternSynonym(node: Node): Classification {
  if (node.type === 'signature') return classify(node);
  const [name] =
    node.childForFieldName('synonym')?.descendantsOfType(['constructor', 'constructor_operator']) ?? [];
  return { kind: 'binding', names: name ? [name.text] : [] };
}

/** The name that a pragma such as `{-# INLINE f #-}` is about. tree-sitter sees a pragma as a single token. */
function pragmaSubject(text: string): string[] {
  const subject =
    /^\{-#\s*(?:(?:NO|NOT)?INLINE?(?:ABLE)?|OPAQUE|SPECIALI[SZ]E|SCC)\s+(?:(?:CONLIKE|INLINE|pattern|\[.*?\])\s*)*(\S+)/i.exec(
      text,
    )?.[1];
  return subject === undefined ? [] : [bareName(subject)];
}

const OTHER_KEYWORDS = /^(data|newtype|type|class|deriving|default|foreign|infix[lr]?)\b/;

/** Guesses the kind and the name of a declaration from its first words. */
function classifyUnparsed(text: string): Classification {
  if (/^module\b/.test(text)) return { kind: 'header', names: [] };
  if (/^import\b/.test(text)) return { kind: 'import', names: [] };
  if (/^instance\b/.test(text)) return { kind: 'instance', names: [] };
  if (OTHER_KEYWORDS.test(text)) return { kind: 'other', names: [] };

  const [word, operator] = [`${IDENTIFIER}#*`, `${SYMBOL}+`];
  const start = new RegExp(
    String.raw`^(?<pattern>pattern\s+(?=${UPPER_NAME}))?(?<first>${word}|\(${operator}\))\s*(?<next>${operator}(?=\s|$)|∷|\x60${word}\x60)?`,
    'u',
  );
  const { pattern, first, next } = start.exec(text)?.groups ?? {};
  const isSignature = next === '::' || next === '∷';
  const name = next === undefined || isSignature || next === '=' || next === '|' ? first : next;
  return {
    kind: isSignature ? 'signature' : 'binding',
    names: name === undefined || (pattern === undefined && isCapitalised(name)) ? [] : [bareName(name)],
    isPattern: pattern !== undefined,
  };
}
