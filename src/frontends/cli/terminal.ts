import { isatty } from 'node:tty';
import picocolors from 'picocolors';

type Colours = ReturnType<typeof picocolors.createColors>;
type Output = typeof process.stdout | typeof process.stderr;

const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1B[K';

export function coloursFor(stream: Output): Colours {
  return picocolors.createColors(isTerminal(stream) && !process.env.NO_COLOR);
}

function isTerminal(stream: Output): boolean {
  // `stream.isTTY` would not do, because it is undefined on a pipe, and picocolors then guesses.
  return isatty(stream.fd) && process.env.TERM !== 'dumb';
}

export function printToStderr(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** Writes messages to standard error. On a terminal it keeps a progress bar below them. */
export class Status {
  readonly colours = coloursFor(process.stderr);
  private readonly hasBar = isTerminal(process.stderr);
  private readonly logged = new Set<string>();
  private done = 0;
  private activity = 'typechecking';
  private isDrawn = false;

  constructor(private readonly total: number) {
    this.draw();
  }

  say(message: string): void {
    this.erase();
    printToStderr(message);
    this.draw();
  }

  /**
   * Shows a line of progress, such as a build tool's output. Without a terminal it leaves out repeated lines and
   * counts such as `3/200 M`, which would flood a log.
   */
  showProgress(activity: string): void {
    if (!this.hasBar && !/^\d+\/\d+ /.test(activity) && !this.logged.has(activity)) {
      this.logged.add(activity);
      this.say(activity);
    }
    this.activity = activity;
    this.draw();
  }

  finished(name: string, outcome: string): void {
    this.done += 1;
    this.activity = name;
    if (!this.hasBar && this.total > 1 && outcome !== '') {
      this.say(`[${this.done}/${this.total}] ${name}: ${outcome}`);
    }
    this.draw();
  }

  erase(): void {
    if (this.isDrawn) process.stderr.write(CLEAR_LINE);
    this.isDrawn = false;
  }

  private draw(): void {
    this.erase();
    if (!this.hasBar || this.done === this.total) return;
    const filled = '#'.repeat((BAR_WIDTH * this.done) / this.total).padEnd(BAR_WIDTH, '-');
    const line = `[${filled}] ${this.done}/${this.total} ${this.activity.replace(/\p{Cc}/gu, ' ')}`;
    process.stderr.write(line.slice(0, (process.stderr.columns || 80) - 1));
    this.isDrawn = true;
  }
}
