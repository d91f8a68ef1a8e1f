import { lastIndexWhere } from '../collections';

/** Lines and columns count from 1. Columns are in UTF-16 units. */
export interface Position {
  line: number;
  column: number;
}

const TAB_STOP = 8;

/** Converts between offsets, lines and columns of one text. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  lineAt(offset: number): number {
    return lastIndexWhere(this.starts, (start) => start <= offset) + 1;
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, column: offset - this.start(line) + 1 };
  }

  start(line: number): number {
    return this.starts[Math.max(line, 1) - 1] ?? this.text.length;
  }

  /** The offset just after the line's last character, before its LF or CRLF. */
  end(line: number): number {
    const next = this.starts[line];
    if (next === undefined) return this.text.length;
    return next - (this.text[next - 2] === '\r' ? 2 : 1);
  }

  startAround(offset: number): number {
    return this.start(this.lineAt(offset));
  }

  endAround(offset: number): number {
    return this.end(this.lineAt(offset));
  }

  /** The line terminator, LF or CRLF, of the line at an offset. A last line without one uses that of the line above. */
  lineEndAround(offset: number): string {
    const line = Math.min(this.lineAt(offset), this.starts.length - 1);
    return line < 1 ? '\n' : this.text.slice(this.end(line), this.start(line + 1));
  }

  /** The column as GHC counts it: in code points, with tab stops. */
  layoutColumn(offset: number): number {
    let column = 1;
    for (const character of this.text.slice(this.startAround(offset), offset)) {
      column = advance(column, character);
    }
    return column;
  }

  offsetAtLayoutColumn(line: number, layoutColumn: number): number {
    let [offset, column] = [this.start(line), 1];
    for (const character of this.text.slice(offset, this.end(line))) {
      if (column >= layoutColumn) break;
      column = advance(column, character);
      offset += character.length;
    }
    return offset;
  }
}

function advance(column: number, character: string): number {
  return character === '\t' ? column + TAB_STOP - ((column - 1) % TAB_STOP) : column + 1;
}
