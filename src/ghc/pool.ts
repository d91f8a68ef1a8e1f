import { setImmediate } from 'node:timers/promises';
import { AddsigError } from '../errors';
import type { Options } from '../options';
import type { Log } from '../system/log';
import type { Component, Launch, Progress } from './launch';
import { type Asker, type Audience, Turns } from './request-queue';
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
  private readonly turns = new Turns();
  /** The components launched since a restart; undefined before any. */
  private relaunched: Set<string> | undefined;

  constructor(private readonly log: Log) {}

  use<Result>(
    component: Component,
    asker: Asker & { options: Limits },
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    const { options, signal } = asker;
    this.turns.slots.concurrency = Math.floor(options.max_sessions);
    return this.turns.wait(component.key, asker, (audience) =>
      this.serve(component, options, audience, (session) => {
        signal?.throwIfAborted();
        return work(session);
      }),
    );
  }

  /** Starts a component's GHCi ahead of need. A failure is only logged: the request that follows meets it too. */
  async warmUp(component: Component, options: Limits): Promise<void> {
    this.use(component, { options }, () => Promise.resolve()).catch((error: unknown) =>
      this.log.add(String(error)),
    );
    await setImmediate();
  }

  launchOf({ key, knownLaunch }: Component): Launch | undefined {
    return this.warm.get(key)?.session.launch ?? knownLaunch;
  }

  /** Cancels all work and stops every GHCi. Build tools are asked again for the next ones. */
  stopAll(): void {
    this.turns.cancelAll(new AddsigError('cancelled', 'the request was cancelled by a restart'));
    this.relaunched = new Set();
    for (const key of this.warm.keys()) this.stop(key, 'asked to');
  }

  private async serve<Result>(
    component: Component,
    limits: Limits,
    audience: Audience,
    work: (session: Session) => Promise<Result>,
    mayRetry = true,
  ): Promise<Result> {
    const warm = await this.acquire(component, limits, audience);
    const { session } = warm;
    // Nothing that GHCi said can be trusted then, and `acquire` replaces it.
    const lostFooting = (): boolean => mayRetry && session.isAlive && !session.footing.holds;
    try {
      session.prepare(limits.timeout);
      const result = await work(session);
      if (!lostFooting()) return result;
    } catch (error) {
      if (!lostFooting() && !(this.dropIfFaulty(component.key, session, error) && mayRetry)) throw error;
    } finally {
      if (this.warm.get(component.key) === warm) this.release(component.key, warm, limits);
    }
    return this.serve(component, limits, audience, work, false);
  }

  /** Returns whether a new GHCi may fare better: a damaged interface file makes GHC fail in all sorts of ways. */
  private dropIfFaulty(key: string, session: Session, error: unknown): boolean {
    if (!(error instanceof AddsigError) || !['ghci-failed', 'unexpected-output'].includes(error.code)) {
      return false;
    }
    this.stop(key, error.message);
    return session.interfaces.clear();
  }

  private async acquire(component: Component, limits: Limits, audience: Audience): Promise<Warm> {
    const { signal } = audience;
    signal.throwIfAborted();
    const { key, stamp } = component;
    const existing = this.warm.get(key);
    const flaw = existing && flawOf(existing, stamp);
    if (flaw) this.stop(key, flaw);
    else if (existing) {
      clearTimeout(existing.idleTimer);
      existing.idleTimer = undefined;
      return existing;
    }

    const progress: Progress = (line, isLasting) => {
      this.log.add(line);
      audience.progress(line, isLasting);
    };
    const launch = await component.launch({ afresh: this.relaunched?.has(key) === false, signal, progress });
    signal.throwIfAborted();
    this.relaunched?.add(key);
    for (const [other, { idleTimer }] of this.warm) {
      if (idleTimer && this.warm.size >= this.turns.slots.concurrency) {
        this.stop(other, 'max_sessions was reached');
      }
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

function flawOf({ session, stamp }: Warm, currentStamp: string): string | undefined {
  if (!session.isAlive) return 'it had ended';
  if (stamp !== currentStamp) return 'the project changed';
  return session.footing.holds ? undefined : 'its files were removed';
}
