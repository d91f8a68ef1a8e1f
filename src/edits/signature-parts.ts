import type { Range } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { type Node, trimmed } from '../syntax/parse';
import { parseTypeIfPossible } from '../types/parse';
import { tokenize } from '../types/tokens';
import { CLOSING, type Type } from '../types/type';

export type PartRole = 'forall' | 'context' | 'argument' | 'result';

/** One part of a signature in the source: the text between two of the delimiters `::`, `.`, `=>` and `->`. */
export interface SignaturePart extends Range {
  role: PartRole;
  delimiterBefore: Range;
  /** The part together with its comments and its delimiter. Each piece ends where the next one starts. */
  piece: Range;
}

export interface WrittenSignature {
  parts: SignaturePart[];
  /** Whether delimiters start their lines. If so, a piece includes the delimiter before its part, not the one after. */
  isLeading: boolean;
}

const ROLE_BEFORE = new Map<string, PartRole>(
  Object.entries({ '.': 'forall', '=>': 'context', '->': 'argument' } as const),
);

export function typeRange(module: SourceModule, signature: Node): Range {
  const type = signature.childForFieldName('type') ?? signature;
  return trimmed(module.code, { start: type.startIndex, end: signature.endIndex });
}

export function writtenType(module: SourceModule, signature: Node): Type | undefined {
  return parseTypeIfPossible(module.codeOf(typeRange(module, signature)));
}

/** Splits a signature into its parts. Its type must parse, which the caller checks with `writtenType`. */
export function splitSignature(module: SourceModule, signature: Node): WrittenSignature {
  const bare = splitAtDelimiters(module, signature);
  const beginsLine = ({ start }: Range): boolean =>
    module.code.slice(module.lines.startAround(start), start).trim() === '';
  const isLeading = bare.slice(1).some(({ delimiterBefore }) => beginsLine(delimiterBefore));
  const starts = bare.map(({ start, delimiterBefore }, index) =>
    isLeading
      ? startOfComments(module, bare[index - 1]?.end ?? delimiterBefore.start, delimiterBefore.start)
      : startOfComments(module, delimiterBefore.end, start),
  );
  const parts = bare.map((part, index) => ({
    ...part,
    piece: { start: starts[index] ?? part.start, end: starts[index + 1] ?? part.end },
  }));
  return { parts, isLeading };
}

export function argumentsOf({ parts }: WrittenSignature): SignaturePart[] {
  return parts.filter(({ role }) => role === 'argument');
}

/** Splits like `functionTypeOf`, except that a result in parentheses stays whole: `a -> (b -> c)` has two parts. */
function splitAtDelimiters(module: SourceModule, signature: Node): Omit<SignaturePart, 'piece'>[] {
  const type = typeRange(module, signature);
  const colons = signature.children.find(({ text }) => text === '::' || text === '∷');
  let delimiterBefore = { start: colons?.startIndex ?? type.start, end: colons?.endIndex ?? type.start };
  const parts: Omit<SignaturePart, 'piece'>[] = [];
  let [depth, start, end] = [0, type.start, type.start];
  for (const token of tokenize(module.codeOf(type))) {
    const range = { start: type.start + token.start, end: type.start + token.end };
    if (end <= delimiterBefore.end) start = range.start;
    if (Object.hasOwn(CLOSING, token.text)) depth++;
    if (Object.values(CLOSING).includes(token.text)) depth--;
    const role = depth === 0 ? ROLE_BEFORE.get(token.text) : undefined;
    const isInner =
      (token.text === 'forall' && parts.length > 0) ||
      (role === 'context' && parts.at(-1)?.role === 'argument');
    if (depth === 0 && (isInner || token.text === '%' || token.text === '⊸')) break;
    if (role) {
      parts.push({ role, start, end, delimiterBefore });
      delimiterBefore = range;
    }
    end = range.end;
  }
  return [...parts, { role: 'result', start, end: type.end, delimiterBefore }];
}

/**
 * The start of the first comment between `from` and `to` that describes the code after it, or `to` if none does.
 * Haddock's `-- |` does and `-- ^` does not. Any other comment does if it starts its line or is on the line of `to`.
 */
function startOfComments(module: SourceModule, from: number, to: number): number {
  const { program, lines } = module;
  const isAboutNext = ({ start, end }: Range): boolean => {
    const sign = /^(?:--|\{-) ?([|^])/.exec(program.slice(start, end))?.[1];
    if (sign !== undefined) return sign === '|';
    const isAlone = program.slice(lines.startAround(start), start).trim() === '';
    return isAlone || lines.lineAt(start) === lines.lineAt(to);
  };
  return module.comments.find((one) => one.start >= from && one.start < to && isAboutNext(one))?.start ?? to;
}
