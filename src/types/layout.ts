import { type Segment, segmentsOf, type Symbols, withDelimiter } from './print';
import { tokenize } from './tokens';
import type { Type } from './type';

export interface SignatureStyle {
  symbols: Symbols;
  /** Whether the arrows of a wrapped signature begin or end its lines. */
  arrows: 'leading' | 'trailing';
  /** Whether a wrapped type starts on the line of its name, with the rest lined up under it. */
  hanging: boolean;
  indent: number;
}

/** The lines of `subject :: type`, indented relative to the subject and wrapped to `width` where they can be. */
export function layOutSignature(subject: string, type: Type, style: SignatureStyle, width: number): string[] {
  const segments = segmentsOf(type, style.symbols);
  const oneLine = `${subject} ${style.symbols.colons} ${segments.map(withDelimiter).join(' ')}`;
  if (oneLine.length <= width) return [oneLine];

  const hanging = wrap(subject, segments, style);
  const fits = hanging.every((line) => line.length <= width);
  const lines = fits ? hanging : wrap(subject, segments, { ...style, hanging: false });
  return lines.flatMap((line) => breakLongLine(line, style, width));
}

function wrap(subject: string, segments: Segment[], style: SignatureStyle): string[] {
  const { colons } = style.symbols;
  const leading = style.arrows === 'leading';
  const head = leading ? subject : `${subject} ${colons}`;
  const rows = leading
    ? segments.map(
        ({ text }, index) => `${(segments[index - 1]?.delimiter ?? colons).padStart(colons.length)} ${text}`,
      )
    : segments.map(withDelimiter);
  if (!style.hanging) return [head, ...rows.map((row) => ' '.repeat(style.indent) + row)];
  return rows.map((row, index) => `${index === 0 ? head : ' '.repeat(head.length)} ${row}`);
}

/** Breaks a continuation line that is still too long: at its nested arrows, after commas, and before operators. */
function breakLongLine(line: string, style: SignatureStyle, width: number): string[] {
  const margin = line.length - line.trimStart().length;
  if (line.length <= width || margin === 0) return [line];

  const tokens = tokenize(line).slice(1, -1);
  const breaks = tokens.flatMap(({ kind, text, start, end }) => {
    if (kind === 'operator' && line[start - 1] === ' ' && line[end] === ' ') return [start - 1];
    if (text === ',') return [end];
    if (text === '->' || text === '=>') return [style.arrows === 'leading' ? start - 1 : end];
    return [];
  });
  const continuation = ' '.repeat(margin + style.indent + (style.arrows === 'leading' ? 2 : 0));
  const lines: string[] = [];
  [0, ...breaks].forEach((start, index) => {
    const piece = line.slice(start, breaks[index]);
    const current = lines.pop();
    if (current === undefined) lines.push(piece);
    else if ((current + piece).length <= width) lines.push(current + piece);
    else lines.push(current, continuation + piece.trimStart());
  });
  return lines;
}
