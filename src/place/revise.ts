import { insertion, type Range, type TextEdit } from '../read/edits';
import type { SourceModule } from '../read/module';
import { bareName, signedNameNodes } from '../read/names';
import { type Node, rangeOf, trimmed } from '../read/syntax';
import { parseTypeIfPossible } from '../types/parse';
import { type Segment, withMark } from '../types/print';
import { tokenize } from '../types/tokens';
import { CLOSING, type Type } from '../types/type';
import { newLineAt } from './lines';

export function typeRange(module: SourceModule, signature: Node): Range {
  const type = signature.childForFieldName('type') ?? signature;
  return trimmed(module.code, { start: type.startIndex, end: signature.endIndex });
}

export function writtenType(module: SourceModule, signature: Node): Type | undefined {
  return parseTypeIfPossible(module.codeOf(typeRange(module, signature)));
}

/** Takes a name out of a signature that several share, given the names that other edits take out already. */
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

/** Changes a type link by link, so that the comments between its links stay where they are. */
export function reviseAroundComments(module: SourceModule, signature: Node, segments: Segment[]): TextEdit[] {
  const old = linksOf(module, typeRange(module, signature));
  const isArgument = ({ mark }: { mark: string }): boolean => /->|→/.test(mark);
  const [oldResult, result] = [old.pop(), segments.at(-1)];
  if (!oldResult || !result) return [];
  const links = segments.slice(0, -1);
  const oldArguments = old.filter(isArgument);
  return [
    ...reviseLinks(
      module,
      old.filter((link) => !isArgument(link)),
      links.filter((link) => !isArgument(link)),
      oldArguments[0] ?? oldResult,
    ),
    ...reviseLinks(module, oldArguments, links.filter(isArgument), oldResult),
    ...replaceCode(module, oldResult, result.text),
  ];
}

interface Link extends Range {
  mark: string;
  markRange: Range;
}

function reviseLinks(module: SourceModule, old: Link[], wanted: Segment[], following: Link): TextEdit[] {
  const kept = old.flatMap((link, index) => [
    ...replaceCode(module, link, wanted[index]?.text ?? ''),
    ...replaceCode(module, link.markRange, wanted[index]?.mark ?? ''),
  ]);
  const before = module.code.slice(module.lines.startAround(following.start), following.start).trim();
  const gap = before === '' ? newLineAt(module, following.start) : ' ';
  const added = wanted.slice(old.length).map((segment) => withMark(segment) + gap);
  return added.length === 0 ? kept : [...kept, insertion(following.start, added.join(''))];
}

/** Replaces the code in a range, sparing any comment inside it. */
function replaceCode(module: SourceModule, range: Range, text: string): TextEdit[] {
  const squeezed = (code: string): string => code.replace(/\s+/g, '');
  if (squeezed(module.codeOf(range)) === squeezed(text)) return [];
  return [...module.codeOf(range).matchAll(/\S+(?: \S+)*/g)].map(({ 0: run, index }, position) => ({
    start: range.start + index,
    end: range.start + index + run.length,
    text: position === 0 ? text : '',
  }));
}

/** Splits a type at the arrows that stand outside all brackets. */
function linksOf(module: SourceModule, type: Range): Link[] {
  const links: Link[] = [];
  let depth = 0;
  let current: Range | undefined;
  for (const token of tokenize(module.codeOf(type))) {
    const range = { start: type.start + token.start, end: type.start + token.end };
    if (current && depth === 0 && ['->', '=>', '.'].includes(token.text)) {
      links.push({ ...current, mark: token.text, markRange: range });
      current = undefined;
      continue;
    }
    if (token.text in CLOSING) depth++;
    if (Object.values(CLOSING).includes(token.text)) depth--;
    current = { start: current?.start ?? range.start, end: range.end };
  }
  return current ? [...links, { ...current, mark: '', markRange: current }] : links;
}
