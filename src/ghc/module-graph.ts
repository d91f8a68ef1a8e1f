import { readFileSync } from 'node:fs';
import { closure, remember } from '../collections';
import { AddsigError, hasCode } from '../errors';
import { decode } from '../syntax/encoding';
import { programOf } from '../syntax/module';
import { type ModuleSummary, readSummary } from '../syntax/summary';
import { stampOf } from '../system/files';
import { SearchPath } from './search-path';

/** Caches each file's summary by its path. The version is the file's stamp, or its text if it is unsaved. */
const summaries = new Map<string, { version: string; summary: ModuleSummary | undefined }>();

/**
 * The imports among the project's modules. It reads files on demand, and does not see later changes to them.
 */
export class ModuleGraph {
  private readonly byName = new Map<string, ModuleSummary | undefined>();
  private readonly byPath = new Map<string, ModuleSummary | undefined>();

  constructor(
    private readonly search: SearchPath,
    /** Maps a path to the program that takes the place of the saved file. */
    private readonly unsaved: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** The graph that also has the modules in these folders. */
  including(folders: string[]): ModuleGraph {
    return new ModuleGraph(new SearchPath([...this.search.folders, ...folders]), this.unsaved);
  }

  /** The project's module that an import of this name resolves to. Undefined for a module of a package. */
  find(name: string): ModuleSummary | undefined {
    return remember(this.byName, name, () => {
      const path =
        this.search.fileOf(name) ?? [...this.unsaved.keys()].find((one) => this.search.finds(name, one));
      return path === undefined ? undefined : this.at(path);
    });
  }

  /** Summarizes a file. Returns undefined if addsig cannot read it, although GHC may accept it. */
  at(path: string): ModuleSummary | undefined {
    return remember(this.byPath, path, () => {
      const version = this.unsaved.get(path) ?? stampOf([path]);
      if (summaries.get(path)?.version !== version) {
        summaries.set(path, { version, summary: this.read(path) });
      }
      return summaries.get(path)?.summary;
    });
  }

  /** The project's modules that some modules import, directly or not. An import of a boot file does not count. */
  dependenciesOf(...modules: Pick<ModuleSummary, 'imports'>[]): Set<ModuleSummary> {
    const direct = ({ imports }: Pick<ModuleSummary, 'imports'>): ModuleSummary[] =>
      imports.flatMap(({ module, isBoot }) => (isBoot ? undefined : this.find(module)) ?? []);
    return closure(modules.flatMap(direct), direct);
  }

  /** Sorts items so that a module comes after those that it imports, all of which have fewer dependencies than it. */
  importsFirst<Item>(items: Item[], moduleOf: (item: Item) => Pick<ModuleSummary, 'imports'>): Item[] {
    const depths = new Map(items.map((item) => [item, this.dependenciesOf(moduleOf(item)).size]));
    return items.toSorted((left, right) => (depths.get(left) ?? 0) - (depths.get(right) ?? 0));
  }

  private read(path: string): ModuleSummary | undefined {
    try {
      return readSummary(path, this.unsaved.get(path) ?? programOf(path, decode(readFileSync(path)).text));
    } catch (error) {
      if (error instanceof AddsigError || hasCode(error, 'ENOENT', 'EACCES', 'EPERM', 'EISDIR')) {
        return undefined;
      }
      throw error;
    }
  }
}
