import pLimit from 'p-limit';
import { groupBy, remember } from '../collections';
import { type AddsigError, asAddsigError } from '../errors';
import type { Component } from '../ghc/launch';
import { SessionPool } from '../ghc/pool';
import { RequestCompiler } from '../ghc/request-compiler';
import { type Annotation, emptyAnnotation, type Request } from '../request';
import { type Job, read } from '../selection/job';
import { needsGhc } from '../selection/selection';
import { Log } from '../system/log';
import { annotate } from './annotate';
import { componentOf } from './annotator';
import { annotateBatch } from './batch';

export type FileOutcome = Annotation | AddsigError;

/** Receives a file's outcome before any importer of it is annotated on its own, so it may write the file. */
type Report = (request: Request, outcome: FileOutcome) => void;

interface Located {
  job: Job;
  component: Component;
}

/**
 * Annotates many files. Up to `max_sessions` components run concurrently, and libraries run before their
 * users.
 */
export async function annotateMany(requests: Request[], report: Report): Promise<void> {
  const log = new Log();
  const pool = new SessionPool(log);
  try {
    const groups = groupBy(await locateAll(requests, pool, log, report), ({ component }) => component.key);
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
        await inSlot(() => annotateComponent(component, jobs, pool, report));
      });
    await Promise.all([...groups.keys()].map((key) => start(key, [key])));
  } finally {
    pool.stopAll();
  }
}

/** The files that need GHC, each with its component. The others are reported at once. */
async function locateAll(
  requests: Request[],
  pool: SessionPool,
  log: Log,
  report: Report,
): Promise<Located[]> {
  const located: Located[] = [];
  for (const request of requests) {
    try {
      const job = read(request);
      if (!needsGhc(job.wanted)) {
        report(request, emptyAnnotation());
        continue;
      }
      const component = await componentOf(job, log);
      located.push({ job, component });
      // The first GHCi starts while the other files are read.
      if (located.length === 1 && component.knownLaunch) await pool.warmUp(component, request.options);
    } catch (error) {
      report(request, asAddsigError(error));
    }
  }
  return located;
}

async function annotateComponent(
  component: Component,
  jobs: Job[],
  pool: SessionPool,
  report: Report,
): Promise<void> {
  // If GHCi cannot start at all, it is not tried again for each file.
  const shared = await pool
    .use(component, (jobs[0] as Job).request, async (session) => {
      jobs = (await session.moduleGraph([])).importsFirst(jobs, ({ module }) => module);
      return annotateBatch(jobs, session);
    })
    .catch(asAddsigError);
  for (const job of jobs) {
    const alone = (): Promise<FileOutcome> =>
      pool
        .use(component, job.request, (session) =>
          annotate(job, new RequestCompiler(session, job.request.unsaved), {
            slicing: job.request.ignoresErrors ? 'both' : 'verifying',
            sources: component.sources,
          }),
        )
        .catch(asAddsigError);
    const outcome = shared instanceof Map ? shared.get(job) : shared;
    report(job.request, outcome ?? (await alone()));
  }
}
