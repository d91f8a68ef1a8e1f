import { copyFileSync, lstatSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { unique } from '../collections';
import { ancestors, entriesOf, isFile, isFolder, isWithin } from '../system/files';
import { type Project, quoteOption } from './build-tool';
import { asStrings, readYaml } from './yaml-file';

const WORK_FOLDER = '.stack-work';

/**
 * stack insists on a work folder inside each package, and writes cabal and lock files beside their sources.
 * So it runs in a mirror of the project, made of links, in the cache.
 */
export function stackProject(stackYaml: string): Project {
  const root = dirname(stackYaml);
  const settings = readYaml(stackYaml);
  const packageFolders = [...asStrings(settings.packages ?? '.'), ...asStrings(settings['extra-deps'])]
    .map((location) => resolve(root, location))
    .filter(isFolder);
  const top = ancestors(root).find((folder) => packageFolders.every((own) => isWithin(folder, own))) ?? root;
  const mirrorOf = (path: string, cache: string): string => join(cache, 'mirror', relative(top, path));

  return {
    tool: 'stack',
    root,
    configuration: [stackYaml],
    packageFolders,
    // Internal libraries are no targets of their own.
    targetName: ({ package: name, kind, name: component }) =>
      kind === 'lib' ? `${name}:lib` : `${name}:${kind}:${component}`,
    replCommand(repl, target, ghciFlags, cache) {
      const folders = unique([root, ...packageFolders].flatMap(ancestors)).filter((one) =>
        isWithin(top, one),
      );
      for (const folder of folders.toSorted()) mirror(folder, mirrorOf(folder, cache), folders);
      return {
        words: [
          ...repl,
          target,
          `--stack-yaml=${mirrorOf(stackYaml, cache)}`,
          `--work-dir=${WORK_FOLDER}`,
          '--no-terminal',
          '--no-load',
          '--ghc-options=-Wwarn -O0',
          ...ghciFlags.map((flag) => `--ghci-options=${quoteOption(flag)}`),
        ],
        cwd: mirrorOf(root, cache),
      };
    },
    // Sources are read where they are, so that a new module is found without mirroring again.
    adjustFlag: (flag, cache) =>
      flag.includes(WORK_FOLDER) ? flag : flag.replace(mirrorOf(top, cache), () => top),
  };
}

/** Fills one folder of the mirror. The `realFolders` are mirrored in turn; all else is linked or copied. */
function mirror(source: string, destination: string, realFolders: string[]): void {
  if (lstatSync(destination, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(destination);
  mkdirSync(destination, { recursive: true });
  const isOurs = (name: string): boolean => name !== WORK_FOLDER && !realFolders.includes(join(source, name));
  for (const name of entriesOf(destination).filter(isOurs)) {
    rmSync(join(destination, name), { recursive: true, force: true });
  }
  for (const name of entriesOf(source).filter(isOurs)) {
    const [from, to] = [join(source, name), join(destination, name)];
    // stack would write through a link to these. Windows lets anyone link folders, but not files.
    const mustCopy = /\.(cabal|yaml|lock)$/.test(name) || process.platform === 'win32';
    if (mustCopy && isFile(from)) copyFileSync(from, to);
    else symlinkSync(from, to, 'junction');
  }
}
