import { copyFileSync, lstatSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join, parse, relative, sep } from 'node:path';
import { unique } from '../collections';
import { hasCode } from '../errors';
import { ancestors, entriesOf, isFile } from '../system/files';

export const WORK_FOLDER = '.stack-work';

/**
 * stack insists on a work folder inside each package, and writes cabal and lock files beside their sources.
 * To leave the user's tree untouched, it runs in a mirror made of symbolic links, in the cache. The mirror
 * starts at the root of the file system, since a build may reach any file through `..`.
 */
export class Mirror {
  private readonly top: string;
  private readonly folder: string;

  constructor(projectRoot: string, cache: string) {
    this.top = parse(projectRoot).root;
    this.folder = join(cache, 'mirror');
  }

  pathOf(original: string): string {
    return join(this.folder, relative(this.top, original));
  }

  /** Points a flag back at the original sources, so that GHCi finds a new module without a new mirror. */
  unmirror(flag: string): string {
    return flag.includes(WORK_FOLDER) ? flag : flag.replace(this.folder + sep, () => this.top);
  }

  /**
   * Makes the folders that stack writes in, and their ancestors, real folders in the mirror rather than
   * links.
   */
  refresh(writtenIn: string[]): void {
    const realFolders = unique(writtenIn.flatMap(ancestors));
    for (const folder of realFolders.toSorted()) this.fill(folder, realFolders, writtenIn.includes(folder));
  }

  private fill(source: string, realFolders: string[], isWrittenIn: boolean): void {
    const destination = this.pathOf(source);
    if (lstatSync(destination, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(destination);
    mkdirSync(destination, { recursive: true });
    const isOurs = (name: string): boolean =>
      name !== WORK_FOLDER && !realFolders.includes(join(source, name));
    for (const name of entriesOf(destination).filter(isOurs)) {
      rmSync(join(destination, name), { recursive: true, force: true });
    }
    for (const name of entriesOf(source).filter(isOurs)) {
      const [from, to] = [join(source, name), join(destination, name)];
      // stack may rewrite these files, so they are copied. On Windows, linking a file needs special rights.
      const cannotLink = (isWrittenIn && /\.(cabal|ya?ml|lock)$/.test(name)) || process.platform === 'win32';
      if (!cannotLink || !isFileOrLocked(from)) symlinkSync(from, to, 'junction');
      else if (isWrittenIn) copyFileSync(from, to);
    }
  }
}

/** Windows refuses even to describe some of the files at the root of a drive, such as `pagefile.sys`. */
function isFileOrLocked(path: string): boolean {
  try {
    return isFile(path);
  } catch (error) {
    if (hasCode(error, 'EBUSY', 'EPERM', 'EACCES')) return true;
    throw error;
  }
}
