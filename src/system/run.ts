import { createInterface } from 'node:readline';
import { AddsigError, cancellationBy } from '../errors';
import { Child, type Command } from './child';
import { transcribe } from './transcript';

const KEPT_LINES = 60;

export interface RunOptions {
  seconds: number;
  signal?: AbortSignal;
  onLine?: (line: string) => void;
}

export interface RunResult {
  /** The last lines of standard output and standard error. */
  output: string;
  /** Set if the command failed, to a description such as "exit code 1". */
  failure?: string;
  tempFolder: string;
}

/** Runs a command to its end with no input. `read` sees the result while the temporary folder still exists. */
export async function run<Value>(
  commandIn: (tempFolder: string) => Command,
  { seconds, signal, onLine }: RunOptions,
  read: (result: RunResult) => Value,
): Promise<Value> {
  if (signal?.aborted) throw cancellationBy(signal);
  const child = new Child(commandIn);
  const lines: string[] = [];
  const deadline = AbortSignal.timeout(Math.ceil(seconds * 1000));
  const stop = (): void => child.stop();
  try {
    child.process.stdin.end();
    for (const input of [child.process.stdout, child.process.stderr]) {
      createInterface({ input }).on('line', (line) => {
        transcribe(child.process.pid, '<', line);
        if (line.trim() === '') return;
        if (lines.push(line) > KEPT_LINES) lines.shift();
        onLine?.(line);
      });
    }
    deadline.addEventListener('abort', stop);
    signal?.addEventListener('abort', stop);
    const { succeeded, how } = await child.ended;
    if (signal?.aborted) throw cancellationBy(signal);
    const output = lines.join('\n');
    if (deadline.aborted) {
      const name = commandIn(child.tempFolder).words[0] ?? '';
      throw new AddsigError('timeout', `${name} took more than ${seconds} s; raise build_timeout\n${output}`);
    }
    return read({ output, tempFolder: child.tempFolder, ...(!succeeded && { failure: how }) });
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}
