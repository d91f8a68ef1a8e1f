const KEPT_LINES = 40;
const LONGEST_LINE = 200;

/** The most recent events, for `:AddSigInfo`. */
export class Log {
  readonly lines: string[] = [];

  add(text: string): void {
    this.lines.push(`${new Date().toTimeString().slice(0, 8)} ${text.slice(0, LONGEST_LINE)}`);
    if (this.lines.length > KEPT_LINES) this.lines.shift();
  }
}
