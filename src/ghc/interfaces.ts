import { readFileSync, rmSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { hasCode } from '../errors';
import { possibleDependentFiles } from '../ghc-versions/interface-files';
import { hidesChange } from '../ghc-versions/timestamps';
import { cacheFolder, UNWRITABLE } from '../system/cache';
import { entriesOf, filesBelow, isFile, stampOf, statIfPresent } from '../system/files';
import type { Launch } from './launch';
import { SearchPath } from './search-path';

/** Keeps the interfaces of imported modules between runs, so that a cold start need not typecheck them again. */
export class InterfaceCache {
  readonly folder: string;
  private readonly searchPath: string[];

  private readonly dependentFiles = new Map<string, { stamp: string; files: string[] }>();

  constructor(
    private readonly launch: Launch,
    tempFolder: string,
  ) {
    try {
      this.folder = cacheFolder('interfaces', launch);
    } catch (error) {
      if (!hasCode(error, ...UNWRITABLE)) throw error;
      this.folder = join(tempFolder, 'interfaces');
    }
    this.searchPath = SearchPath.of(launch).folders;
  }

  /** Removes the interfaces that GHC would trust although their source has changed. Returns whether there were any. */
  dropStale(): boolean {
    const stale = filesBelow(this.folder).filter((file) => {
      if (!file.endsWith('.hi')) return false;
      const stem = relative(this.folder, file).slice(0, -'.hi'.length);
      const written = statIfPresent(file)?.mtimeMs ?? 0;
      const sources = this.searchPath.flatMap((root) =>
        ['.hs', '.lhs'].map((extension) => join(root, stem + extension)),
      );
      return sources.map(statIfPresent).some((source) => source && hidesChange(source, written));
    });
    for (const file of stale) removeModule(file.slice(0, -'.hi'.length));
    return stale.length > 0;
  }

  /** Makes GHC compile a module again. */
  drop(module: string): void {
    removeModule(join(this.folder, ...module.split('.')));
  }

  /** The files that a module's splices registered with `addDependentFile` when it was last typechecked. */
  dependentFilesOf(module: string): string[] {
    const file = `${join(this.folder, ...module.split('.'))}.hi`;
    const stamp = stampOf([file]);
    if (this.dependentFiles.get(module)?.stamp !== stamp) {
      const strings = isFile(file) ? [...possibleDependentFiles(readFileSync(file))] : [];
      // There are thousands, so only those that start like a path are looked up on disk.
      const starts = new Set(['.', '..', ...entriesOf(this.launch.cwd)]);
      const paths = strings.filter((path) => isAbsolute(path) || starts.has(path.split(/[\\/]/, 1).join('')));
      const files = paths.map((path) => resolve(this.launch.cwd, path)).filter(isFile);
      this.dependentFiles.set(module, { stamp, files });
    }
    return this.dependentFiles.get(module)?.files ?? [];
  }

  /** Empties the cache, and returns whether it held anything. */
  clear(): boolean {
    const wasUsed = filesBelow(this.folder).length > 0;
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
    return wasUsed;
  }
}

/** Removes the object file too. While that looks current, GHC does not run the splices that call the module again. */
function removeModule(stem: string): void {
  for (const extension of ['.hi', '.o']) rmSync(stem + extension, { force: true });
}
