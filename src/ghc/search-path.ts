import { realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve, sep } from 'node:path';
import { isModuleName } from '../lexical';
import { isFile, statIfPresent } from '../system/files';
import type { Launch } from './launch';

const EXTENSIONS = ['.hs', '.lhs'];

/** The folders in which GHC looks for the project's modules, in order. */
export class SearchPath {
  constructor(readonly folders: string[]) {}

  /** The search path that the launch's flags give. A wrapper script around GHC may add more folders. */
  static of({ command, flags, cwd }: Launch): SearchPath {
    let folders = ['.'];
    for (const flag of [...command, ...flags].filter(
      (one) => one.startsWith('-i') && !/^-i(gnore-|nclude-pkg|nstantiated-with)/.test(one),
    )) {
      folders = flag === '-i' ? [] : [...folders, ...flag.slice(2).split(delimiter)];
    }
    return new SearchPath(folders.map((folder) => resolve(cwd, folder)));
  }

  /** The file that an import of a module finds. */
  fileOf(module: string): string | undefined {
    return this.candidates(module).find(isFile);
  }

  /** The module name whose import resolves to this file, or will once the file is saved. */
  moduleAt(path: string): string | undefined {
    const segments = path.replace(/\.l?hs$/, '').split(sep);
    const outermost =
      segments.findLastIndex((segment) => !(isModuleName(segment) && !segment.includes('.'))) + 1;
    const names = segments.slice(outermost).map((_, index, tail) => tail.slice(index).join('.'));
    return names.find((name) => this.finds(name, path));
  }

  finds(module: string, path: string): boolean {
    const isSameFile = (candidate: string): boolean =>
      candidate === path || resolveLinks(candidate) === resolveLinks(path);
    const first = this.candidates(module).find((candidate) => isFile(candidate) || isSameFile(candidate));
    return first !== undefined && isSameFile(first);
  }

  private candidates(module: string): string[] {
    return this.folders.flatMap((folder) =>
      EXTENSIONS.map((extension) => join(folder, ...module.split('.')) + extension),
    );
  }
}

/** Resolves symbolic links in the part of the path that exists. */
function resolveLinks(path: string): string {
  if (statIfPresent(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(resolveLinks(dirname(path)), basename(path));
}
