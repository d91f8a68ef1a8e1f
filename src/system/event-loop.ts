import { setImmediate } from 'node:timers/promises';

const BUSY_MS = 20;
let lastTurn = performance.now();

/**
 * Lets Node handle signals and messages during long work, and throws if the work has been cancelled. Awaiting a promise
 * that is already settled does not do that.
 */
export async function stayResponsive(signal: AbortSignal | undefined): Promise<void> {
  if (performance.now() - lastTurn > BUSY_MS) {
    await setImmediate();
    lastTurn = performance.now();
  }
  signal?.throwIfAborted();
}
