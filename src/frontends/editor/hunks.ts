import { applyEdits, sortEdits, type TextEdit } from '../../syntax/edits';
import { Lines } from '../../syntax/lines';
import type { Hunk } from './protocol';

/** Edits as changes to whole lines, which is what both editors can do without disturbing marks and folds. */
export function toHunks(text: string, edits: TextEdit[]): Hunk[] {
  const lines = new Lines(text);
  const groups: { first: number; last: number; edits: TextEdit[] }[] = [];
  for (const edit of sortEdits(edits)) {
    const [first, last] = [lines.lineAt(edit.start), lines.lineAt(edit.end)];
    const previous = groups.at(-1);
    if (previous && first <= previous.last) {
      previous.last = Math.max(previous.last, last);
      previous.edits.push(edit);
    } else {
      groups.push({ first, last, edits: [edit] });
    }
  }

  return groups.map(({ first, last, edits: group }) => {
    const start = lines.start(first);
    const old = text.slice(start, lines.start(last + 1)).replace(/\n$/, '');
    const local = group.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
    const [oldLines, newLines] = [old.split('\n'), applyEdits(old, local).split('\n')];
    // Marks should follow the old line's last character, so lines that are inserted before it go above.
    const ahead = local.filter(
      (edit) => edit.start === edit.end && (edit.start === 0 || edit.start < old.trimEnd().length),
    );
    const above =
      oldLines.length > 1 ? 0 : ahead.reduce((sum, edit) => sum + edit.text.split('\n').length - 1, 0);
    // An edit that ends with a line break leaves the next line as it is, along with its marks and any cursor on it.
    const keepsLast = newLines.at(-1) === oldLines.at(-1);
    const end = keepsLast ? -1 : undefined;
    const unchangedBytes = Buffer.byteLength(sharedPrefix(oldLines[0] ?? '', newLines[above] ?? ''));
    return { line: first, old: oldLines.slice(0, end), new: newLines.slice(0, end), above, unchangedBytes };
  });
}

/** Returns a line's number after the hunks are applied. */
export function lineAfter(hunks: Hunk[], line: number): number {
  return hunks.reduce((moved, hunk) => {
    if (hunk.line > line) return moved;
    return moved + (line < hunk.line + hunk.old.length ? hunk.above : hunk.new.length - hunk.old.length);
  }, line);
}

function sharedPrefix(left: string, right: string): string {
  let length = 0;
  while (length < left.length && left[length] === right[length]) length++;
  return left.slice(0, length);
}
