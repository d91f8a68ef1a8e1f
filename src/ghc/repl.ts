import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import { AddsigError } from '../errors';
import { Child, type Command } from '../system/child';
import { transcribe } from '../system/transcript';
import { type Compilation, parseCompilation } from './messages/progress';

const MAX_REPLY_BYTES = 64_000_000;
const QUOTED_CHARACTERS = 2000;

export interface Reply {
  out: string;
  err: string;
}

export type Run = (...commands: string[]) => Promise<Reply>;

export interface RunOptions {
  /** How long GHCi may take. The time starts again with each module that it begins to compile. */
  seconds: number;
  onCompilation?: (compilation: Compilation) => void;
}

interface PendingReply {
  reply: Reply;
  /** The streams whose marker has not come yet. */
  awaited: Set<keyof Reply>;
  /** The marker that ends the reply on stdout. */
  editor: string;
  options: RunOptions;
  /** The module that GHCi is compiling. */
  module?: string;
  resolve(reply: Reply): void;
  reject(error: AddsigError): void;
}

/**
 * Sends commands to one GHCi process and collects their output. Any fault stops the process, since its output
 * may be out of step with the commands from then on. Commands are sent at once, without waiting for earlier replies, so
 * that GHCi can work on them while we are busy.
 */
export class Repl {
  private readonly child: Child;
  private readonly marker = `addsig-${randomBytes(4).toString('hex')}`;
  private serial = 0;
  private replySize = 0;
  /** The replies that are still due, in the order in which GHCi will give them. */
  private readonly pending: PendingReply[] = [];
  private timer: NodeJS.Timeout | undefined;
  private fault: AddsigError | undefined;

  constructor(commandIn: (tempFolder: string) => Command) {
    this.child = new Child(commandIn);
    this.listen('out', this.child.process.stdout);
    this.listen('err', this.child.process.stderr);
    void this.child.ended.then(({ how }) => {
      const stderr = (this.pending[0]?.reply.err ?? '').trim().slice(-QUOTED_CHARACTERS);
      this.stop(
        new AddsigError('ghci-failed', `GHCi stopped unexpectedly (${how})${stderr && `:\n${stderr}`}`),
      );
    });
  }

  get tempFolder(): string {
    return this.child.tempFolder;
  }

  get isAlive(): boolean {
    return this.fault === undefined;
  }

  run(commands: string[], options: RunOptions): Promise<Reply> {
    if (commands.some((command) => /[\r\n]/.test(command))) {
      throw new Error('a GHCi command must be one line');
    }
    return this.fault ? Promise.reject(this.fault) : this.send(commands, options);
  }

  stop(reason = new AddsigError('cancelled', 'GHCi was stopped')): void {
    this.fault ??= reason;
    this.child.stop();
    clearTimeout(this.timer);
    for (const pending of this.pending.splice(0)) pending.reject(this.fault);
  }

  /**
   * At -v0 there is no prompt, so a marker on each stream ends the reply. Printing one from Haskell would
   * need a Prelude. Instead, `:show editor` echoes a marker on stdout, and `:script` of a missing file names
   * one on stderr.
   */
  private send(commands: string[], options: RunOptions): Promise<Reply> {
    const editor = `${this.marker}-out-${++this.serial}.`;
    return new Promise((resolve, reject) => {
      this.pending.push({
        reply: { out: '', err: '' },
        awaited: new Set(['out', 'err']),
        editor,
        options,
        resolve,
        reject,
      });
      if (this.pending.length === 1) this.startTimer();
      const script = [...commands, `:set editor ${editor}`, ':show editor', `:script ${this.marker}-err`];
      transcribe(this.child.process.pid, '>', script.join('\n'));
      this.child.process.stdin.write(`${script.join('\n')}\n`);
    });
  }

  private receive(stream: keyof Reply, line: string): void {
    // A wrapper script may have merged the streams, so a marker ends the stream that it names, wherever it arrives.
    const isMarker = line.includes(this.marker);
    const owner = !isMarker ? stream : line.includes(`${this.marker}-err`) ? 'err' : 'out';
    const pending =
      this.pending.find(({ awaited }) => awaited.has(owner)) ?? (isMarker ? undefined : this.pending.at(-1));
    if (!pending) return;
    const compilation = parseCompilation(line);
    if (compilation) {
      pending.module = compilation.module;
      this.timer?.refresh();
      pending.options.onCompilation?.(compilation);
    } else if (!isMarker) pending.reply[stream] += `${line}\n`;
    else if (owner === 'err' || line.includes(pending.editor)) pending.awaited.delete(owner);
    else this.stop(inputStolen());
    if (pending.awaited.size > 0) return;
    this.pending.shift();
    this.replySize = 0;
    this.startTimer();
    pending.resolve(pending.reply);
  }

  /** Only the reply that GHCi is working on is timed. */
  private startTimer(): void {
    clearTimeout(this.timer);
    const [current] = this.pending;
    if (current) this.timer = setTimeout(() => this.stop(timedOut(current)), current.options.seconds * 1000);
  }

  private listen(name: keyof Reply, stream: Readable): void {
    let partial = '';
    stream.setEncoding('utf8').on('data', (chunk: string) => {
      this.replySize += chunk.length;
      if (this.replySize > MAX_REPLY_BYTES) {
        this.stop(flooded());
        return;
      }
      const lines = chunk.split('\n');
      lines[0] = partial + (lines[0] ?? '');
      partial = lines.pop() ?? '';
      if (lines.length > 0) transcribe(this.child.process.pid, '<', lines.join('\n'));
      for (const line of lines) this.receive(name, line.replace(/\r$/, ''));
    });
  }
}

function timedOut({ module, options: { seconds } }: PendingReply): AddsigError {
  const subject = module === undefined ? '' : ` while compiling ${module}`;
  return new AddsigError(
    'timeout',
    `GHCi gave no answer in ${seconds} s${subject}; a splice may be looping or waiting for input, or else raise timeout`,
  );
}

function flooded(): AddsigError {
  return new AddsigError(
    'ghci-failed',
    `GHCi printed more than ${MAX_REPLY_BYTES / 1e6} MB; look for a splice that prints, or an enormous type`,
  );
}

function inputStolen(): AddsigError {
  return new AddsigError('ghci-failed', 'a splice read standard input, which is how addsig talks to GHCi');
}
