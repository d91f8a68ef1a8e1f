import { groupBy, remember, unique } from '../collections';
import { Importers } from '../ghc/importers';
import type { ComponentSources, Dependent } from '../ghc/launch';
import type { ModuleGraph } from '../ghc/module-graph';
import type { Request } from '../request';
import { SourceModule } from '../syntax/module';
import type { ModuleSummary } from '../syntax/summary';
import type { ScratchModule } from './scratch-module';

type Module = Pick<ModuleSummary, 'name' | 'path' | 'imports'>;

/** The modules around the one that a request is for, and which of them import which. Each is parsed on demand. */
export class ProjectModules {
  private readonly parsed = new Map<string, SourceModule>();
  private readonly texts = new Map<string, string>();
  private readonly imported = new Map<string, Set<string>>();
  private readonly importers = new Map<string, ModuleSummary[] | undefined>();
  private readonly search: Importers;
  private readonly graph: ModuleGraph;
  private readonly dependents: Dependent[];

  static async around(
    scratch: ScratchModule,
    sources: ComponentSources,
    request: Pick<Request, 'unsaved' | 'onlyImporters'>,
  ): Promise<ProjectModules> {
    return new ProjectModules(scratch, sources, await scratch.compiler.moduleGraph(), request);
  }

  private constructor(
    /** The module that the request is for. */
    readonly home: ScratchModule,
    readonly sources: ComponentSources,
    ownGraph: ModuleGraph,
    private readonly request: Pick<Request, 'unsaved' | 'onlyImporters'>,
  ) {
    this.parsed.set(home.module.path, home.module);
    this.dependents = sources.dependents();
    const folders = this.dependents.flatMap(({ sourceFolders }) => sourceFolders);
    this.graph = ownGraph.including(folders);
    this.search = new Importers(
      this.graph,
      { ...sources, sourceFolders: [...sources.sourceFolders, ...folders] },
      (path) => this.textOf(path),
      [...(request.unsaved?.keys() ?? [])],
    );
  }

  read({ path }: Pick<Module, 'path'>): SourceModule {
    return remember(this.parsed, path, () => new SourceModule(path, this.textOf(path)));
  }

  textOf(path: string): string {
    return this.parsed.get(path)?.text ?? remember(this.texts, path, () => this.home.compiler.textOf(path));
  }

  /** Whether a file may have a signature for a name. This spares parsing those that only use it. */
  mayDefine(path: string, name: string): boolean {
    const [, ...rests] = this.textOf(path).split(name);
    return rests.some((rest) => /^\)?\s*(::|∷|,)/.test(rest));
  }

  /** The project's module of this name. Undefined for a module of a package. */
  find(name: string): ModuleSummary | undefined {
    return name === this.home.module.name ? this.home.summary : this.graph.find(name);
  }

  /** The modules that a module imports, directly or not. */
  importsOf(module: Module): ModuleSummary[] {
    return [...this.graph.dependenciesOf(module)];
  }

  /** Whether the first module imports the second, directly or not. It goes by name, since a buffer may not be on disk. */
  imports(importer: Module, { name }: Pick<Module, 'name'>): boolean {
    const entries = (): Module['imports'] =>
      [importer, ...this.importsOf(importer)].flatMap((one) => one.imports);
    const names = (): Set<string> =>
      new Set(entries().flatMap(({ module, isBoot }) => (isBoot ? [] : module)));
    return remember(this.imported, importer.path, names).has(name);
  }

  /** The modules that import this one, directly or not. Undefined if they cannot all be found. */
  importersOf(module: Module): ModuleSummary[] | undefined {
    const { onlyImporters } = this.request;
    const { summary } = this.home;
    const isWanted = ({ path }: ModuleSummary): boolean =>
      path !== summary.path && (onlyImporters?.has(path) ?? true);
    return remember(this.importers, module.path, () => {
      const others = this.search.of(module)?.filter(isWanted);
      // The request's own text may have other imports than its file, or no file at all.
      const isOwn =
        module.path !== summary.path && this.importsOf(summary).some(({ path }) => path === module.path);
      return others && isOwn ? [...others, summary] : others;
    });
  }

  /** The importers whose text contains any of these words. This spares parsing the others. */
  importersMentioning(module: Module, words: string[]): SourceModule[] {
    return (this.importersOf(module) ?? [])
      .filter(({ path }) => words.some((word) => this.textOf(path).includes(word)))
      .map((importer) => this.read(importer));
  }

  /** The modules that import one of these and are imported by another. GHC has to compile them along with these. */
  between(modules: SourceModule[]): SourceModule[] {
    return unique(modules.flatMap((module) => this.importsOf(module)))
      .filter((imported) => modules.some((module) => this.imports(imported, module)))
      .map((imported) => this.read(imported));
  }

  /** The dependent component that a module belongs to. Undefined for the request's own component. */
  componentOf(module: Module): Dependent | undefined {
    return module.path === this.home.module.path
      ? undefined
      : this.dependents.find((one) => one.holds(module));
  }

  /**
   * Splits modules into groups that can each share a load, in which every module comes after those that it imports. A
   * load is for one component, and can hold only one module of a name, so each further `Main` takes another.
   */
  inLoads(modules: SourceModule[]): SourceModule[][] {
    const byComponent = groupBy(
      this.graph.importsFirst(modules, (module) => module),
      (module) => this.componentOf(module),
    );
    return [undefined, ...this.dependents].flatMap((component) => {
      const members = byComponent.get(component) ?? [];
      const byName = groupBy(members, ({ name }) => name);
      return [...groupBy(members, (module) => byName.get(module.name)?.indexOf(module)).values()];
    });
  }
}
