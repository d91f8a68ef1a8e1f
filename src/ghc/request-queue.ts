import pLimit from 'p-limit';
import { remember } from '../collections';
import { type AddsigError, cancellationBy } from '../errors';
import type { Progress } from './launch';

/** An editor that cancels a request often asks again at once, and the build should outlast that gap. */
const GRACE_MILLISECONDS = 1000;

/** Whoever waits for a turn. */
export interface Requester {
  signal?: AbortSignal;
  progress?: Progress;
}

/** All who wait for one component, as the task in turn sees them. */
export interface Waiters {
  /** Aborts once nobody waits any more. */
  signal: AbortSignal;
  progress: Progress;
}

interface QueuedRequest {
  requester: Requester;
  run(waiters: Waiters): Promise<void>;
  cancel(reason: AddsigError): void;
}

interface Queue {
  /** In order, from the one being served. Those that were cancelled have left. */
  requests: Set<QueuedRequest>;
  current?: AbortController;
  grace?: NodeJS.Timeout;
}

/** Runs the tasks of one key one after another, and those of a limited number of keys side by side. */
export class RequestQueue {
  readonly slots = pLimit(1);
  private readonly queues = new Map<string, Queue>();

  /** Fails as soon as the asker cancels, though a task that has begun may go on for the sake of others. */
  wait<Result>(
    key: string,
    requester: Requester,
    task: (waiters: Waiters) => Promise<Result>,
  ): Promise<Result> {
    const { signal } = requester;
    if (signal?.aborted) return Promise.reject(cancellationBy(signal));
    const queue = remember(this.queues, key, () => this.open(key));
    clearTimeout(queue.grace);
    return new Promise((resolve, reject) => {
      const onAbort = (): void => request.cancel(cancellationBy(signal));
      const leave = (): void => {
        queue.requests.delete(request);
        signal?.removeEventListener('abort', onAbort);
      };
      const request: QueuedRequest = {
        requester,
        run: (waiters) => task(waiters).finally(leave).then(resolve, reject),
        cancel(reason) {
          leave();
          reject(reason);
          if (queue.requests.size > 0) return;
          queue.grace = setTimeout(() => queue.current?.abort(reason), GRACE_MILLISECONDS).unref();
        },
      };
      signal?.addEventListener('abort', onAbort);
      queue.requests.add(request);
    });
  }

  cancelAll(reason: AddsigError): void {
    for (const { requests, current } of this.queues.values()) {
      for (const request of requests) request.cancel(reason);
      current?.abort(reason);
    }
  }

  /** A key keeps its slot until its queue is empty, or busy components would evict each other by turns. */
  private open(key: string): Queue {
    const queue: Queue = { requests: new Set() };
    const progress: Progress = (...report) =>
      queue.requests.forEach(({ requester }) => requester.progress?.(...report));
    void this.slots(async () => {
      for (const request of queue.requests) {
        queue.current = new AbortController();
        await request.run({ signal: queue.current.signal, progress });
      }
      this.queues.delete(key);
    });
    return queue;
  }
}
