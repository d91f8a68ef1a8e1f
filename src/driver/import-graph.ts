import { closure, remember } from '../collections';
import { AddsigError } from '../errors';
import type { SearchPath } from '../ghc/search-path';
import { mayHaveSplices } from '../syntax/language';
import { Mentions } from '../syntax/mentions';
import { SourceModule } from '../syntax/module';
import { splicesIn } from '../typecheck/slice/contents';

/** How the project's modules import each other, as far as some of them reach. */
export class ImportGraph {
  private readonly byName: Map<string, SourceModule | undefined>;
  private readonly direct = new Map<SourceModule, SourceModule[]>();
  private readonly closures = new Map<SourceModule, Set<SourceModule>>();

  constructor(
    private readonly roots: SourceModule[],
    private readonly search: SearchPath,
    private readonly textOf: (path: string) => string,
  ) {
    this.byName = new Map(roots.map((module) => [module.name, module]));
  }

  /** The roots and all that they import. */
  get modules(): SourceModule[] {
    return [...this.reach(this.roots)];
  }

  /** What a module imports, directly or not. Boot files do not count. */
  upstreamOf(module: SourceModule): Set<SourceModule> {
    return remember(this.closures, module, () => this.reach(this.importsOf(module)));
  }

  /** The modules whose code may run when another's splices do, as far as those name what they run. */
  runBySplices(language: string[]): Set<SourceModule> {
    const mentions = new Map<SourceModule, Mentions>();
    const named = this.modules
      .filter((module) => mayHaveSplices(module, language))
      .flatMap((module) => {
        const spliced = module.declarations
          .flatMap(splicesIn)
          .map(({ text }) => text)
          .join('\n');
        const isNamed = (imported: SourceModule): boolean =>
          remember(mentions, imported, () => new Mentions(imported)).inText(spliced).length > 0;
        return [...this.upstreamOf(module)].filter(isNamed);
      });
    return this.reach(named);
  }

  private reach(start: SourceModule[]): Set<SourceModule> {
    return closure(start, (module) => this.importsOf(module));
  }

  private importsOf(module: SourceModule): SourceModule[] {
    return remember(this.direct, module, () =>
      module.imports
        .filter(({ isBoot }) => !isBoot)
        .flatMap(({ module: name }) => remember(this.byName, name, () => this.read(name)) ?? []),
    );
  }

  private read(name: string): SourceModule | undefined {
    const path = this.search.fileOf(name);
    try {
      return path === undefined ? undefined : new SourceModule(path, this.textOf(path));
    } catch (error) {
      // GHC may well take a file that is beyond us, such as a huge generated one. It then counts as a package's.
      if (error instanceof AddsigError) return undefined;
      throw error;
    }
  }
}
