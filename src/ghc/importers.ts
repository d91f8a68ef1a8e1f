import { dirname } from 'node:path';
import { remember, unique } from '../collections';
import { AddsigError, hasCode } from '../errors';
import type { ModuleSummary } from '../syntax/summary';
import { ancestors, filesBelow, isFile, isWithin } from '../system/files';
import type { ComponentSources } from './launch';
import type { ModuleGraph } from './module-graph';
import { SearchPath } from './search-path';

/** A script's source root may be a whole home folder. Past this many folders, its importers count as unknown. */
const MAX_FOLDERS = 2000;
const IGNORED_FOLDERS = /^(\..*|dist|dist-newstyle|node_modules)$/;
const HASKELL = /\.l?hs$/;
/** The input files of hsc2hs, c2hs, alex and happy. */
const PREPROCESSED = /\.(hsc|chs|x|l?y)$/;

type Module = Pick<ModuleSummary, 'name' | 'path'>;

/** Finds the modules that import a given one, by searching the component's source folders. */
export class Importers {
  private texts: Map<string, string> | 'unknown' | undefined;
  private readonly found = new Map<string, ModuleSummary[] | undefined>();

  constructor(
    private readonly graph: ModuleGraph,
    private readonly sources: ComponentSources,
    private readonly textOf: (path: string) => string,
    /** The paths of unsaved buffers, which need not be on disk yet. */
    private readonly unsaved: string[] = [],
  ) {}

  /** The direct and indirect importers of a module. Undefined if an unreadable file might be one. */
  of(module: Module): ModuleSummary[] | undefined {
    const reached = new Map<string, Module>([[module.path, module]]);
    for (const imported of reached.values()) {
      const direct = remember(this.found, imported.path, () => this.directImportersOf(imported));
      if (!direct) return undefined;
      for (const importer of direct) if (!reached.has(importer.path)) reached.set(importer.path, importer);
    }
    return [...reached.keys()].slice(1).flatMap((path) => this.graph.at(path) ?? []);
  }

  private directImportersOf(imported: Module): ModuleSummary[] | undefined {
    if (imported.name === 'Main') return [];
    const texts = (this.texts ??= this.readSources());
    if (texts === 'unknown') return undefined;
    const mention = new RegExp(String.raw`(?<![\w.])${imported.name.replaceAll('.', '\\.')}(?![\w.])`);
    const importers: ModuleSummary[] = [];
    for (const [path, text] of texts) {
      if (path === imported.path || !mention.test(text) || !this.resolvesFrom(path, imported)) continue;
      const summary = HASKELL.test(path) ? this.graph.at(path) : undefined;
      if (!summary || summary.hasUnreadImport) return undefined;
      if (summary.imports.some((entry) => entry.module === imported.name)) importers.push(summary);
    }
    return importers;
  }

  private readSources(): Map<string, string> | 'unknown' {
    const { sourceFolders, mainFiles } = this.sources;
    let entered = 0;
    const enter = (name: string): boolean => !IGNORED_FOLDERS.test(name) && ++entered <= MAX_FOLDERS;
    try {
      const files = unique([...mainFiles, ...sourceFolders.flatMap((folder) => filesBelow(folder, enter))]);
      if (entered > MAX_FOLDERS || sourceFolders.length === 0) return 'unknown';
      // `isFile` skips editors' lock files, which are dangling links.
      const modules = files.filter((file) => (HASKELL.test(file) || PREPROCESSED.test(file)) && isFile(file));
      const buffers = this.unsaved.filter(
        (path) => HASKELL.test(path) && sourceFolders.some((folder) => isWithin(folder, path)),
      );
      return new Map([...modules, ...buffers].map((path) => [path, this.textOf(path)]));
    } catch (error) {
      if (error instanceof AddsigError || hasCode(error, 'EACCES', 'EPERM', 'EISDIR')) return 'unknown';
      throw error;
    }
  }

  /**
   * Whether the importer's import resolves to this file. Outside a project, a program in a subfolder may have
   * its own module of the same name.
   */
  private resolvesFrom(importer: string, { name, path }: Module): boolean {
    const { isBare, sourceFolders } = this.sources;
    if (!isBare) return true;
    const isInside = (folder: string): boolean => sourceFolders.some((root) => isWithin(root, folder));
    return new SearchPath([...ancestors(dirname(importer)).filter(isInside), ...sourceFolders]).finds(
      name,
      path,
    );
  }
}
