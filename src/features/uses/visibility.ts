import { remember } from '../../collections';
import { splitQualified } from '../../lexical';
import { exportTest } from '../../selection/selection';
import { admits } from '../../syntax/imports';
import type { SourceModule } from '../../syntax/module';
import type { ProjectModules } from '../../typecheck/project-modules';

/** Works out which of the project's modules can refer to a top-level binding, and under which qualifiers. */
export class Visibility {
  private readonly exportTests = new Map<SourceModule, ReturnType<typeof exportTest>>();

  constructor(private readonly project: ProjectModules) {}

  /** The project's modules that may use a binding, its own first. */
  of(home: SourceModule, name: string): SourceModule[] {
    const importers = this.exports(home, name) ? this.project.importersMentioning(home, [name]) : [];
    return [home, ...importers.filter((importer) => this.qualifiersOf(importer, home, name).length > 0)];
  }

  /** Whether code outside the project, or code that addsig cannot find, can refer to a binding. */
  isPublic(home: SourceModule, name: string): boolean {
    if (!this.exports(home, name)) return false;
    if (this.isExposed(home)) return true;
    return (this.project.importersOf(home) ?? [])
      .map((importer) => this.project.read(importer))
      .some((importer) => this.reexports(importer, home, name) && this.isExposed(importer));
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
    if (user === home || visited.includes(user) || !this.exports(home, name)) return [];
    const offers = (imported: string): boolean => {
      if (imported === home.name) return true;
      const from = this.project.find(imported);
      return (
        from !== undefined &&
        this.project.imports(from, home) &&
        this.reexports(this.project.read(from), home, name, [...visited, user])
      );
    };
    return user.imports
      .filter((entry) => admits(entry, name) && offers(entry.module))
      .flatMap(({ qualifier, qualified }) => (qualified ? [qualifier] : [qualifier, undefined]));
  }

  /** Whether a module exports a binding that it imports. */
  private reexports(user: SourceModule, home: SourceModule, name: string, visited?: SourceModule[]): boolean {
    const { items = [], modules = [] } = user.exports ?? {};
    const listed = items.map((item) => splitQualified(item.name)).filter(({ base }) => base === name);
    if (listed.length + modules.length === 0) return false;
    const qualifiers = this.qualifiersOf(user, home, name, visited);
    return [...listed.map(({ qualifier }) => qualifier), ...modules].some((one) => qualifiers.includes(one));
  }

  private exports(module: SourceModule, name: string): boolean {
    if (module.name === 'Main') return false;
    return remember(this.exportTests, module, () => exportTest(module))?.(name) ?? true;
  }

  /**
   * Whether code that addsig cannot see may import a module. A file outside any project is taken for a library unless a
   * `Main` imports it.
   */
  private isExposed(module: SourceModule): boolean {
    const { sources } = this.project;
    if (module.name === 'Main') return false;
    const importers = this.project.importersOf(module);
    if (!sources.isBare) return sources.exposes(module.name) || !importers;
    return !importers?.some(({ name }) => name === 'Main');
  }
}
