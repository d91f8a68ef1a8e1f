import { diffArrays } from 'diff';
import { AddsigError } from '../../errors';
import type { Selection } from '../../request';

/** Maps a selection from an earlier text of the buffer to the same lines in a later one. */
export function followSelection(selection: Selection, before: string[], after: string[]): Selection {
  if (selection.kind === 'all' || selection.kind === 'names') return selection;
  const [first, last] =
    selection.kind === 'local-at' ? [selection.line, selection.line] : [selection.first, selection.last];
  const survivors = newLineNumbers(before, after)
    .slice(first - 1, last)
    .filter((line) => line !== undefined);
  const [start, end] = [survivors[0], survivors.at(-1)];
  if (start === undefined || end === undefined) {
    throw new AddsigError('no-declaration', 'those lines were changed meanwhile; nothing added');
  }
  return selection.kind === 'local-at'
    ? { ...selection, line: start }
    : { ...selection, first: start, last: end };
}

/**
 * Returns the new number of each old line, or undefined if it is gone. A block that was replaced by one of the same
 * length counts as edited in place.
 */
function newLineNumbers(before: string[], after: string[]): (number | undefined)[] {
  const changes = diffArrays(before, after);
  let next = 1;
  return changes.flatMap(({ added, removed, count }, index) => {
    const start = next;
    if (!removed) next += count;
    if (added) return [];
    const successor = changes[index + 1];
    const livesOn = !removed || (successor?.added === true && successor.count === count);
    return Array.from({ length: count }, (_, offset) => (livesOn ? start + offset : undefined));
  });
}
