import { sep } from 'node:path';
import { remember } from '../collections';
import { AddsigError, asAddsigError } from '../errors';
import type { Compiler, Load } from '../ghc/compiler';
import type { Copy } from '../ghc/copy';
import type { ModuleGraph } from '../ghc/module-graph';
import { limitedTo } from '../ghc/module-info';
import { RequestCompiler } from '../ghc/request-compiler';
import type { Session } from '../ghc/session';
import type { Annotation } from '../request';
import type { Job } from '../selection/job';
import { wantsOnlyTopLevel } from '../selection/selection';
import { mayHaveSplices } from '../syntax/language';
import { SourceModule } from '../syntax/module';
import { type ModuleSummary, summaryOf } from '../syntax/summary';
import { ScratchModule } from '../typecheck/scratch-module';
import { branchesThatMatter } from '../typecheck/slice/branches';
import { splicesIn } from '../typecheck/slice/contents';
import { annotate } from './annotate';

/** One load to infer, one to verify, and two for repairs. A module that needs more is cheaper on its own. */
const MAX_ROUNDS = 4;

/** Takes a module out of its batch. It is annotated again afterwards, on its own. */
class DeferredError extends Error {}

interface BatchMember {
  job: Job;
  /**
   * The project's modules that it imports, directly or not. A new import of any other might create a cycle.
   */
  dependencies: Set<string>;
  /** The members of the batch that are among its dependencies. */
  upstream: BatchMember[];
  /** The first and the latest copy that it asked to have typechecked. */
  copies?: { first: Copy; last: Copy };
  waiting?: { resolve(load: Load): void; reject(error: unknown): void };
  state: 'active' | 'done' | 'deferred';
  /** Whether it has received the result of a load yet. */
  isAnswered: boolean;
}

/**
 * Annotates modules in lockstep so that they share each load: a package takes two loads, not two per module.
 * A module that must be annotated on its own is left out of the result. The jobs must be in dependency order.
 */
export async function annotateBatch(
  jobs: Job[],
  session: Session,
): Promise<Map<Job, Annotation | AddsigError>> {
  const compiler = new RequestCompiler(session, jobs[0]?.request.unsaved);
  // Local signatures take many loads. Another CPP branch must be loaded without the module's importers, and switching
  // between such loads and shared ones costs what sharing saves. An update leaves the batch if its module has an error.
  const needsFewLoads = ({ module, wanted }: Job): boolean =>
    wantsOnlyTopLevel({ ...wanted, updatable: [], updatableInside: [] }) &&
    (wanted.unsigned.length === 0 ||
      branchesThatMatter(new ScratchModule(module, compiler, []), wanted.unsigned).length === 0);
  const byName = new Map<string, Job>();
  for (const job of jobs) {
    if (needsFewLoads(job) && pathMatchesName(job.module)) remember(byName, job.module.name, () => job);
  }
  const results = new Map<Job, Annotation | AddsigError>();
  const batched = [...byName.values()];
  if (batched.length < 2) return results;

  const graph = await compiler.moduleGraph();
  const batch = new Batch(batched, graph, compiler);
  const summaries = batched.map(({ module }) => summaryOf(module));
  const runBySplices = modulesRunBySplices(summaries, graph, compiler);
  await Promise.all(
    batch.members.map(async (member) => {
      try {
        const { module, request } = member.job;
        // Importers are inferred in the same load, so the first slice must get every type right. It does if all the
        // unsigned bindings are wanted, since it then has all their users.
        const isSliceExact = request.ignoresErrors && !request.options.exported;
        const slicing = runBySplices.has(module.name) ? 'neither' : isSliceExact ? 'both' : 'verifying';
        results.set(
          member.job,
          await annotate(member.job, batch.compilerFor(member), { slicing, isImported: true }),
        );
        member.state = 'done';
        if (member.copies) compiler.replace(member.copies.last);
      } catch (error) {
        // A failure that GHC reports may be another module's fault, so it is tried again alone. Anything else is a bug.
        if (!(error instanceof DeferredError || error instanceof AddsigError)) {
          results.set(member.job, asAddsigError(error));
        }
        member.state = 'deferred';
      } finally {
        void batch.advance();
      }
    }),
  );
  return results;
}

/**
 * The modules whose code another module's splices may run, which therefore must not be sliced: those that
 * define a name that a splice mentions, and their dependencies.
 */
function modulesRunBySplices(roots: ModuleSummary[], graph: ModuleGraph, compiler: Compiler): Set<string> {
  const parsed = new Map<string, SourceModule>();
  const parse = ({ path }: ModuleSummary): SourceModule =>
    remember(parsed, path, () => new SourceModule(path, compiler.textOf(path)));
  const named = [...roots, ...graph.dependenciesOf(...roots)]
    .filter((module) => mayHaveSplices(module, compiler.language))
    .flatMap((module) => {
      const spliced = parse(module)
        .declarations.flatMap(splicesIn)
        .map(({ text }) => text)
        .join('\n');
      return [...graph.dependenciesOf(module)].filter(
        (imported) => spliced !== '' && parse(imported).mentions.inText(spliced).length > 0,
      );
    });
  return new Set([...named, ...graph.dependenciesOf(...named)].map(({ name }) => name));
}

/** A stray file, such as an old version of a module, must not stand in for the one that others import. */
function pathMatchesName({ name, path }: SourceModule): boolean {
  return name === 'Main' || path.replace(/\.l?hs$/, '').endsWith(sep + name.replaceAll('.', sep));
}

class Batch {
  readonly members: BatchMember[];
  private loads = 0;
  private isLoading = false;

  constructor(
    jobs: Job[],
    graph: ModuleGraph,
    private readonly compiler: RequestCompiler,
  ) {
    this.members = jobs.map((job) => {
      const dependencies = new Set([...graph.dependenciesOf(job.module)].map(({ name }) => name));
      return { job, dependencies, upstream: [], state: 'active', isAnswered: false };
    });
    for (const member of this.members) {
      member.upstream = this.members.filter(({ job }) => member.dependencies.has(job.module.name));
    }
  }

  compilerFor(member: BatchMember): Compiler {
    const { compiler } = this;
    const leaveBatch = (): never => {
      throw new DeferredError();
    };
    return {
      typecheckAll: leaveBatch,
      exportsOf: leaveBatch,
      textOf: (path) => compiler.textOf(path),
      scopes: new Map(),
      inputsOf: leaveBatch,
      replace: leaveBatch,
      withTexts: leaveBatch,
      withLaunch: leaveBatch,
      language: compiler.language,
      launch: compiler.launch,
      moduleGraph: () => compiler.moduleGraph(),
      moduleInfo: limitedTo(compiler.moduleInfo, member.dependencies),
      typecheck: (copy) =>
        new Promise((resolve, reject) => {
          member.copies = { first: member.copies?.first ?? copy, last: copy };
          member.waiting = { resolve, reject };
          void this.advance();
        }),
    };
  }

  /** Runs a shared load whenever every active member is waiting for one. */
  async advance(): Promise<void> {
    const active = (): BatchMember[] => this.members.filter(({ state }) => state === 'active');
    while (!this.isLoading && active().length > 0 && active().every(({ waiting }) => waiting)) {
      this.isLoading = true;
      try {
        if (++this.loads > MAX_ROUNDS) for (const member of active()) defer(member);
        else await this.load();
      } catch (error) {
        // Any member may have crashed GHCi. Annotating each on its own shows which one did.
        for (const member of active()) defer(member, error);
      } finally {
        this.isLoading = false;
      }
    }
  }

  private async load(): Promise<void> {
    const present = this.members.flatMap((member) =>
      member.state === 'active' && member.copies ? { member, copies: member.copies } : [],
    );
    const loads = await this.compiler.typecheckAll(present.map(({ copies }) => copies.last));
    const hasFailed = ({ reached, diagnostics }: Load): boolean =>
      !reached || diagnostics.some(({ severity }) => severity === 'error');
    // Types inferred in a module that imports a broken one may be guesses.
    const failed = new Set(
      present.filter((_, index) => hasFailed(loads[index] as Load)).map((one) => one.member),
    );
    present.forEach(({ member, copies }, index) => {
      const load = loads[index] as Load;
      const hasErrors = failed.has(member);
      const isBlocked = !load.reached || member.upstream.some((imported) => failed.has(imported));
      // It may drop its signatures without another load, and its importers then need the copy that compiled.
      if (hasErrors && !isBlocked) copies.last = copies.first;
      const importsBroken = member.upstream.some(
        ({ state, isAnswered }) => state === 'deferred' && !isAnswered,
      );
      // Its errors may come from a splice that ran code which slicing cut out of an import, such as an
      // instance method.
      const mayHaveRunStub =
        mayHaveSplices(member.job.module, this.compiler.language) &&
        member.upstream.some((one) => one.copies?.last.isSliced);
      if (importsBroken || (hasErrors && !isBlocked && (!member.isAnswered || mayHaveRunStub))) defer(member);
      else if (!isBlocked) {
        const { waiting } = member;
        [member.waiting, member.isAnswered] = [undefined, true];
        waiting?.resolve(load);
      }
    });
  }
}

function defer(member: BatchMember, error: unknown = new DeferredError()): void {
  member.state = 'deferred';
  member.waiting?.reject(error);
  member.waiting = undefined;
}
