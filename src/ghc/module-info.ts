import { remember } from '../collections';
import type { Fixity } from '../types/fixity';
import { moduleRenames } from './flags';
import type { Launch } from './launch';
import { EMPTY_SCOPE, type LoadedModules } from './loaded-modules';
import { entitiesIn, type Listing, parseListing } from './messages/browse';
import {
  type Entity,
  parseCompletions,
  parseDeprecation,
  parseFixity,
  parseInfo,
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
  /** Returns an operator's fixity, or undefined if GHCi cannot tell. */
  fixityOf(module: string, operator: string): Promise<Fixity | undefined>;
  /** The deprecation message of a module, or of the type that it exports as `name`, if there is one. */
  deprecationOf(module: string, name?: string): Promise<string | undefined>;
  /** Whether a module under Safe Haskell may import it. */
  isTrusted(module: string): Promise<boolean>;
  /** The file of one of the project's modules that has been loaded. */
  sourceOf(module: string): Promise<string | undefined>;
  importableModules(): Promise<ImportableModules>;
}

export class GhciModuleInfo implements ModuleInfo {
  /** These answers are valid for as long as the same versions of the same modules are loaded. */
  private projectCache = { answers: new Map<string, Promise<unknown>>(), key: '' };
  private packageModules: Promise<string[]> | undefined;
  private load: { version: string; subject?: string; loaded?: Promise<LoadedModules> } = { version: '' };

  constructor(
    private readonly run: Run,
    private readonly launch: Launch,
    private readonly listings: PackageListings,
    private readonly listLoaded: () => Promise<LoadedModules>,
  ) {}

  /**
   * Notes a load, so that answers about replaced modules are dropped. `subject` is the module that was checked, if
   * there was just one. `version` must differ from the last one if any other module may have changed.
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
    return (await this.loaded()).all.get(module);
  }

  async importableModules(): Promise<ImportableModules> {
    const { all, needed, booted } = await this.loaded();
    this.packageModules ??= this.listPackageModules(all);
    const renames = moduleRenames(this.launch.flags);
    return { home: needed, booted, packages: await this.packageModules, renames };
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
    const isHome = (await this.loaded()).all.has(module);
    const key = commands.join('\n');
    return remember(this.projectCache.answers, key, async () => {
      const saved = isHome ? undefined : this.listings.replyTo(key);
      const reply = saved ?? (await this.run(...commands));
      // An empty reply may be about a module of the project that is not loaded yet, so it is not kept.
      const isInPackage = !isHome && (reply.out !== '' || (await this.packageModules)?.includes(module));
      if (isInPackage) this.listings.addReply(key, reply);
      return read(reply);
    }) as Promise<Answer>;
  }

  private loaded(): Promise<LoadedModules> {
    return (this.load.loaded ??= this.listLoaded().then((loaded) => {
      const { version, subject } = this.load;
      const key = JSON.stringify([version, [...loaded.all.keys()].filter((name) => name !== subject).sort()]);
      if (key !== this.projectCache.key) this.projectCache = { answers: new Map(), key };
      return loaded;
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
