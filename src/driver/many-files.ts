import pLimit from 'p-limit';
import { groupBy, remember } from '../collections';
import { type AddsigError, asAddsigError } from '../errors';
import type { Component } from '../ghc/launch';
import type { ModuleGraph } from '../ghc/module-graph';
import { SessionPool } from '../ghc/pool';
import { RequestCompiler } from '../ghc/request-compiler';
import type { Session } from '../ghc/session';
import { type Annotation, emptyAnnotation, type Request } from '../request';
import { type Job, read } from '../selection/job';
import { needsGhc } from '../selection/selection';
import { Log } from '../system/log';
import { annotate } from './annotate';
import { componentOf } from './annotator';
import { annotateBatch } from './batch';

export type FileOutcome = Annotation | AddsigError;

export interface FileRequest extends Request {
  /** Set for a file that a search found. A component of only such files is left out if it is not buildable. */
  isOptional?: boolean;
}

/** A file whose edits have been taken. Its new text is on disk, or else in the `unsaved` texts of every request. */
export interface EditedFile {
  path: string;
  text: string;
  /** Whether its importers see another type now. */
  changesTypes: boolean;
}

/** Receives a file's outcome before any importer of it is reported, and returns the files whose edits it has taken. */
type Report = (request: Request, outcome: FileOutcome) => EditedFile[];

/**
 * Annotates many files. Up to `max_sessions` components run concurrently, and libraries run before their users. Each
 * file is annotated in the text that the earlier edits have left.
 */
export async function annotateMany(requests: FileRequest[], report: Report): Promise<void> {
  const run = new ManyFiles(report);
  try {
    const groups = groupBy(await run.locateAll(requests), ({ component }) => component.key);
    // A component keeps its slot until its last file is done. Otherwise another could stop its GHCi in
    // between.
    const inSlot = pLimit(requests[0]?.options.max_sessions ?? 1);
    const started = new Map<string, Promise<void>>();
    const start = (key: string, waiting: string[]): Promise<void> =>
      remember(started, key, async () => {
        const members = groups.get(key) ?? [];
        const component = members[0]?.component;
        if (!component) return;
        const libraries = component.dependencies.filter((library) => !waiting.includes(library));
        await Promise.all(libraries.map((library) => start(library, [...waiting, library])));
        const jobs = members.map(({ job }) => job);
        await inSlot(() => run.annotateComponent(component, jobs));
      });
    await Promise.all([...groups.keys()].map((key) => start(key, [key])));
  } finally {
    run.stop();
  }
}

class ManyFiles {
  private readonly log = new Log();
  private readonly pool = new SessionPool(this.log);
  /** The new text of each edited file, by path. */
  private readonly texts = new Map<string, string>();
  /** The components whose types have changed only in unsaved texts, each after the libraries that it uses. */
  private readonly unsavedComponents = new Set<Component>();

  constructor(private readonly report: Report) {}

  stop(): void {
    this.pool.stopAll();
  }

  /** Returns the files that need GHC, each with its component. The others are reported at once. */
  async locateAll(requests: Request[]): Promise<{ job: Job; component: Component }[]> {
    const located = [];
    for (const request of requests) {
      try {
        const job = read(request);
        if (!needsGhc(job.wanted)) {
          this.report(request, emptyAnnotation());
          continue;
        }
        const component = await componentOf(job, this.log);
        located.push({ job, component });
        // The first GHCi starts while the other files are read.
        if (located.length === 1 && component.knownLaunch) await this.pool.warmUp(component, request.options);
      } catch (error) {
        this.report(request, asAddsigError(error));
      }
    }
    return located;
  }

  /**
   * Reports a component's files, imports first. One batch answers all that it can. When an edit outdates some of its
   * answers, those files share the next batch, so a change that travels through many modules does not load each alone.
   */
  async annotateComponent(component: Component, jobs: Job[]): Promise<void> {
    const skipsUnbuildable = jobs.every(({ request }: { request: FileRequest }) => request.isOptional);
    const graph = await this.withSession(
      component,
      jobs[0] as Job,
      (session) => session.moduleGraph([]),
      skipsUnbuildable,
    );
    if (graph instanceof Error) {
      // If GHCi cannot start at all, it is not tried again for each file.
      for (const { request } of jobs) this.report(request, graph);
      return;
    }
    const pending = graph.importsFirst(jobs, ({ module }) => module);
    /** The files that have been through a batch, by path. It has left those without an outcome to be annotated alone. */
    const batched = new Map<string, FileOutcome | undefined>();
    for (const [index, { request }] of pending.entries()) {
      if (!batched.has(request.path)) {
        const batch = pending.slice(index).filter((job) => !batched.has(job.request.path));
        const current = batch.map((job) => this.withCurrentText(job));
        const shared = await this.withSession(component, current[0] as Job, (session) =>
          annotateBatch(current, session),
        );
        for (const job of current) {
          batched.set(job.request.path, shared instanceof Map ? shared.get(job) : shared);
        }
      }
      const outcome =
        batched.get(request.path) ?? (await this.annotateAlone(component, pending[index] as Job));
      const edited = this.report(request, outcome);
      for (const { path, text, changesTypes } of edited) {
        this.texts.set(path, text);
        if (changesTypes && request.unsaved?.has(path)) this.unsavedComponents.add(component);
      }
      for (const path of outdatedBy(edited, pending.slice(index + 1), graph)) batched.delete(path);
    }
  }

  private annotateAlone(component: Component, original: Job): Promise<FileOutcome> {
    const job = this.withCurrentText(original);
    const { unsaved, ignoresErrors } = job.request;
    return this.withSession(component, job, (session) =>
      annotate(job, new RequestCompiler(session, unsaved), {
        slicing: ignoresErrors ? 'both' : 'verifying',
        sources: component.sources,
      }),
    );
  }

  private withCurrentText(job: Job): Job {
    const text = this.texts.get(job.request.path);
    return text === undefined ? job : read({ ...job.request, text });
  }

  /**
   * Does some work in a component's GHCi. The build tool only knows a library as it is on disk, so a component that uses
   * one with unsaved changes gets a GHCi that loads the library from source.
   */
  private withSession<Result>(
    component: Component,
    { request, module }: Job,
    work: (session: Session) => Promise<Result>,
    skipsUnbuildable = false,
  ): Promise<Result | AddsigError> {
    const settings = { ...request, module, keepsDependents: true };
    for (const library of this.unsavedComponents) {
      const user = library !== component && library.sources.dependents().find((one) => one.holds(module));
      if (!user) continue;
      return this.pool
        .use(library, settings, async (session) =>
          work(await session.dependentSession(user.launchFrom(session.launch))),
        )
        .catch(asAddsigError);
    }
    return this.pool.use(component, { ...settings, skipsUnbuildable }, work).catch(asAddsigError);
  }
}

/** The paths of the jobs that have been edited, or that import a module whose types have changed. */
function outdatedBy(edited: EditedFile[], jobs: Job[], graph: ModuleGraph): string[] {
  const retyped = new Set(edited.flatMap(({ path, changesTypes }) => (changesTypes ? path : [])));
  const importers =
    retyped.size > 0
      ? jobs.filter(({ module }) => [...graph.dependenciesOf(module)].some(({ path }) => retyped.has(path)))
      : [];
  return [...edited, ...importers.map(({ request }) => request)].map(({ path }) => path);
}
