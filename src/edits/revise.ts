import { applyEdits, type Range, type TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { bareName, signedNameNodes } from '../syntax/names';
import { type Node, rangeOf } from '../syntax/parse';
import { functionTypeOf } from '../types/function-type';
import { parseType } from '../types/parse';
import { printType, segmentsOf, type Symbols } from '../types/print';
import { constraintsOf } from '../types/tidy';
import type { Type } from '../types/type';
import { newLineAt, startsItsLine } from './lines';
import { retype } from './retype';
import {
  argumentsOf,
  type PartRole,
  type SignaturePart,
  splitSignature,
  type WrittenSignature,
} from './signature-parts';

/** For each argument of a new type, the index of the old argument that it corresponds to, or undefined if it is new. */
export type ArgumentOrigins = (number | undefined)[];

interface NewPart {
  role: PartRole;
  text: string;
  old?: SignaturePart;
}

/**
 * Removes a name and a comma from a shared signature such as `f, g :: Int`. `removed` lists the names that other edits
 * already remove, so that no comma is deleted twice.
 */
export function removeSignedName(signature: Node, name: string, removed: string[]): TextEdit[] {
  const subjects = signedNameNodes(signature).map((node, index, all) => ({
    name: bareName(node.text),
    own: { ...rangeOf(node), text: '' },
    comma: { start: all[index - 1]?.endIndex ?? node.startIndex, end: node.startIndex, text: '' },
  }));
  const remaining = subjects.filter((subject) => !removed.includes(subject.name));
  const index = remaining.findIndex((subject) => subject.name === name);
  return [remaining[index]?.own ?? [], remaining[Math.max(index, 1)]?.comma ?? []].flat();
}

/**
 * Changes the type of an existing signature, keeping its layout. An argument's comments move with it, and are deleted
 * if it is.
 */
export function revise(
  module: SourceModule,
  signature: Node,
  type: Type,
  symbols: Symbols,
  sources?: ArgumentOrigins,
): TextEdit {
  const written = splitSignature(module, signature);
  const wanted = newParts(module, written, type, symbols, sources ?? [...argumentsOf(written).keys()]);
  const delimiters = { forall: '.', context: symbols.implies, argument: symbols.arrow, result: '' };
  const [first, result] = [written.parts[0], written.parts.at(-1)] as [SignaturePart, SignaturePart];
  const padding =
    /^ {2,}(?=\S)/.exec(module.text.slice(result.end, module.lines.endAround(result.end)))?.[0] ?? '';
  const end = result.end + padding.length;

  const texts = wanted.map((part, index) => {
    const previous = wanted[index - 1]?.role;
    const lead = written.isLeading
      ? (delimiterAfter(module, written, previous, part.old) ?? `${delimiters[previous ?? 'result']} `)
      : '';
    if (part.old) {
      const piece = part.old === result ? { ...result.piece, end } : part.old.piece;
      const edits = [
        ...partEdits(module, part.old, part, piece),
        ...(written.isLeading ? [{ ...leadingDelimiter(module, part.old), text: lead }] : []),
      ];
      return editedSlice(module, piece, edits);
    }
    const gap = spacingAfterNewPart(module, written, wanted.slice(index));
    if (written.isLeading) return lead + part.text + (part.role === 'forall' ? '' : gap);
    return `${part.text}${part.role === 'forall' ? '' : ' '}${delimiters[part.role]}${gap}`;
  });
  return { start: first.piece.start, end, text: texts.join('') };
}

function newParts(
  module: SourceModule,
  written: WrittenSignature,
  type: Type,
  symbols: Symbols,
  sources: ArgumentOrigins,
): NewPart[] {
  const { binders, constraints, arguments: args, result } = functionTypeOf(type, sources.length);
  const oldParts = (role: PartRole): SignaturePart[] => written.parts.filter((part) => part.role === role);
  const part = (role: PartRole, whole: Type, old?: SignaturePart): NewPart => ({
    role,
    old,
    text: role === 'result' ? printType(whole, symbols) : (segmentsOf(whole, symbols)[0]?.text ?? ''),
  });

  // In `C a => D a => a` each context keeps its own constraints, and the last takes the new ones.
  let unplaced = constraints;
  const oldContexts = oldParts('context');
  const contexts = (oldContexts.length > 0 ? oldContexts : [undefined]).flatMap((old, index, all) => {
    const had = old
      ? constraintsOf(parseType(`${module.codeOf(old)} => a`)).map((one) => printType(one))
      : [];
    const here = unplaced.filter((one) => index === all.length - 1 || had.includes(printType(one)));
    unplaced = unplaced.filter((one) => !here.includes(one));
    return here.length > 0 ? part('context', { kind: 'context', constraints: here, body: result }, old) : [];
  });
  return [
    ...(binders
      ? [part('forall', { kind: 'forall', binders, visible: false, body: result }, oldParts('forall')[0])]
      : []),
    ...contexts,
    ...args.map((from, index) =>
      part('argument', { kind: 'function', from, to: result }, oldParts('argument')[sources[index] ?? -1]),
    ),
    part('result', result, oldParts('result')[0]),
  ];
}

/**
 * The edits that turn an old part into a new one. There are none if they differ only in spaces and parentheses.
 * Padding after the part is adjusted, so that an aligned arrow or comment stays in its column.
 */
function partEdits(
  module: SourceModule,
  old: SignaturePart,
  { role, text }: NewPart,
  piece: Range,
): TextEdit[] {
  const rest = { forall: ' . a', context: ' => a', argument: '', result: '' }[role];
  if (printType(parseType(module.codeOf(old) + rest)) === printType(parseType(text + rest))) return [];
  const edits = retype(module, old, text);
  const run = /^(?: ?\S)*?( {2,})(?!\s)/.exec(
    module.text.slice(old.end, Math.min(piece.end, module.lines.endAround(old.end))),
  );
  if (!run?.[1] || module.codeOf(old).includes('\n')) return edits;
  const growth = edits.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  const end = old.end + run[0].length;
  const start = end - run[1].length;
  const isInComment = module.comments.some((comment) => comment.start < start && start < comment.end);
  return isInComment
    ? edits
    : [...edits, { start, end, text: ' '.repeat(Math.max(1, run[1].length - growth)) }];
}

/** The range of the delimiter before a part, including the whitespace after that delimiter. */
function leadingDelimiter(module: SourceModule, { delimiterBefore }: SignaturePart): Range {
  const blanks = /\s*/y;
  blanks.lastIndex = delimiterBefore.end;
  return {
    start: delimiterBefore.start,
    end: delimiterBefore.end + (blanks.exec(module.program)?.[0].length ?? 0),
  };
}

/**
 * The delimiter and spacing that the signature uses after a part with this role, or after its name if `role` is
 * undefined. It prefers the one in front of `own`, so that a part that stays keeps its spacing.
 */
function delimiterAfter(
  module: SourceModule,
  { parts }: WrittenSignature,
  role: PartRole | undefined,
  own?: SignaturePart,
): string | undefined {
  const fitting = parts.filter((_, index) => parts[index - 1]?.role === role);
  const model = fitting.find((part) => part === own) ?? fitting[0];
  return model && editedSlice(module, leadingDelimiter(module, model), []);
}

/** The whitespace after a new part: a line break if the nearest old argument ends with one, and otherwise a space. */
function spacingAfterNewPart(module: SourceModule, written: WrittenSignature, following: NewPart[]): string {
  const next = following.find(({ role, old }) => old && role === 'argument')?.old;
  const end = (next ?? argumentsOf(written).at(-1) ?? written.parts.at(-2))?.piece.end;
  return end !== undefined && startsItsLine(module, end) ? newLineAt(module, end) : ' ';
}

function editedSlice(module: SourceModule, { start, end }: Range, edits: TextEdit[]): string {
  const shifted = edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  return applyEdits(module.text.slice(start, end), shifted);
}
