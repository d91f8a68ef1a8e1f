// Moves positions between a text and the text that some edits make of it.

import { applyEdits, EditedText, type TextEdit } from '../syntax/edits';
import { Lines, type Position } from '../syntax/lines';

/** A position inside a replaced range moves to the start of its replacement. */
export function positionAfter(text: string, edits: TextEdit[], position: Position): Position {
  const given = offsetOf(text, position);
  const offset = edits.find(({ start, end }) => start < given && given < end)?.start ?? given;
  const growth = edits
    .filter(({ end }) => end <= offset)
    .reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  return new Lines(applyEdits(text, edits)).positionAt(offset + growth);
}

export function positionBefore(text: string, edits: TextEdit[], position: Position): Position {
  const edited = new EditedText(text, edits);
  return new Lines(text).positionAt(edited.origin(offsetOf(edited.text, position)).offset);
}

function offsetOf(text: string, { line, column }: Position): number {
  return new Lines(text).start(line) + column - 1;
}
