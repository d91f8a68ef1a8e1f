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

/**
 * Runs `work` while holding a lock on a folder, waiting for other addsig processes first. Creates the folder if
 * needed.
 */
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
      // The folder was deleted in the meantime, so there is no lock left to release.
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
        // By default the library crashes the process when a lock is lost. If the loss matters, the work fails anyway.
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
