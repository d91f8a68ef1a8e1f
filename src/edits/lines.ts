import { insertion, type TextEdit } from '../syntax/edits';
import { dependsOnColumn } from '../syntax/layout';
import type { SourceModule } from '../syntax/module';

/** The indentation that puts a new line at the column of `offset`. It keeps that line's tabs and bird track. */
export function marginAt(module: SourceModule, offset: number): string {
  const before = module.text.slice(module.lines.startAround(offset), offset);
  const hasTrack = before.startsWith('>') && module.program[offset - before.length] === ' ';
  const margin = before.replace(/[^\t]/gu, ' ');
  return hasTrack ? `>${margin.slice(1)}` : margin;
}

/** A line break followed by the indentation that reaches the column of `offset`. */
export function newLineAt(module: SourceModule, offset: number): string {
  return module.lines.lineEndAround(offset) + marginAt(module, offset);
}

export function startsItsLine(module: SourceModule, offset: number): boolean {
  return module.program.slice(module.lines.startAround(offset), offset).trim() === '';
}

/** The end of the line at `offset`. If a block comment continues past that line, the end of the comment's last line. */
export function endOfLineAfter(module: SourceModule, offset: number): number {
  const end = module.lines.endAround(offset);
  const comment = module.comments.find((range) => range.start < end && range.end > end + 1);
  const runsOn = comment && module.program.startsWith('{-', comment.start);
  return runsOn ? endOfLineAfter(module, comment.end) : end;
}

/** Inserts `lines` as one item of a block, ahead of the item at `offset`, which keeps its column. */
export function insertItemBefore(
  module: SourceModule,
  offset: number,
  lines: string[],
  explicitBraces: boolean,
): TextEdit {
  const lineStart = module.lines.startAround(offset);
  const newLine = newLineAt(module, offset);
  const item = lines.join(newLine);
  const before = module.program.slice(lineStart, offset).trim();
  const lineEnd = module.lines.lineEndAround(offset);
  if (startsItsLine(module, offset)) {
    return insertion(lineStart, marginAt(module, offset) + item + (explicitBraces ? ';' : '') + lineEnd);
  }
  if (before === ';') return insertion(lineStart, module.text.slice(lineStart, offset) + item + lineEnd);
  if (before === '{') {
    return insertion(offset, item + lineEnd + module.text.slice(lineStart, offset).replace('{', ';'));
  }
  if (/[{;]\s*$/.test(module.code.slice(lineStart, offset))) {
    const inline = `${lines.map((line) => line.trim()).join(' ')};`;
    return insertion(offset, inline + (dependsOnColumn(module, offset, inline.length) ? newLine : ' '));
  }
  return insertion(offset, item + (explicitBraces ? ';' : '') + newLine);
}

/** Inserts whole lines below the line at `offset`. */
export function insertLinesAfter(module: SourceModule, offset: number, lines: string[]): TextEdit {
  const end = endOfLineAfter(module, offset);
  const lineEnd = module.lines.lineEndAround(end);
  if (end === module.text.length) return insertion(end, lineEnd + lines.join(lineEnd));
  return insertion(end + lineEnd.length, lines.join(lineEnd) + lineEnd);
}

/** Whether the block whose first item is at `offset` is written with braces and semicolons. */
export function opensWithBrace(module: SourceModule, offset: number): boolean {
  return module.code.slice(0, offset).trimEnd().endsWith('{');
}

/**
 * The index at which to insert `key` to keep `keys` sorted, with or without regard to case. Undefined if they are not
 * sorted.
 */
export function sortedIndex(keys: string[], key: string): number | undefined {
  for (const form of [(text: string): string => text, (text: string): string => text.toLowerCase()]) {
    const forms = keys.map(form);
    if (forms.every((entry, index) => (forms[index - 1] ?? entry) <= entry)) {
      return forms.filter((entry) => entry <= form(key)).length;
    }
  }
  return undefined;
}
