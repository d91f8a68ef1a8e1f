import { AddsigError } from '../errors';
import { digest } from '../system/files';
import type { Load } from './compiler';
import type { Copy, StandIn } from './copy';
import { DependentSessions } from './dependent-sessions';
import { type CurrentRequest, Ghci } from './ghci';
import type { InterfaceCache } from './interfaces';
import type { Launch } from './launch';
import { inputsOf, type LoadInputs, mayReadAnyFile } from './load-inputs';
import { Loader } from './loader';
import { ModuleGraph } from './module-graph';
import { GhciModuleInfo } from './module-info';
import { PackageListings } from './package-listings';
import { packagesStamp } from './packages-stamp';
import { RecentLoads } from './recent-loads';

/** A warm GHCi for one component. */
export class Session {
  loads = 0;
  readonly moduleInfo: GhciModuleInfo;
  private ghci: Ghci;
  private loader: Loader;
  private readonly listings: PackageListings;
  private readonly recent = new RecentLoads();
  private readonly dependents = new DependentSessions<Session>();

  constructor(
    readonly launch: Launch,
    seconds: number,
  ) {
    this.ghci = new Ghci(launch, { number: 0, seconds });
    this.loader = new Loader(this.ghci);
    this.listings = new PackageListings(this.interfaces.folder);
    this.moduleInfo = new GhciModuleInfo(
      (...commands) => this.ghci.run(...commands),
      launch,
      this.listings,
      () => this.loader.loadedModules(),
    );
  }

  get language(): string[] {
    return this.ghci.language;
  }

  get interfaces(): InterfaceCache {
    return this.ghci.interfaces;
  }

  /** Whether the files that GHCi relies on are still there. */
  get hasItsFiles(): boolean {
    return this.ghci.files.areIntact;
  }

  /** Identifies the GHCi process. A later one may see rebuilt packages, although its flags are the same. */
  get id(): string {
    return this.ghci.repl.tempFolder;
  }

  get isAlive(): boolean {
    return this.ghci.repl.isAlive;
  }

  async start(): Promise<void> {
    [, this.listings.stamp] = await Promise.all([
      this.ghci.start(),
      packagesStamp(this.launch, this.ghci.run),
    ]);
  }

  /** Readies the session for one request. */
  prepare({ seconds, progress }: Omit<CurrentRequest, 'number'>): void {
    this.ghci.request = { number: this.ghci.request.number + 1, seconds, progress };
    for (const dependent of this.dependents.all) dependent.prepare(this.ghci.request);
    if (!this.interfaces.dropStale()) return;
    this.loader.reset();
    this.recent.clear();
  }

  /** Cleans up after a request, however that ended. */
  finish(keepsDependents = false): void {
    if (!keepsDependents) this.dependents.stopAll();
    // After a fault, the replies may have been out of step with the commands.
    if (this.isAlive && this.hasItsFiles) this.listings.save();
  }

  stop(): void {
    this.ghci.repl.stop();
    this.dependents.stopAll();
  }

  /** Returns a GHCi for a component that depends on this one. It runs until `finish`, or until others displace it. */
  async dependentSession(launch: Launch): Promise<Session> {
    const key = digest(launch);
    const running = this.dependents.get(key);
    if (running?.isAlive && running.hasItsFiles) return running;
    if (!this.isAlive) throw new AddsigError('cancelled', 'GHCi was stopped');
    const session = new Session(launch, this.ghci.request.seconds);
    this.dependents.add(key, session);
    try {
      await session.start();
    } catch (error) {
      this.dependents.stop(key);
      // The component may be meant for another compiler, and have flags that this one rejects.
      const isRejected = error instanceof AddsigError && error.code === 'ghci-failed';
      throw isRejected ? new AddsigError('does-not-compile', error.message) : error;
    }
    session.prepare(this.ghci.request);
    return session;
  }

  async moduleGraph(standIns: StandIn[]): Promise<ModuleGraph> {
    return new ModuleGraph(
      await this.ghci.directory.searchPath(),
      new Map(standIns.map(({ path, program }) => [path, program])),
    );
  }

  async typecheck(copy: Copy, standIns: StandIn[]): Promise<Load> {
    const inputs = await this.inputsOf([copy], standIns);
    const { path, warnings, summary, program } = copy;
    // Only an interface tells which files a splice has read, and a copy or a stand-in has none. Such a load is therefore
    // reused only within one request.
    const { number } = this.ghci.request;
    const imports = digest([inputs.stamp, standIns, inputs.hasSplices && standIns.length > 0 && number]);
    const hasSplices = mayReadAnyFile(summary, this.launch, this.language);
    const importNames = summary.imports.map(({ module }) => module);
    const inputsKey = digest([path, warnings, importNames, imports, hasSplices && number]);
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
    this.loads += 1;
    if (this.loader.hasOutdatedCode(copies, standIns, inputs)) await this.restart();
    return this.loader.load(copies, standIns, inputs);
  }

  private async restart(): Promise<void> {
    // This waits for the replies that are still due, and fails if the session has been stopped.
    await this.ghci.run();
    this.ghci.repl.stop();
    this.ghci = new Ghci(this.launch, this.ghci.request);
    this.loader = new Loader(this.ghci);
    await this.ghci.start();
  }
}
