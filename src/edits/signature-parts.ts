import type { Range } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { type Node, trimmed } from '../syntax/parse';
import { parseTypeIfPossible } from '../types/parse';
import { tokenize } from '../types/tokens';
import { CLOSING, type Type } from '../types/type';

export type PartRole = 'forall' | 'context' | 'argument' | 'result';

/** One link of a written type: what stands between two of the marks `::`, `.`, `=>` and `->`. */
export interface SignaturePart extends Range {
  role: PartRole;
  delimiterBefore: Range;
  /** The link with its comments and its mark, up to where the next one's begin. */
  piece: Range;
}

export interface WrittenSignature {
  parts: SignaturePart[];
  /** Whether marks begin their lines, so that each goes with the link after it. */
  isLeading: boolean;
}

const ROLE_BEFORE: Partial<Record<string, PartRole>> = { '.': 'forall', '=>': 'context', '->': 'argument' };

export function typeRange(module: SourceModule, signature: Node): Range {
  const type = signature.childForFieldName('type') ?? signature;
  return trimmed(module.code, { start: type.startIndex, end: signature.endIndex });
}

export function writtenType(module: SourceModule, signature: Node): Type | undefined {
  return parseTypeIfPossible(module.codeOf(typeRange(module, signature)));
}

/** The signature must have a `writtenType`. */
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

/** Splits as `outlineOf` does, except that parentheses around a result are respected. */
function splitAtDelimiters(module: SourceModule, signature: Node): Omit<SignaturePart, 'piece'>[] {
  const type = typeRange(module, signature);
  const colons = signature.children.find(({ text }) => text === '::' || text === '∷');
  let delimiterBefore = { start: colons?.startIndex ?? type.start, end: colons?.endIndex ?? type.start };
  const parts: Omit<SignaturePart, 'piece'>[] = [];
  let [depth, start, end] = [0, type.start, type.start];
  for (const token of tokenize(module.codeOf(type))) {
    const range = { start: type.start + token.start, end: type.start + token.end };
    if (end <= delimiterBefore.end) start = range.start;
    if (token.text in CLOSING) depth++;
    if (Object.values(CLOSING).includes(token.text)) depth--;
    const role = depth === 0 ? ROLE_BEFORE[token.text] : undefined;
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

/** Where those of the comments in a gap begin that are about what follows it. */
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
