import { lastIndexWhere } from '../collections';

/** Offsets into a text in UTF-16 units, the end excluded. */
export interface Range {
  start: number;
  end: number;
}

export interface TextEdit extends Range {
  text: string;
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function contains(range: Range, offset: number): boolean {
  return range.start <= offset && offset < range.end;
}

/** Sorts edits by position. Insertions at one offset keep their order, and precede a replacement that starts there. */
export function sortEdits(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((left, right) => left.start - right.start || left.end - right.end);
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  return new EditedText(text, edits).text;
}

/** The result of applying edits to a text, with a mapping from its offsets back to the original. */
export class EditedText {
  readonly text: string;
  private readonly placed: { edit: TextEdit; start: number }[] = [];

  constructor(original: string, edits: readonly TextEdit[]) {
    let [text, consumed] = ['', 0];
    for (const edit of sortEdits(edits)) {
      if (edit.start < consumed) throw new Error(`edits overlap at offset ${edit.start}`);
      text += original.slice(consumed, edit.start);
      this.placed.push({ edit, start: text.length });
      text += edit.text;
      consumed = edit.end;
    }
    this.text = text + original.slice(consumed);
  }

  /**
   * Maps an offset back to the original text. For a character that an edit inserted, it returns that edit and the
   * offset where the edit starts.
   */
  origin(offset: number): { offset: number; edit?: TextEdit } {
    const before = this.placed[lastIndexWhere(this.placed, ({ start }) => start <= offset)];
    if (!before) return { offset };
    const { edit, start } = before;
    const beyond = offset - start - edit.text.length;
    return beyond < 0 ? { offset: edit.start, edit } : { offset: edit.end + beyond };
  }
}

/** Replaces everything but tabs and line ends with spaces, which preserves offsets, lines and columns. */
export function blank(text: string): string {
  return text.replace(/[^\t\r\n]+/g, (run) => ' '.repeat(run.length));
}

export function blankRanges(text: string, ranges: readonly Range[]): string {
  return applyEdits(
    text,
    ranges.map(({ start, end }) => ({ start, end, text: blank(text.slice(start, end)) })),
  );
}
