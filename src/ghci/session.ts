import { resolve } from 'node:path';
import { groupBy } from '../collections';
import { type Diagnostic, parseDiagnostics } from '../messages/diagnostics';
import { hasChangedSince, isWithin } from '../system/files';
import { LoadedCatalogue } from './catalogue';
import type { Load } from './compiler';
import { CANARY_FLAG, type Copy, type StandIn } from './copy';
import { Footing } from './footing';
import { InterfaceCache } from './interfaces';
import type { Launch } from './launch';
import { admitLibraries } from './libraries';
import { RecentLoads } from './recent-loads';
import { Repl, type Run } from './repl';
import type { SearchPath } from './search-path';
import { Stage } from './stage';
import { ghciCommand, setUp } from './startup';

/** A warm GHCi for one component. */
export class Session {
  language: string[] = [];
  loads = 0;
  interfaces!: InterfaceCache;
  footing!: Footing;
  readonly catalogue: LoadedCatalogue;
  private readonly repl: Repl;
  private readonly stage: Stage;
  private readonly recent = new RecentLoads();
  private sceneKey = '';

  constructor(
    readonly launch: Launch,
    /** Seconds that GHCi may take over one module. */
    private timeout: number,
  ) {
    this.repl = new Repl((scratch) => {
      this.footing = new Footing(launch, scratch);
      this.interfaces = new InterfaceCache(launch, scratch);
      return ghciCommand(launch, this.interfaces.folder);
    });
    this.stage = new Stage(this.repl.scratch, launch, this.run);
    this.catalogue = new LoadedCatalogue(this.run, launch);
  }

  get isAlive(): boolean {
    return this.repl.isAlive;
  }

  async start(): Promise<void> {
    this.language = await setUp(this.run, this.launch);
    this.stage.copyFlags = await admitLibraries(this.run, this.launch, this.language);
  }

  /** Readies the session for one request. */
  prepare(timeout: number): void {
    this.timeout = timeout;
    if (!this.interfaces.dropMisleading()) return;
    this.sceneKey = '';
    this.recent.clear();
  }

  stop(): void {
    this.repl.stop();
  }

  searchPath(): Promise<SearchPath> {
    return this.stage.searchPath();
  }

  async typecheck(copy: Copy, standIns: StandIn[]): Promise<Load> {
    const earlier = await this.recent.find(copy, standIns, (time) => this.importsChangedSince(time));
    if (earlier) return earlier;
    const startedAt = Date.now();
    const load = (await this.load([copy], standIns))[0] as Load;
    this.recent.add(copy, standIns, load, startedAt);
    return load;
  }

  /** One load for several modules, which see each other's copies. */
  typecheckAll(copies: Copy[], standIns: StandIn[]): Promise<Load[]> {
    this.recent.clear();
    return this.load(copies, standIns);
  }

  private async load(copies: Copy[], standIns: StandIn[]): Promise<Load[]> {
    const { files, targets, key } = await this.stage.set(copies, standIns);
    const command = key === this.sceneKey ? ':reload' : `:load ${targets}`;
    if (key !== this.sceneKey) this.recent.clear();
    this.sceneKey = key;
    this.catalogue.forgetLoad(copies.length === 1 ? copies[0]?.name : undefined);
    this.loads += 1;

    const { diagnostics, stray } = parseDiagnostics((await this.run(command)).err);
    const byFile = [...groupBy(diagnostics, ({ place }) => place?.file).values()];
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    return files.map((file) => {
      const own = byFile.filter(([first]) => first && file.owns(first)).flat();
      return {
        reached: own.some((diagnostic) => file.isCanary(diagnostic) || diagnostic.severity === 'error'),
        diagnostics: own
          .filter((diagnostic) => !file.isCanary(diagnostic))
          .map((entry) => file.rename(entry)),
        elsewhere: errors.filter((error) => !file.owns(error)).map((error) => this.withFullPath(error)),
        stray,
      };
    });
  }

  private async importsChangedSince(time: number): Promise<boolean> {
    const sources = [...(await this.catalogue.loadedModules()).values()].filter(
      (file) => !isWithin(this.repl.scratch, file),
    );
    return sources.some((file) => hasChangedSince(file, time));
  }

  private withFullPath(diagnostic: Diagnostic): Diagnostic {
    const { place } = diagnostic;
    return place
      ? { ...diagnostic, place: { ...place, file: resolve(this.launch.cwd, place.file) } }
      : diagnostic;
  }

  private readonly run: Run = (...commands) =>
    this.repl.run(commands, { seconds: this.timeout, progress: CANARY_FLAG });
}
