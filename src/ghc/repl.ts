import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import pLimit from 'p-limit';
import { AddsigError } from '../errors';
import { Child, type Command } from '../system/child';
import { transcribe } from '../system/transcript';

const MAX_REPLY_BYTES = 64_000_000;
const QUOTED_CHARACTERS = 2000;

export interface Reply {
  out: string;
  err: string;
}

export type Run = (...commands: string[]) => Promise<Reply>;

export interface Timeout {
  seconds: number;
  /** A line of output that contains this text shows progress, and restarts the timer. */
  progress?: string;
}

interface PendingReply {
  receive(stream: keyof Reply, line: string): void;
  fail(error: AddsigError): void;
}

/**
 * Sends commands to one GHCi process and collects their output. Any fault stops the process, since its output
 * may be out of step with the commands from then on.
 */
export class Repl {
  private readonly child: Child;
  private readonly oneAtATime = pLimit(1);
  private readonly marker = `addsig-${randomBytes(4).toString('hex')}`;
  private serial = 0;
  private reply: Reply = { out: '', err: '' };
  private replySize = 0;
  private pending: PendingReply | undefined;
  private fault: AddsigError | undefined;

  constructor(commandIn: (tempFolder: string) => Command) {
    this.child = new Child(commandIn);
    this.listen('out', this.child.process.stdout);
    this.listen('err', this.child.process.stderr);
    void this.child.ended.then(({ how }) => {
      const stderr = this.reply.err.trim().slice(-QUOTED_CHARACTERS);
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

  run(commands: string[], timeout: Timeout): Promise<Reply> {
    if (commands.some((command) => /[\r\n]/.test(command))) {
      throw new Error('a GHCi command must be one line');
    }
    return this.oneAtATime(() => this.send(commands, timeout));
  }

  stop(reason = new AddsigError('cancelled', 'GHCi was stopped')): void {
    this.fault ??= reason;
    this.child.stop();
    this.pending?.fail(this.fault);
  }

  /**
   * At -v0 there is no prompt, so a marker on each stream ends the reply. Printing one from Haskell would
   * need a Prelude. Instead, `:show editor` echoes a marker on stdout, and `:script` of a missing file names
   * one on stderr.
   */
  private send(commands: string[], { seconds, progress }: Timeout): Promise<Reply> {
    if (this.fault) return Promise.reject(this.fault);
    const [outMarker, errMarker] = [`${this.marker}-out`, `${this.marker}-err`];
    const editor = `${outMarker}-${++this.serial}.`;
    const awaited = new Set([outMarker, errMarker]);

    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.stop(timedOut(seconds)), seconds * 1000);
      const finish = (): Reply => {
        const { reply } = this;
        clearTimeout(timer);
        [this.pending, this.reply, this.replySize] = [undefined, { out: '', err: '' }, 0];
        return reply;
      };
      this.pending = {
        fail(error) {
          finish();
          reject(error);
        },
        receive: (stream, line) => {
          if (progress !== undefined && line.includes(progress)) timer.refresh();
          if (!line.includes(this.marker)) this.reply[stream] += `${line}\n`;
          else if (line.includes(errMarker)) awaited.delete(errMarker);
          else if (line.includes(editor)) awaited.delete(outMarker);
          else this.stop(inputStolen());
          if (awaited.size === 0) resolve(finish());
        },
      };
      const script = [...commands, `:set editor ${editor}`, ':show editor', `:script ${errMarker}`];
      transcribe(this.child.process.pid, '>', script.join('\n'));
      this.child.process.stdin.write(`${script.join('\n')}\n`);
    });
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
      for (const line of lines) this.pending?.receive(name, line.replace(/\r$/, ''));
    });
  }
}

function timedOut(seconds: number): AddsigError {
  return new AddsigError(
    'timeout',
    `GHCi gave no answer in ${seconds} s; a splice may be looping or waiting for input, or else raise timeout`,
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
