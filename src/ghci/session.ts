import { basename, resolve } from 'node:path';
import { groupBy, remember } from '../collections';
import { isWithin, statIfPresent } from '../system/files';
import type { Compiler, ImportableModules, Load } from './compiler';
import { CANARY_FLAG, type Copy, CopyFile } from './copy';
import { type Diagnostic, notUnderstood, parseDiagnostics } from '../messages/diagnostics';
import { haskellString, interferes, RUNTIME_FLAGS, SESSION_FLAGS, warningFlags } from './flags';
import {
  type Entity,
  parseCompletions,
  parseInfo,
  parseLanguage,
  parseLoadedModules,
} from '../messages/info';
import { InterfaceCache } from './interfaces';
import { RecentLoads } from './recent-loads';
import { Repl, type Reply } from './repl';

/** How to start GHCi for one component. */
export interface Launch {
  command: string[];
  flags: string[];
  cwd: string;
  env: Record<string, string>;
}

/** What holds until the next load. */
interface Loaded {
  /** The project's modules, and their files. */
  modules?: Promise<Map<string, string>>;
  entities: Map<string, Promise<Entity[]>>;
}

/** A warm GHCi for one component. */
export class Session implements Compiler {
  language: string[] = [];
  loads = 0;
  interfaces!: InterfaceCache;
  private readonly repl: Repl;
  private readonly files = new Map<string, CopyFile>();
  private readonly recent = new RecentLoads();
  private readonly packageEntities = new Map<string, Entity[]>();
  private packageModules: Promise<string[]> | undefined;
  private loaded: Loaded = { entities: new Map() };
  private targets = '';

  constructor(
    readonly launch: Launch,
    /** Seconds that GHCi may take over one module. */
    private timeout: number,
  ) {
    this.repl = new Repl((scratch) => {
      this.interfaces = new InterfaceCache(launch, scratch);
      // A wrapper that is itself written in Haskell would take these for its own.
      const runtime = basename(launch.command[0] ?? '').startsWith('ghc') ? RUNTIME_FLAGS : [];
      const own = launch.flags.filter((flag) => !interferes(flag));
      const flags = [...runtime, ...own, ...SESSION_FLAGS, '-outputdir', this.interfaces.folder];
      return { ...launch, words: [...launch.command, ...flags] };
    });
  }

  get isAlive(): boolean {
    return this.repl.isAlive;
  }

  async start(): Promise<void> {
    const { out, err } = await this.run(
      // From 9.6 GHC leaves out the ticks that it finds redundant. Earlier ones refuse the flag, harmlessly.
      ':set -fprint-redundant-promotion-ticks',
      // So that `:info` can be asked about `Int#`.
      ':seti -XMagicHash',
      ':show language',
    );
    this.language = parseLanguage(out);
    if (this.language.length === 0) throw notUnderstood(out + err);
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
    [this.targets, this.loaded] = [targets, { entities: new Map() }];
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

  async lookUp(module: string, name: string): Promise<Entity[]> {
    const qualified = `${module}.${name}`;
    const ask = async (): Promise<Entity[]> => {
      const isHome = (await this.loadedModules()).has(module);
      const { out } = await this.run(`:info ${qualified}`);
      const entities = parseInfo(out, name);
      // A module that cannot be found now may be one of the project's that is not imported yet.
      const isInPackage = !isHome && (entities.length > 0 || (await this.packageModules)?.includes(module));
      if (isInPackage) this.packageEntities.set(qualified, entities);
      return entities;
    };
    return this.packageEntities.get(qualified) ?? remember(this.loaded.entities, qualified, ask);
  }

  async sourceOf(module: string): Promise<string | undefined> {
    return (await this.loadedModules()).get(module);
  }

  async importableModules(): Promise<ImportableModules> {
    const home = await this.loadedModules();
    this.packageModules ??= this.run(':complete repl "import "').then(({ out }) =>
      parseCompletions(out).filter((name) => !home.has(name)),
    );
    return { home: [...home.keys()], packages: await this.packageModules };
  }

  /** Also empties the prompt's scope, so that `:info` prints each name with the module that defines it. */
  private loadedModules(): Promise<Map<string, string>> {
    return (this.loaded.modules ??= this.run(':module', ':show modules').then(
      ({ out }) =>
        new Map([...parseLoadedModules(out)].map(([name, file]) => [name, resolve(this.launch.cwd, file)])),
    ));
  }

  private async lastChangeOfImports(): Promise<number> {
    const sources = [...(await this.loadedModules()).values()].filter(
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

  private run(...commands: string[]): Promise<Reply> {
    return this.repl.run(commands, { seconds: this.timeout, progress: CANARY_FLAG });
  }
}
