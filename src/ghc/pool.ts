import { setImmediate } from 'node:timers/promises';
import { AddsigError } from '../errors';
import type { Options } from '../options';
import type { ModuleSummary } from '../syntax/summary';
import type { Log } from '../system/log';
import type { Component, Launch, LaunchRequest, Progress } from './launch';
import { ModuleGraph } from './module-graph';
import { type Requester, RequestQueue, type Waiters } from './request-queue';
import { SearchPath } from './search-path';
import { Session } from './session';

/** GHCi keeps some memory from every load, so it is replaced after this many. */
const LOADS_PER_SESSION = 300;

type Limits = Pick<Options, 'timeout' | 'idle_timeout' | 'max_sessions'>;

interface SessionRequest extends Requester, Pick<LaunchRequest, 'skipsUnbuildable'> {
  options: Limits;
  /** The module that the request is for. Its imports are read while a new GHCi starts. */
  module?: Pick<ModuleSummary, 'imports'>;
  /** Whether the GHCis of dependent components keep running, because more requests are about to follow. */
  keepsDependents?: boolean;
}

interface PooledSession {
  session: Session;
  stamp: string;
  /** Stops the session after `idle_timeout`. It is set only while the session is idle. */
  idleTimer?: NodeJS.Timeout;
}

/** One warm GHCi per component, each used by one request at a time. */
export class SessionPool {
  /** Holds the sessions by component, the least recently used first. */
  private readonly pooled = new Map<string, PooledSession>();
  private readonly queue = new RequestQueue();
  /** The components launched since the last restart. Undefined if there has been no restart. */
  private relaunched: Set<string> | undefined;

  constructor(private readonly log: Log) {}

  use<Result>(
    component: Component,
    requester: SessionRequest,
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    const { options, signal } = requester;
    this.queue.slots.concurrency = Math.floor(options.max_sessions);
    return this.queue.wait(component.key, requester, (waiters) =>
      this.serve(component, requester, waiters, (session) => {
        signal?.throwIfAborted();
        return work(session);
      }),
    );
  }

  /** Starts a component's GHCi early. A failure is only logged, since the next request will report it. */
  async warmUp(component: Component, options: Limits): Promise<void> {
    this.use(component, { options }, () => Promise.resolve()).catch((error: unknown) =>
      this.log.add(String(error)),
    );
    await setImmediate();
  }

  launchOf({ key, knownLaunch }: Component): Launch | undefined {
    return this.pooled.get(key)?.session.launch ?? knownLaunch;
  }

  /**
   * Cancels all work and stops every GHCi. The next launches ask the build tools again instead of the cache.
   */
  stopAll(): void {
    this.queue.cancelAll(new AddsigError('cancelled', 'the request was cancelled by a restart'));
    this.relaunched = new Set();
    for (const key of this.pooled.keys()) this.stop(key, 'asked to');
  }

  private async serve<Result>(
    component: Component,
    request: SessionRequest,
    waiters: Waiters,
    work: (session: Session) => Promise<Result>,
    mayRetry = true,
  ): Promise<Result> {
    const pooled = await this.acquire(component, request, waiters);
    const { session } = pooled;
    // If GHCi's files were removed meanwhile, its answers cannot be trusted. Retry, and `acquire` starts a
    // new one.
    const lostItsFiles = (): boolean => mayRetry && session.isAlive && !session.hasItsFiles;
    try {
      session.prepare({ seconds: request.options.timeout, progress: waiters.progress });
      const result = await work(session);
      if (!lostItsFiles()) return result;
    } catch (error) {
      if (!lostItsFiles() && !(this.dropIfFaulty(component.key, session, error) && mayRetry)) throw error;
    } finally {
      session.finish(request.keepsDependents);
      if (this.pooled.get(component.key) === pooled) this.release(component.key, pooled, request.options);
    }
    return this.serve(component, request, waiters, work, false);
  }

  /**
   * Stops a GHCi that has failed, and clears its interface cache, since a damaged interface file makes GHC
   * fail in all sorts of ways. Returns whether anything was cleared, in which case a retry may succeed.
   */
  private dropIfFaulty(key: string, session: Session, error: unknown): boolean {
    if (!(error instanceof AddsigError) || !['ghci-failed', 'unexpected-output'].includes(error.code)) {
      return false;
    }
    this.stop(key, error.message);
    return session.interfaces.clear();
  }

  private async acquire(
    component: Component,
    { options, skipsUnbuildable, module }: SessionRequest,
    waiters: Waiters,
  ): Promise<PooledSession> {
    const { signal } = waiters;
    signal.throwIfAborted();
    const { key, stamp } = component;
    const existing = this.pooled.get(key);
    const reason = existing && reasonToReplace(existing, stamp);
    if (reason) this.stop(key, reason);
    else if (existing) {
      clearTimeout(existing.idleTimer);
      existing.idleTimer = undefined;
      return existing;
    }

    const reported: string[] = [];
    const progress: Progress = (line, isLasting) => {
      reported.push(line);
      this.log.add(line);
      waiters.progress(line, isLasting);
    };
    const afresh = this.relaunched?.has(key) === false;
    const launch = await component.launch({ afresh, skipsUnbuildable, signal, progress });
    signal.throwIfAborted();
    this.relaunched?.add(key);
    for (const [other, { idleTimer }] of this.pooled) {
      if (idleTimer && this.pooled.size >= this.queue.slots.concurrency) {
        this.stop(other, 'max_sessions was reached');
      }
    }
    this.log.add(`starting GHCi for ${component.description}`);
    // This replaces the build tool's last line, which would otherwise stay on show until GHCi compiles a module.
    if (reported.length > 0) waiters.progress('starting GHCi');
    const pooled = { session: new Session(launch, options.timeout), stamp };
    this.pooled.set(key, pooled);
    try {
      await Promise.all([pooled.session.start(), module && readImports(module, launch)]);
    } catch (error) {
      this.stop(key, 'it did not start');
      throw error;
    }
    return pooled;
  }

  private release(key: string, pooled: PooledSession, limits: Limits): void {
    this.pooled.delete(key);
    this.pooled.set(key, pooled);
    pooled.idleTimer = setTimeout(() => this.stop(key, 'it was idle'), limits.idle_timeout * 1000).unref();
    if (pooled.session.loads >= LOADS_PER_SESSION) this.stop(key, 'to free its memory');
  }

  private stop(key: string, why: string): void {
    const pooled = this.pooled.get(key);
    if (!pooled) return;
    this.pooled.delete(key);
    clearTimeout(pooled.idleTimer);
    pooled.session.stop();
    this.log.add(`stopped GHCi in ${pooled.session.launch.cwd}: ${why}`);
  }
}

/** Fills the cache of summaries, which takes most of a second in a large project. */
async function readImports(module: Pick<ModuleSummary, 'imports'>, launch: Launch): Promise<void> {
  // GHCi must get its first commands before this blocks the event loop.
  await setImmediate();
  new ModuleGraph(SearchPath.of(launch)).dependenciesOf(module);
}

function reasonToReplace({ session, stamp }: PooledSession, currentStamp: string): string | undefined {
  if (!session.isAlive) return 'it had ended';
  if (stamp !== currentStamp) return 'the project changed';
  return session.hasItsFiles ? undefined : 'its files were removed';
}
