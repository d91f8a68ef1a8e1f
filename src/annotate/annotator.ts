import { basename } from 'node:path';
import pLimit from 'p-limit';
import { groupBy, remember } from '../collections';
import { type AddsigError, asAddsigError } from '../errors';
import { type Component, SessionPool } from '../ghci/pool';
import type { Launch } from '../ghci/session';
import { locate } from '../project/locate';
import { SourceModule } from '../source/module';
import { Log } from '../system/log';
import { annotate, type Job, read } from './annotate';
import { type Annotation, emptyAnnotation, type Request } from './request';
import { needsGhc } from './selection';
import { summarize } from './summary';
import { annotateTogether, inDependencyOrder } from './together';

export type Outcome = Annotation | AddsigError;

/** The core as the fronts see it: it finds each file's project and keeps GHCi warm between requests. */
export class Annotator {
  readonly log = new Log();
  private readonly pool = new SessionPool(this.log);
  /** A preview, a command and a save often come in turn for one text. */
  private lastModule: SourceModule | undefined;

  async annotate(request: Request): Promise<Annotation> {
    const job = this.read(request);
    if (!needsGhc(job.wanted)) return emptyAnnotation();
    const started = performance.now();
    const annotation = await this.annotateIn(await this.locate(job), job);
    const outcome = summarize([annotation], true) || 'nothing to add';
    this.log.add(`${basename(request.path)}: ${outcome} (${Math.round(performance.now() - started)} ms)`);
    return annotation;
  }

  /**
   * Annotates many files. Components run side by side, libraries ahead of their users.
   * `report` gets each outcome before any file that imports that one is typechecked alone, so it may write.
   */
  async annotateAll(
    requests: Request[],
    jobs: number,
    report: (request: Request, outcome: Outcome) => void,
  ): Promise<void> {
    const located: { job: Job; component: Component }[] = [];
    for (const request of requests) {
      try {
        const job = read(request);
        if (!needsGhc(job.wanted)) {
          report(request, emptyAnnotation());
          continue;
        }
        const component = await this.locate(job);
        // The first GHCi starts while the other files are read.
        if (located.push({ job, component }) === 1 && component.knownLaunch)
          await this.pool.warmUp(component, request.options);
      } catch (error) {
        report(request, asAddsigError(error));
      }
    }

    const groups = groupBy(located, ({ component }) => component.key);
    const started = new Map<string, Promise<void>>();
    const inSlot = pLimit(jobs);
    const start = (key: string, chain: string[]): Promise<void> =>
      remember(started, key, async () => {
        const members = groups.get(key) ?? [];
        const component = members[0]?.component;
        if (!component) return;
        const libraries = component.dependencies.filter((library) => !chain.includes(library));
        await Promise.all(libraries.map((library) => start(library, [...chain, key])));
        await inSlot(() =>
          this.annotateComponent(
            component,
            members.map(({ job }) => job),
            report,
          ),
        );
      });
    await Promise.all([...groups.keys()].map((key) => start(key, [key])));
  }

  /** What was detected for a file and, as far as is known without starting anything, how its GHCi is run. */
  async describe(request: Request): Promise<{ description: string; launch: Launch | undefined }> {
    const component = await this.locate(this.read(request));
    return { description: component.description, launch: this.pool.launchOf(component) };
  }

  /** Stops every GHCi and cancels what is under way. The next request starts afresh. */
  stop(): void {
    this.pool.stopAll();
  }

  private read(request: Request): Job {
    const { path, text } = request;
    if (this.lastModule?.path !== path || this.lastModule.text !== text)
      this.lastModule = new SourceModule(path, text);
    return read(request, this.lastModule);
  }

  private locate({ request, module }: Job): Promise<Component> {
    const progress = (line: string): void => {
      this.log.add(line);
      request.progress?.(line);
    };
    return locate({ path: request.path, moduleName: module.name, options: request.options, progress });
  }

  private annotateIn(component: Component, job: Job): Promise<Annotation> {
    return this.pool.use(component, job.request.options, (session) => annotate(job, session));
  }

  private async annotateComponent(
    component: Component,
    unordered: Job[],
    report: (request: Request, outcome: Outcome) => void,
  ): Promise<void> {
    const jobs = inDependencyOrder(unordered);
    const { options } = (jobs[0] as Job).request;
    // If GHCi cannot start at all, it is not tried again for each file.
    const shared = await this.pool
      .use(component, options, (session) => annotateTogether(jobs, session))
      .catch(asAddsigError);
    for (const job of jobs) {
      const outcome = shared instanceof Map ? shared.get(job) : shared;
      report(job.request, outcome ?? (await this.annotateIn(component, job).catch(asAddsigError)));
    }
  }
}
