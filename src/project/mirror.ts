import { copyFileSync, lstatSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join, parse, relative, sep } from 'node:path';
import { unique } from '../collections';
import { ancestors, entriesOf, isFile } from '../system/files';

export const WORK_FOLDER = '.stack-work';

/**
 * stack insists on a work folder inside each package, and writes cabal and lock files beside their sources.
 * So it runs in a mirror, made of links, in the cache. That starts at the top of the file system, since a build
 * may reach anything by `..`.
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

  /** Sources are read where they are, so that a new module is found without mirroring again. */
  unmirror(flag: string): string {
    return flag.includes(WORK_FOLDER) ? flag : flag.replace(this.folder + sep, () => this.top);
  }

  /** Makes real folders of those that stack writes in, and of the way to them. */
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
      // stack would write through a link to these. Windows lets anyone link folders, but not files.
      const cannotLink = (isWrittenIn && /\.(cabal|ya?ml|lock)$/.test(name)) || process.platform === 'win32';
      if (!cannotLink || !isFile(from)) symlinkSync(from, to, 'junction');
      else if (isWrittenIn) copyFileSync(from, to);
    }
  }
}
