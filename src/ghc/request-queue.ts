import pLimit from 'p-limit';
import { remember } from '../collections';
import { type AddsigError, cancellationBy } from '../errors';
import type { Progress } from './launch';

/** An editor that cancels a request often asks again at once, so a running build is kept for this long. */
const GRACE_MILLISECONDS = 1000;

export interface Requester {
  signal?: AbortSignal;
  progress?: Progress;
}

/** Lets the running task report to all the requests that are queued for its component. */
export interface Waiters {
  /** Aborts once all of those requests have been cancelled. */
  signal: AbortSignal;
  progress: Progress;
}

interface QueuedRequest {
  requester: Requester;
  run(waiters: Waiters): Promise<void>;
  cancel(reason: AddsigError): void;
}

interface Queue {
  /** Holds the requests in order of arrival, starting with the running one. Cancelled requests are removed. */
  requests: Set<QueuedRequest>;
  current?: AbortController;
  grace?: NodeJS.Timeout;
}

/** Runs tasks with the same key one at a time, and a limited number of keys concurrently. */
export class RequestQueue {
  readonly slots = pLimit(1);
  private readonly queues = new Map<string, Queue>();

  /**
   * Queues a task, and rejects as soon as the requester cancels.
   * A running task may continue, since others may need its build.
   */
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

  /**
   * Starts a queue, which keeps its slot until it is empty. Otherwise busy components would keep stopping each other's
   * GHCi.
   */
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
