import { remember } from '../../collections';
import { Importers } from '../../ghc/importers';
import type { ComponentSources } from '../../ghc/launch';
import type { ModuleGraph } from '../../ghc/module-graph';
import { exportTest } from '../../selection/selection';
import { admits } from '../../syntax/imports';
import { SourceModule } from '../../syntax/module';

/** Works out which modules can refer to the top-level bindings of a module, or to those of its importers. */
export class Visibility {
  private readonly search: Importers;
  private readonly parsed = new Map<string, SourceModule>();
  private readonly exportTests = new Map<SourceModule, ReturnType<typeof exportTest>>();

  constructor(
    private readonly module: SourceModule,
    private readonly sources: ComponentSources,
    graph: ModuleGraph,
    private readonly textOf: (path: string) => string,
  ) {
    this.search = new Importers(graph, sources, textOf);
  }

  /**
   * The modules that can refer to a binding, its own first. Undefined if code outside the project can too.
   */
  of(home: SourceModule, name: string): SourceModule[] | undefined {
    if (home.name === 'Main' || !this.exports(home, name)) return [home];
    if (this.isPublic(home)) return undefined;
    const users = (this.importers() ?? []).filter((one) => this.qualifiersOf(one, home, name).length > 0);
    return users.some((user) => this.reexports(user, home, name) && this.isPublic(user))
      ? undefined
      : [home, ...users];
  }

  /** Whether a top-level name in `user`, with this qualifier or none, can mean the binding in `home`. */
  canMean(user: SourceModule, qualifier: string | undefined, home: SourceModule, name: string): boolean {
    const isOwn = (qualifier ?? user.name) === user.name && user.clausesOf(name).length > 0;
    return isOwn ? user === home : this.qualifiersOf(user, home, name).includes(qualifier);
  }

  /** The qualifiers under which a module imports a binding, with undefined for none. */
  private qualifiersOf(
    user: SourceModule,
    home: SourceModule,
    name: string,
    visited: SourceModule[] = [],
  ): (string | undefined)[] {
    if (user === home || visited.includes(user)) return [];
    const offers = (from: SourceModule): boolean =>
      from === home || this.reexports(from, home, name, [...visited, user]);
    return user.imports
      .filter((entry) => admits(entry, name))
      .filter((entry) => this.all().some((from) => from.name === entry.module && offers(from)))
      .flatMap(({ qualifier, qualified }) => (qualified ? [qualifier] : [qualifier, undefined]));
  }

  /** Whether a module exports a binding that it imports. */
  private reexports(user: SourceModule, home: SourceModule, name: string, visited?: SourceModule[]): boolean {
    const { items = [], modules = [] } = user.exports ?? {};
    const isListed = items.some((item) => item.name === name || item.name.endsWith(`.${name}`));
    if (!isListed && modules.length === 0) return false;
    const qualifiers = this.qualifiersOf(user, home, name, visited);
    return qualifiers.length > 0 && (isListed || modules.some((module) => qualifiers.includes(module)));
  }

  private exports(module: SourceModule, name: string): boolean {
    return remember(this.exportTests, module, () => exportTest(module))?.(name) ?? true;
  }

  /**
   * Whether code that addsig cannot see may import a module. A file outside any project is taken for a
   * library unless a `Main` imports it.
   */
  private isPublic(module: SourceModule): boolean {
    const { sources } = this;
    if (module.name === 'Main') return false;
    if (!sources.isBare) return sources.exposes(module.name) || !this.importers();
    return !this.search.of(module)?.some(({ name }) => name === 'Main');
  }

  private all(): SourceModule[] {
    return [this.module, ...(this.importers() ?? [])];
  }

  private importers(): SourceModule[] | undefined {
    return this.search
      .of(this.module)
      ?.map(({ path }) => remember(this.parsed, path, () => new SourceModule(path, this.textOf(path))));
  }
}
