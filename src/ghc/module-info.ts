import { resolve } from 'node:path';
import { remember } from '../collections';
import type { Fixity } from '../types/fixity';
import { moduleRenames } from './flags';
import type { Launch } from './launch';
import { entitiesIn, type Listing, parseListing } from './messages/browse';
import {
  type Entity,
  parseBootModules,
  parseCompletions,
  parseDeprecation,
  parseFixity,
  parseInfo,
  parseLoadedModules,
  saysTrusted,
} from './messages/info';
import type { PackageListings } from './package-listings';
import type { Reply, Run } from './repl';

export interface ImportableModules {
  /** The project's own modules that this one already depends on. */
  home: string[];
  /** The home modules that are also imported through a boot file. */
  booted: string[];
  packages: string[];
  /** The names that this component's `mixins` give to modules of packages, by original name. */
  renames: ReadonlyMap<string, string[]>;
}

/** Queries about the modules that are available after the latest load. */
export interface ModuleInfo {
  /** The types and data constructors that a module exports under a name. */
  lookUp(module: string, name: string): Promise<Entity[]>;
  /** Everything that a module exports. */
  browse(module: string): Promise<Listing>;
  /** Undefined if GHCi cannot tell. */
  fixityOf(module: string, operator: string): Promise<Fixity | undefined>;
  /** The deprecation message of a module, or of the type that it exports as `name`, if there is one. */
  deprecationOf(module: string, name?: string): Promise<string | undefined>;
  /** Whether a module under Safe Haskell may import it. */
  isTrusted(module: string): Promise<boolean>;
  /** The file of one of the project's modules that has been loaded. */
  sourceOf(module: string): Promise<string | undefined>;
  importableModules(): Promise<ImportableModules>;
}

interface LoadedModules {
  /** The project's modules, and their files. */
  modules: Map<string, string>;
  booted: string[];
}

/** With nothing in scope, GHCi prints each name with the module that defines it. */
const EMPTY_SCOPE = ':module';

/**
 * After each load GHCi's stdout is unbuffered, which makes long replies slow. It does no harm if this
 * statement fails.
 */
const WRITE_BY_LINES = 'System.IO.hSetBuffering System.IO.stdout System.IO.LineBuffering';

export class GhciModuleInfo implements ModuleInfo {
  private readonly packageCache = new Map<string, unknown>();
  /** These answers are valid for as long as the same versions of the same modules are loaded. */
  private projectCache = { answers: new Map<string, Promise<unknown>>(), key: '' };
  private packageModules: Promise<string[]> | undefined;
  private load: { version: string; subject?: string; loaded?: Promise<LoadedModules> } = { version: '' };

  constructor(
    private readonly run: Run,
    private readonly launch: Launch,
    private readonly listings: PackageListings,
  ) {}

  /**
   * Call this after each load. `subject` is the module that was checked, if there was just one. `version`
   * must differ from the last one if any other module may have changed.
   */
  noteLoad(version: string, subject?: string): void {
    this.load = { version, subject };
  }

  async lookUp(module: string, name: string): Promise<Entity[]> {
    // Under Safe Haskell, `:info` cannot see a module that is not imported at the prompt.
    if (this.launch.flags.includes('-XSafe')) return entitiesIn(await this.browse(module), name);
    return parseInfo(await this.info(module, name), name);
  }

  browse(module: string): Promise<Listing> {
    return this.ask(module, [`:browse! ${module}`], ({ out }) => parseListing(out));
  }

  async fixityOf(module: string, operator: string): Promise<Fixity | undefined> {
    return parseFixity(await this.info(module, operator));
  }

  deprecationOf(module: string, name?: string): Promise<string | undefined> {
    const use = name === undefined ? [] : [`:kind (A.${name})`];
    const commands = [`import qualified ${module} as A`, ...use, EMPTY_SCOPE];
    return this.ask(module, commands, ({ err }) => parseDeprecation(err, name ? 'name' : 'module'));
  }

  isTrusted(module: string): Promise<boolean> {
    return this.ask(module, [`:issafe ${module}`], ({ out }) => saysTrusted(out));
  }

  async sourceOf(module: string): Promise<string | undefined> {
    return (await this.loaded()).modules.get(module);
  }

  async importableModules(): Promise<ImportableModules> {
    const { modules, booted } = await this.loaded();
    this.packageModules ??= this.listPackageModules(modules);
    const renames = moduleRenames(this.launch.flags);
    return { home: [...modules.keys()], booted, packages: await this.packageModules, renames };
  }

  private async listPackageModules(home: Map<string, string>): Promise<string[]> {
    if (this.listings.modules) return this.listings.modules;
    const { out } = await this.run(':complete repl "import "');
    const modules = parseCompletions(out).filter((name) => !home.has(name));
    this.listings.addModules(modules);
    return modules;
  }

  private info(module: string, name: string): Promise<string> {
    return this.ask(module, [`:info ${module}.${name}`], ({ out }) => out);
  }

  private async ask<Answer>(
    module: string,
    commands: string[],
    read: (reply: Reply) => Answer,
  ): Promise<Answer> {
    const isHome = (await this.loaded()).modules.has(module);
    const key = commands.join('\n');
    if (!isHome && this.packageCache.has(key)) return this.packageCache.get(key) as Answer;
    return remember(this.projectCache.answers, key, async () => {
      const saved = isHome ? undefined : this.listings.replyTo(key);
      const reply = saved ?? (await this.run(...commands));
      const answer = read(reply);
      // An empty reply may be about a module of the project that is not loaded yet, so it is not cached for
      // good.
      const isInPackage = !isHome && (reply.out !== '' || (await this.packageModules)?.includes(module));
      if (isInPackage) {
        this.packageCache.set(key, answer);
        this.listings.addReply(key, reply);
      }
      return answer;
    }) as Promise<Answer>;
  }

  private loaded(): Promise<LoadedModules> {
    return (this.load.loaded ??= this.run(EMPTY_SCOPE, WRITE_BY_LINES, ':show modules').then(({ out }) => {
      const rows = [...parseLoadedModules(out)];
      const modules = new Map(rows.map(([name, file]) => [name, resolve(this.launch.cwd, file)]));
      const { version, subject } = this.load;
      const key = JSON.stringify([version, [...modules.keys()].filter((name) => name !== subject).sort()]);
      if (key !== this.projectCache.key) this.projectCache = { answers: new Map(), key };
      return { modules, booted: parseBootModules(out) };
    }));
  }
}

/** The same information, except that only the given modules of the project can be imported. */
export function limitedTo(moduleInfo: ModuleInfo, allowed: ReadonlySet<string>): ModuleInfo {
  return {
    lookUp: (module, name) => moduleInfo.lookUp(module, name),
    browse: (module) => moduleInfo.browse(module),
    fixityOf: (module, operator) => moduleInfo.fixityOf(module, operator),
    deprecationOf: (module, name) => moduleInfo.deprecationOf(module, name),
    isTrusted: (module) => moduleInfo.isTrusted(module),
    sourceOf: (module) => moduleInfo.sourceOf(module),
    async importableModules() {
      const modules = await moduleInfo.importableModules();
      return { ...modules, home: modules.home.filter((name) => allowed.has(name)) };
    },
  };
}
