import { basename } from 'node:path';
import { LRUCache } from 'lru-cache';
import { remember } from '../collections';
import type { Component, Launch } from '../ghc/launch';
import { SessionPool } from '../ghc/pool';
import { RequestCompiler } from '../ghc/request-compiler';
import { locate } from '../project/locate';
import { bareComponent } from '../project/plain';
import { type Annotation, emptyAnnotation, type Request } from '../request';
import { type Job, read } from '../selection/job';
import { needsGhc } from '../selection/selection';
import { summarize } from '../summary';
import { SourceModule } from '../syntax/module';
import { Log } from '../system/log';
import { logTo } from '../system/transcript';
import { TypeMemory } from '../typecheck/slice/known-types';
import { annotate } from './annotate';
import { withAdviceToSave } from './unsaved-libraries';

/** For how many modules the inferred types are kept. */
const MAX_MEMORIES = 20;

/** The entry point for editors. It finds each file's project, and keeps GHCi running between requests. */
export class Annotator {
  readonly log = new Log();
  private readonly pool = new SessionPool(this.log);
  /** Saves parsing again, since a preview, a command and a save often follow each other on the same text. */
  private lastModule: SourceModule | undefined;
  private readonly memoriesByPath = new LRUCache<string, TypeMemory>({ max: MAX_MEMORIES });

  async annotate(request: Request): Promise<Annotation> {
    const job = this.read(request);
    if (!needsGhc(job.wanted) && !request.listsErrors) return emptyAnnotation();
    const started = performance.now();
    const component = await componentOf(job, this.log);
    // A slice only shows the errors in it, so a caller that wants them all must infer on the whole module.
    const slicing =
      (job.wanted.isExplicit || request.ignoresErrors) && !request.listsErrors ? 'both' : 'verifying';
    const annotation = await this.pool.use(component, { ...request, module: job.module }, async (session) => {
      const result = await annotate(job, new RequestCompiler(session, request.unsaved), {
        slicing,
        sources: component.sources,
        memory: remember(this.memoriesByPath, request.path, () => new TypeMemory()),
      });
      return withAdviceToSave(result, request, component, session.launch);
    });
    const outcome = summarize([annotation], true) || 'nothing to add';
    this.log.add(`${basename(request.path)}: ${outcome} (${Math.round(performance.now() - started)} ms)`);
    return annotation;
  }

  /** Describes a file's component, and its GHCi command if that is known without starting anything. */
  async describe(request: Request): Promise<{ description: string; launch: Launch | undefined }> {
    const component = await componentOf(this.read(request), this.log);
    const launch = this.pool.launchOf(component);
    return { description: launch?.note ?? component.description, launch };
  }

  /** Stops every GHCi and cancels what is under way. The next request starts afresh. */
  stop(): void {
    this.pool.stopAll();
  }

  parse(path: string, text: string): SourceModule {
    if (this.lastModule?.path !== path || this.lastModule.text !== text) {
      this.lastModule = new SourceModule(path, text);
    }
    return this.lastModule;
  }

  private read(request: Request): Job {
    return read(request, this.parse(request.path, request.text));
  }
}

export async function componentOf({ request, module }: Job, log: Log): Promise<Component> {
  const progress = (line: string): void => {
    log.add(line);
    request.progress?.(line);
  };
  const { path, text, options, signal } = request;
  logTo(options.log_file);
  const context = { path, text, options, signal, moduleName: module.name, progress };
  return request.hasNoProject ? bareComponent(context) : locate(context);
}
