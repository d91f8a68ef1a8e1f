import { join, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import { groupBy } from '../collections';
import { AddsigError } from '../errors';
import { digest } from '../system/files';
import type { Load } from './compiler';
import { type Copy, type StandIn } from './copy';
import { haskellString } from './flags';
import { InterfaceCache } from './interfaces';
import type { Launch, Progress } from './launch';
import { enableLibraryFlags } from './libraries';
import { inputsOf, type LoadInputs, mayReadAnyFile } from './load-inputs';
import { type Diagnostic, parseDiagnostics } from './messages/diagnostics';
import { ModuleGraph } from './module-graph';
import { GhciModuleInfo } from './module-info';
import { PackageListings } from './package-listings';
import { hasCustomPreprocessor } from './preprocessing';
import { progressReporter } from './progress';
import { RecentLoads } from './recent-loads';
import { Repl, type Run } from './repl';
import { ScratchDirectory, searchFlags } from './scratch-directory';
import { SessionFiles } from './session-files';
import { ghciCommand, setUp } from './startup';

/** A library may have dozens of dependent components, so only this many have a GHCi at a time. */
const MAX_DEPENDENTS = 3;

/** The settings of the request that a session is serving. */
interface RequestSettings {
  /** The seconds that GHCi may spend on one module. */
  seconds: number;
  progress?: Progress;
}

/** A warm GHCi for one component. */
export class Session {
  language: string[] = [];
  loads = 0;
  interfaces!: InterfaceCache;
  sessionFiles!: SessionFiles;
  readonly moduleInfo: GhciModuleInfo;
  private readonly repl: Repl;
  private readonly directory: ScratchDirectory;
  private readonly listings: PackageListings;
  private readonly recent = new RecentLoads();
  private loadKey = '';
  private requests = 0;
  private objectCode: Promise<unknown> | undefined;
  private readonly dependents = new LRUCache<string, Session>({
    max: MAX_DEPENDENTS,
    dispose: (session) => session.stop(),
  });
  private request: RequestSettings;

  constructor(
    readonly launch: Launch,
    seconds: number,
  ) {
    this.request = { seconds };
    this.repl = new Repl((tempFolder) => {
      this.sessionFiles = new SessionFiles(launch, tempFolder);
      this.interfaces = new InterfaceCache(launch, tempFolder);
      return ghciCommand(launch, this.interfaces.folder, searchFlags(launch, tempFolder));
    });
    this.directory = new ScratchDirectory(this.repl.tempFolder, launch, this.run);
    this.listings = new PackageListings(launch, this.interfaces.folder);
    this.moduleInfo = new GhciModuleInfo(this.run, launch, this.listings);
  }

  /** Another GHCi has another id. Its packages may have been rebuilt, although the flags are the same. */
  get id(): string {
    return this.repl.tempFolder;
  }

  get isAlive(): boolean {
    return this.repl.isAlive;
  }

  async start(): Promise<void> {
    this.language = await setUp(this.run, this.launch);
    this.directory.copyFlags = await enableLibraryFlags(this.run, this.launch, this.language);
  }

  /** Readies the session for one request. */
  prepare(request: RequestSettings): void {
    this.request = request;
    this.requests += 1;
    if (!this.interfaces.dropStale()) return;
    this.loadKey = '';
    this.recent.clear();
  }

  /** Call this when a request has ended, however it ended. */
  finish(): void {
    this.dependents.clear();
    // After a fault, the replies may have been out of step with the commands.
    if (this.isAlive && this.sessionFiles.areIntact) this.listings.save();
  }

  stop(): void {
    this.repl.stop();
    this.dependents.clear();
  }

  /** Returns a GHCi for a component that depends on this one. It runs until the request ends, or others displace it. */
  async dependentSession(launch: Launch): Promise<Session> {
    const key = digest(launch);
    const running = this.dependents.get(key);
    if (running) return running;
    if (!this.isAlive) throw new AddsigError('cancelled', 'GHCi was stopped');
    const session = new Session(launch, this.request.seconds);
    this.dependents.set(key, session);
    try {
      await session.start();
    } catch (error) {
      this.dependents.delete(key);
      // The component may be meant for another compiler, and have flags that this one rejects.
      const isRejected = error instanceof AddsigError && error.code === 'ghci-failed';
      throw isRejected ? new AddsigError('does-not-compile', error.message) : error;
    }
    session.prepare(this.request);
    return session;
  }

  async moduleGraph(standIns: StandIn[]): Promise<ModuleGraph> {
    return new ModuleGraph(
      await this.directory.searchPath(),
      new Map(standIns.map(({ path, program }) => [path, program])),
    );
  }

  async typecheck(copy: Copy, standIns: StandIn[]): Promise<Load> {
    const inputs = await this.inputsOf([copy], standIns);
    const { path, warnings, summary, program } = copy;
    // A splice or preprocessor may read files that we cannot watch, so such a load is reused only within one
    // request.
    const imports = digest([inputs.stamp, standIns, inputs.hasUntrackedInputs && this.requests]);
    const hasUntrackedInputs = mayReadAnyFile(summary, this.launch, this.language);
    const importNames = summary.imports.map(({ module }) => module);
    const inputsKey = JSON.stringify([
      path,
      warnings,
      importNames,
      imports,
      hasUntrackedInputs && this.requests,
    ]);
    const earlier = this.recent.find(program, inputsKey);
    if (earlier) return earlier;
    const load = (await this.load([copy], standIns, inputs))[0] as Load;
    this.moduleInfo.noteLoad(imports, summary.name);
    this.recent.add(program, inputsKey, load);
    return load;
  }

  async typecheckAll(copies: Copy[], standIns: StandIn[]): Promise<Load[]> {
    this.recent.clear();
    const loads = await this.load(copies, standIns, await this.inputsOf(copies, standIns));
    this.moduleInfo.noteLoad(`load ${this.loads}`);
    return loads;
  }

  async exportsOf(copy: Copy, standIns: StandIn[]): Promise<string[]> {
    await this.typecheckAll([copy], standIns);
    const { types, values } = await this.moduleInfo.browse(copy.summary.name);
    return [...[...types.keys()].map((name) => `type ${name}`), ...values.keys()];
  }

  private async inputsOf(copies: Copy[], standIns: StandIn[]): Promise<LoadInputs> {
    const summaries = copies.map(({ summary }) => summary);
    return inputsOf(summaries, await this.moduleGraph(standIns), this);
  }

  private async load(copies: Copy[], standIns: StandIn[], inputs: LoadInputs): Promise<Load[]> {
    if (inputs.hasOwnPlugin) await (this.objectCode ??= this.generateObjectCode());
    const loadFiles = await this.directory.set(copies, standIns);
    const { files, targets } = loadFiles;
    const key = `${loadFiles.key} ${inputs.layout}`;
    const command = key === this.loadKey ? ':reload' : `:load ${targets}`;
    if (key !== this.loadKey) this.recent.clear();
    this.loadKey = key;
    this.loads += 1;

    const onCompilation = progressReporter(copies, this.request.progress);
    const { err } = await this.repl.run([command], { seconds: this.request.seconds, onCompilation });
    const { diagnostics, stray } = parseDiagnostics(err);
    const byFile = [...groupBy(diagnostics, ({ place }) => place?.file).values()];
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    return files.map((file, index) => {
      const own = byFile.filter(([first]) => first && file.owns(first)).flat();
      return {
        ...file.read(own, hasCustomPreprocessor((copies[index] as Copy).summary, this.launch)),
        elsewhere: errors.filter((error) => !file.owns(error)).map((error) => this.withFullPath(error)),
        stray,
      };
    });
  }

  /**
   * A plugin that is a module of the project needs object code, which -fno-code does not produce. The objects
   * go in the temporary folder, so that those of copies stay out of the cache.
   */
  private generateObjectCode(): Promise<unknown> {
    return this.run(
      ':load',
      `:set -fobject-code -outputdir ${haskellString(join(this.repl.tempFolder, 'objects'))}`,
    );
  }

  private withFullPath(diagnostic: Diagnostic): Diagnostic {
    const { place } = diagnostic;
    return place
      ? { ...diagnostic, place: { ...place, file: resolve(this.launch.cwd, place.file) } }
      : diagnostic;
  }

  private readonly run: Run = (...commands) => this.repl.run(commands, { seconds: this.request.seconds });
}
