import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { AddsigError, hasCode } from '../errors';

const RETRY_MILLISECONDS = 200;

interface WaitOptions {
  seconds: number;
  signal: AbortSignal;
  progress: (line: string) => void;
}

/** Works in a folder, which is created if need be, once no other addsig does. */
export async function withLock<Value>(
  folder: string,
  options: WaitOptions,
  work: () => Promise<Value>,
): Promise<Value> {
  const unlock = await lock(folder, options);
  try {
    return await work();
  } finally {
    await unlock().catch((error: unknown) => {
      // The lock went with its folder.
      if (!hasCode(error, 'ERELEASED')) throw error;
    });
  }
}

async function lock(
  folder: string,
  { seconds, signal, progress }: WaitOptions,
): Promise<() => Promise<void>> {
  const { default: lockfile } = await import('proper-lockfile');
  for (let waited = 0; waited <= seconds * 1000; waited += RETRY_MILLISECONDS) {
    signal.throwIfAborted();
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    try {
      return await lockfile.lock(folder, {
        lockfilePath: join(folder, 'lock'),
        // The library's default is to bring the process down. The work itself fails if the loss matters.
        onCompromised: () => undefined,
      });
    } catch (error) {
      if (!hasCode(error, 'ELOCKED')) throw error;
    }
    if (waited === 0) progress('waiting for another build of this project');
    await setTimeout(RETRY_MILLISECONDS);
  }
  throw new AddsigError(
    'timeout',
    `another build of this project took more than ${seconds} s; raise build_timeout`,
  );
}
