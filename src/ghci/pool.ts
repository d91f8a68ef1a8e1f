import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import { AddsigError } from '../errors';
import type { Options } from '../options';
import type { Log } from '../system/log';
import type { Component, Launch } from './launch';
import { Session } from './session';

/** GHCi keeps some memory from every load, so it is replaced after this many. */
const LOADS_PER_SESSION = 300;

type Limits = Pick<Options, 'timeout' | 'idle_timeout' | 'max_sessions'>;

interface Warm {
  session: Session;
  stamp: string;
  /** Runs while nobody uses the session. */
  idleTimer?: NodeJS.Timeout;
}

/** One warm GHCi per component, each used by one request at a time. */
export class SessionPool {
  /** The least recently used first. */
  private readonly warm = new Map<string, Warm>();
  /** The work that awaits each busy component. */
  private readonly queues = new Map<string, (() => Promise<void>)[]>();
  private readonly slots = pLimit(1);
  private lifetime = new AbortController();
  /** The components launched since a restart; undefined before any. */
  private relaunched: Set<string> | undefined;

  constructor(private readonly log: Log) {}

  use<Result>(
    component: Component,
    limits: Limits,
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    const { signal } = this.lifetime;
    this.slots.concurrency = Math.floor(limits.max_sessions);
    return new Promise((resolve, reject) => {
      this.enqueue(component.key, () => this.serve(component, limits, signal, work).then(resolve, reject));
    });
  }

  /** Starts a component's GHCi ahead of need. A failure is only logged: the request that follows meets it too. */
  async warmUp(component: Component, limits: Limits): Promise<void> {
    this.use(component, limits, () => Promise.resolve()).catch((error: unknown) =>
      this.log.add(String(error)),
    );
    await setImmediate();
  }

  launchOf({ key, knownLaunch }: Component): Launch | undefined {
    return this.warm.get(key)?.session.launch ?? knownLaunch;
  }

  /** Cancels all work and stops every GHCi. Build tools are asked again for the next ones. */
  stopAll(): void {
    this.lifetime.abort(new AddsigError('cancelled', 'the request was cancelled by a restart'));
    [this.lifetime, this.relaunched] = [new AbortController(), new Set()];
    for (const key of this.warm.keys()) this.stop(key, 'asked to');
  }

  /** A component keeps its slot until its queue is empty, or busy components would evict each other by turns. */
  private enqueue(key: string, task: () => Promise<void>): void {
    const queue = this.queues.get(key) ?? [];
    queue.push(task);
    if (this.queues.has(key)) return;
    this.queues.set(key, queue);
    void this.slots(async () => {
      for (let next = queue.shift(); next; next = queue.shift()) await next();
      this.queues.delete(key);
    });
  }

  private async serve<Result>(
    component: Component,
    limits: Limits,
    signal: AbortSignal,
    work: (session: Session) => Promise<Result>,
    mayRetry = true,
  ): Promise<Result> {
    const warm = await this.acquire(component, limits, signal);
    const { session } = warm;
    try {
      session.prepare(limits.timeout);
      return await work(session);
    } catch (error) {
      if (!(error instanceof AddsigError) || !['ghci-failed', 'unexpected-output'].includes(error.code)) {
        throw error;
      }
      this.stop(component.key, error.message);
      // A damaged interface file makes GHC fail in all sorts of ways.
      if (session.interfaces.clear() && mayRetry) {
        return await this.serve(component, limits, signal, work, false);
      }
      throw error;
    } finally {
      if (this.warm.get(component.key) === warm) this.release(component.key, warm, limits);
    }
  }

  private async acquire(component: Component, limits: Limits, signal: AbortSignal): Promise<Warm> {
    signal.throwIfAborted();
    const { key, stamp } = component;
    const existing = this.warm.get(key);
    if (existing?.session.isAlive && existing.stamp === stamp) {
      clearTimeout(existing.idleTimer);
      existing.idleTimer = undefined;
      return existing;
    }
    this.stop(key, existing?.session.isAlive ? 'the project changed' : 'it had ended');

    const launch = await component.launch(this.relaunched?.has(key) === false, signal);
    signal.throwIfAborted();
    this.relaunched?.add(key);
    for (const [other, { idleTimer }] of this.warm) {
      if (idleTimer && this.warm.size >= this.slots.concurrency) this.stop(other, 'max_sessions was reached');
    }
    this.log.add(`starting GHCi for ${component.description}`);
    const warm = { session: new Session(launch, limits.timeout), stamp };
    this.warm.set(key, warm);
    try {
      await warm.session.start();
    } catch (error) {
      this.stop(key, 'it did not start');
      throw error;
    }
    return warm;
  }

  private release(key: string, warm: Warm, limits: Limits): void {
    this.warm.delete(key);
    this.warm.set(key, warm);
    warm.idleTimer = setTimeout(() => this.stop(key, 'it was idle'), limits.idle_timeout * 1000).unref();
    if (warm.session.loads >= LOADS_PER_SESSION) this.stop(key, 'to free its memory');
  }

  private stop(key: string, why: string): void {
    const warm = this.warm.get(key);
    if (!warm) return;
    this.warm.delete(key);
    clearTimeout(warm.idleTimer);
    warm.session.stop();
    this.log.add(`stopped GHCi in ${warm.session.launch.cwd}: ${why}`);
  }
}
