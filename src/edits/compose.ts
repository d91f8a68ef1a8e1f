import { diffLines } from 'diff';
import type { Problem } from '../errors';
import type { Annotation, Signature, Skip } from '../request';
import { applyEdits, EditedText, type TextEdit } from '../syntax/edits';
import { Lines, type Position } from '../syntax/lines';

/** The edits, each of whole lines, that turn one text into another. */
export function editsBetween(before: string, after: string): TextEdit[] {
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { added, removed, value } of diffLines(before, after)) {
    const end = added ? offset : offset + value.length;
    const previous = edits.at(-1);
    if (added && previous?.end === offset) previous.text += value;
    else if (added || removed) edits.push({ start: offset, end, text: added ? value : '' });
    offset = end;
  }
  return edits;
}

/** One annotation of `text` that does the work of two. The second was made for the text that the first gives. */
export function followedBy(
  { path, text }: { path: string; text: string },
  first: Annotation,
  second: Annotation,
): Annotation {
  const edited = new EditedText(text, first.edits);
  const [lines, editedLines] = [new Lines(text), new Lines(edited.text)];
  const original = ({ start, end, text: inserted }: TextEdit): TextEdit => ({
    start: edited.origin(start).offset,
    end: edited.origin(end).offset,
    text: inserted,
  });
  const moved = <Item extends Position>(item: Item): Item => ({
    ...item,
    ...lines.positionAt(edited.origin(editedLines.start(item.line) + item.column - 1).offset),
  });
  const movedIfHere = (problem: Problem): Problem => (problem.path === path ? moved(problem) : problem);
  const movedSkip = (skip: Skip): Skip => ({
    ...moved(skip),
    ...(skip.places && { places: skip.places.map(movedIfHere) }),
  });
  const later = second.signatures.map((signature) => ({
    ...moved(signature),
    edits: signature.edits.map(original),
    editsAlone: () => signature.editsAlone().map(original),
  }));
  const skipped = second.skipped.map(movedSkip);
  return {
    isSliced: second.isSliced,
    skipped: [...first.skipped.filter((skip) => !sameBindingIn([...skipped, ...later], skip)), ...skipped],
    errors: second.errors.map(movedIfHere),
    errorsElsewhere: second.errorsElsewhere ?? first.errorsElsewhere,
    otherFiles: [...first.otherFiles, ...second.otherFiles],
    edits: second.edits.length > 0 ? editsBetween(text, applyEdits(edited.text, second.edits)) : first.edits,
    signatures: [
      ...first.signatures.filter((signature) => !sameBindingIn(later, signature)),
      ...later.map((signature) => asOneChange(sameBindingIn(first.signatures, signature), signature)),
    ],
    imports: [...first.imports, ...second.imports],
    pragmas: [...first.pragmas, ...second.pragmas],
  };
}

function sameBindingIn<Item extends Signature | Skip>(
  items: Item[],
  { name, line }: Signature | Skip,
): Item | undefined {
  return items.find((one) => one.name === name && one.line === line);
}

/** Describes a signature that was written twice as one change of the original text. */
function asOneChange(first: Signature | undefined, second: Signature): Signature {
  if (!first) return second;
  const isSafe = first.kind !== 'updated' || (first.isSafe && second.isSafe);
  return { ...second, kind: first.kind, previous: first.previous, isSafe };
}
