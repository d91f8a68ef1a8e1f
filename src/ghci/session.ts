import { resolve } from 'node:path';
import { groupBy, remember } from '../collections';
import { type Diagnostic, parseDiagnostics } from '../messages/diagnostics';
import { isWithin, statIfPresent } from '../system/files';
import { LoadedCatalogue } from './catalogue';
import type { Compiler, Load } from './compiler';
import { CANARY_FLAG, type Copy, CopyFile } from './copy';
import { haskellString, warningFlags } from './flags';
import { InterfaceCache } from './interfaces';
import type { Launch } from './launch';
import { RecentLoads } from './recent-loads';
import { Repl, type Run } from './repl';
import { ghciCommand, setUp } from './startup';

/** A warm GHCi for one component. */
export class Session implements Compiler {
  language: string[] = [];
  loads = 0;
  interfaces!: InterfaceCache;
  readonly catalogue: LoadedCatalogue;
  private readonly repl: Repl;
  private readonly files = new Map<string, CopyFile>();
  private readonly recent = new RecentLoads();
  private targets = '';

  constructor(
    readonly launch: Launch,
    /** Seconds that GHCi may take over one module. */
    private timeout: number,
  ) {
    this.repl = new Repl((scratch) => {
      this.interfaces = new InterfaceCache(launch, scratch);
      return ghciCommand(launch, this.interfaces.folder);
    });
    this.catalogue = new LoadedCatalogue(this.run, launch.cwd);
  }

  get isAlive(): boolean {
    return this.repl.isAlive;
  }

  async start(): Promise<void> {
    this.language = await setUp(this.run);
  }

  /** Readies the session for one request. */
  prepare(timeout: number): void {
    this.timeout = timeout;
    if (!this.interfaces.dropMisleading()) return;
    this.targets = '';
    this.recent.clear();
  }

  stop(): void {
    this.repl.stop();
  }

  async typecheck(copy: Copy): Promise<Load> {
    const earlier = await this.recent.find(copy, () => this.lastChangeOfImports());
    if (earlier) return earlier;
    const startedAt = Date.now();
    const load = (await this.typecheckTogether([copy]))[0] as Load;
    this.recent.add(copy, load, startedAt);
    return load;
  }

  /** One load for several modules, which see each other's copies. */
  async typecheckTogether(copies: Copy[]): Promise<Load[]> {
    const files = copies.map((copy) => {
      const file = remember(this.files, copy.path, () => new CopyFile(this.repl.scratch, copy.path));
      file.write({ ...copy, warnings: [...warningFlags(this.launch.flags), ...copy.warnings] });
      return file;
    });
    const targets = files.map(({ file }) => haskellString(file)).join(' ');
    const command = targets === this.targets ? ':reload' : `:load ${targets}`;
    if (targets !== this.targets) this.recent.clear();
    this.targets = targets;
    this.catalogue.forgetLoad();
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

  private async lastChangeOfImports(): Promise<number> {
    const sources = [...(await this.catalogue.loadedModules()).values()].filter(
      (file) => !isWithin(this.repl.scratch, file),
    );
    return Math.max(0, ...sources.map((file) => statIfPresent(file)?.ctimeMs ?? Infinity));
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
