import { resolve } from 'node:path';
import { remember } from '../collections';
import { type Entity, parseCompletions, parseInfo, parseLoadedModules } from '../messages/info';
import type { Run } from './repl';

export interface ImportableModules {
  /** The project's own modules that this one already depends on. */
  home: string[];
  packages: string[];
}

/** What GHC knows of the modules around the one that was typechecked last. */
export interface Catalogue {
  /** What a module exports under a name. */
  lookUp(module: string, name: string): Promise<Entity[]>;
  /** The file of one of the project's modules that has been loaded. */
  sourceOf(module: string): Promise<string | undefined>;
  importableModules(): Promise<ImportableModules>;
}

/** What holds until the next load. */
interface Loaded {
  /** The project's modules, and their files. */
  modules?: Promise<Map<string, string>>;
  entities: Map<string, Promise<Entity[]>>;
}

export class LoadedCatalogue implements Catalogue {
  private readonly packageEntities = new Map<string, Entity[]>();
  private packageModules: Promise<string[]> | undefined;
  private loaded: Loaded = { entities: new Map() };

  constructor(
    private readonly run: Run,
    private readonly cwd: string,
  ) {}

  /** To be called at each load. What is known of packages stays. */
  forgetLoad(): void {
    this.loaded = { entities: new Map() };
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
  loadedModules(): Promise<Map<string, string>> {
    return (this.loaded.modules ??= this.run(':module', ':show modules').then(
      ({ out }) =>
        new Map([...parseLoadedModules(out)].map(([name, file]) => [name, resolve(this.cwd, file)])),
    ));
  }
}

/** The same catalogue, in which some of the project's modules cannot be imported. */
export function withoutModules(catalogue: Catalogue, barred: () => Set<string>): Catalogue {
  return {
    lookUp: (module, name) => catalogue.lookUp(module, name),
    sourceOf: (module) => catalogue.sourceOf(module),
    async importableModules() {
      const { home, packages } = await catalogue.importableModules();
      const names = barred();
      return { home: home.filter((name) => !names.has(name)), packages };
    },
  };
}
