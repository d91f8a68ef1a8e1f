import { resolve } from 'node:path';
import { groupBy, remember } from '../collections';
import { isWithin, statIfPresent } from '../system/files';
import type { Compiler, ImportableModules, Load } from './compiler';
import { CANARY_FLAG, type Copy, CopyFile } from './copy';
import { type Diagnostic, isFatal, notUnderstood, parseDiagnostics } from './diagnostics';
import { haskellString, interferes, SESSION_FLAGS, warningFlags } from './flags';
import { type Entity, parseCompletions, parseInfo, parseLanguage, parseLoadedModules } from './info';
import { InterfaceCache } from './interfaces';
import { Repl, type Reply } from './repl';

/** How to start GHCi for one component. */
export interface Launch {
  command: string[];
  flags: string[];
  cwd: string;
  env: Record<string, string>;
}

/** The inference and the verification of the last request: the two texts likely to be asked about next. */
const REMEMBERED_LOADS = 2;
/** The clock that stamps files runs a little behind the one we read. */
const CLOCK_SLACK_MS = 20;

/** A warm GHCi for one component. */
export class Session implements Compiler {
  language: string[] = [];
  loads = 0;
  interfaces!: InterfaceCache;
  private readonly repl: Repl;
  private readonly files = new Map<string, CopyFile>();
  private readonly packageEntities = new Map<string, Entity[]>();
  private packageModules: string[] | undefined;
  private homeModules: Promise<Map<string, string>> | undefined;
  private targets = '';
  private recent: { key: string; load: Load; startedAt: number }[] = [];

  constructor(
    readonly launch: Launch,
    /** Seconds that GHCi may take over one module. */
    private timeout: number,
  ) {
    this.repl = new Repl((scratch) => {
      this.interfaces = new InterfaceCache(launch, scratch);
      const flags = launch.flags.filter((flag) => !interferes(flag));
      return {
        ...launch,
        words: [...launch.command, ...flags, ...SESSION_FLAGS, '-outputdir', this.interfaces.folder],
      };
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
    if (this.interfaces.dropMisleading()) [this.targets, this.recent] = ['', []];
  }

  stop(): void {
    this.repl.stop();
  }

  async typecheck(copy: Copy, mayReuse: boolean): Promise<Load> {
    const key = JSON.stringify(copy);
    const earlier = mayReuse ? this.recent.find((entry) => entry.key === key) : undefined;
    if (earlier && (await this.importsAreOlderThan(earlier.startedAt))) return earlier.load;

    const startedAt = Date.now();
    const load = (await this.typecheckTogether([copy]))[0] as Load;
    const others = this.recent.filter((entry) => entry.key !== key);
    const isLoaded = load.reached && !load.diagnostics.some(isFatal);
    this.recent = isLoaded ? [{ key, load, startedAt }, ...others].slice(0, REMEMBERED_LOADS) : [];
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
    if (targets !== this.targets) this.recent = [];
    [this.targets, this.homeModules] = [targets, undefined];
    this.loads += 1;

    const { diagnostics, stray } = parseDiagnostics((await this.run(command)).err);
    const byPlace = groupBy(diagnostics, ({ place }) => place?.file);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    return files.map((file) => {
      const own = [...byPlace.values()].filter(([first]) => first && file.owns(first)).flat();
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
    const known = this.packageEntities.get(qualified);
    if (known) return known;
    const isHome = (await this.loadedModules()).has(module);
    // With nothing in scope at the prompt, names are printed with the module that defines them.
    const entities = parseInfo((await this.run(':module', `:info ${qualified}`)).out, name);
    // A module that is missing now may be one of the project's, not imported yet.
    if (!isHome && (entities.length > 0 || this.packageModules?.includes(module))) {
      this.packageEntities.set(qualified, entities);
    }
    return entities;
  }

  async sourceOf(module: string): Promise<string | undefined> {
    const file = (await this.loadedModules()).get(module);
    return file === undefined ? undefined : resolve(this.launch.cwd, file);
  }

  async importableModules(): Promise<ImportableModules> {
    const home = await this.loadedModules();
    this.packageModules ??= parseCompletions((await this.run(':complete repl "import "')).out).filter(
      (name) => !home.has(name),
    );
    return { home: [...home.keys()], packages: this.packageModules };
  }

  private loadedModules(): Promise<Map<string, string>> {
    return (this.homeModules ??= this.run(':show modules').then(({ out }) => parseLoadedModules(out)));
  }

  private async importsAreOlderThan(time: number): Promise<boolean> {
    const sources = [...(await this.loadedModules()).values()].map((file) => resolve(this.launch.cwd, file));
    return sources.every(
      (file) =>
        isWithin(this.repl.scratch, file) ||
        (statIfPresent(file)?.ctimeMs ?? Infinity) < time - CLOCK_SLACK_MS,
    );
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
