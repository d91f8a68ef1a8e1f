import { readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { entriesOf, filesBelow, isFile, isWithin, stampOf } from '../system/files';
import { parseCabalFile } from './cabal-file';
import { listedModules, listsAllModules, type Target } from './target';

export interface Package {
  folder: string;
  cabalFile?: string;
  hpackFile?: string;
  targets: Target[];
}

/** The build tool turns these into Haskell. */
const GENERATOR_EXTENSIONS = ['.hsc', '.chs', '.x', '.y', '.ly'];

const known = new Map<string, { stamp: string; targets: Target[] }>();

export async function readPackage(folder: string): Promise<Package | undefined> {
  const files = entriesOf(folder)
    .filter((name) => /^[^.].*\.cabal$|^package\.yaml$/.test(name))
    .map((name) => join(folder, name))
    .filter(isFile);
  const cabalFile = files.find((file) => file.endsWith('.cabal'));
  const hpackFile = files.find((file) => file.endsWith('.yaml'));
  // Where there are both, the cabal file is generated and may lag behind.
  const description = hpackFile ?? cabalFile;
  if (description === undefined) return undefined;

  const stamp = stampOf([description]);
  let entry = known.get(description);
  if (entry?.stamp !== stamp) {
    const targets = hpackFile
      ? (await import('./hpack-file')).readHpackFile(hpackFile)
      : parseCabalFile(readFileSync(description, 'utf8'), folder);
    known.set(description, (entry = { stamp, targets }));
  }
  return { folder, cabalFile, hpackFile, targets: entry.targets };
}

/** The target that lists the file or else, for a module not listed yet, the one whose folder fits it best. */
export function targetFor(
  { folder, targets }: Package,
  path: string,
  moduleName: string,
): Target | undefined {
  const candidates = targets.flatMap((target) =>
    target.sourceFolders
      .filter((root) => isWithin(root, path))
      .map((root) => {
        const fitsName =
          relative(root, path)
            .replace(/\.l?hs$/, '')
            .replaceAll(sep, '.') === moduleName;
        const isMain = target.mainFiles.some((file) => join(root, file) === path);
        const isListed = isMain || (fitsName && listedModules(target).includes(moduleName));
        return { target, root, rank: Number(isListed) * 2 + Number(fitsName || isMain) };
      }),
  );
  // Setup.hs and scripts lie under the package's folder without being part of it.
  return candidates
    .filter(({ rank, root }) => rank > 0 || root !== folder)
    .sort((left, right) => right.rank - left.rank || right.root.length - left.root.length)[0]?.target;
}

/** The project's own libraries that a target needs, directly or not. */
export function librariesUnder(target: Target, packages: Package[]): Target[] {
  const libraries = packages.flatMap(({ targets }) => targets).filter(({ kind }) => kind === 'lib');
  const needed = new Set([target]);
  for (const { dependencies } of needed) {
    for (const library of libraries) if (dependencies.includes(library.name)) needed.add(library);
  }
  return [...needed].slice(1);
}

export function generatorInputs(target: Target): string[] {
  return sourceFiles(target, GENERATOR_EXTENSIONS);
}

export function sourceFiles(target: Target, extensions = ['.hs', '.lhs', ...GENERATOR_EXTENSIONS]): string[] {
  return target.sourceFolders.flatMap((root) => {
    const files = listsAllModules(target)
      ? listedModules(target).flatMap((name) =>
          extensions.map((extension) => join(root, ...name.split('.')) + extension),
        )
      : filesBelow(root, (name) => /^\p{Lu}/u.test(name));
    return files.filter((file) => extensions.some((extension) => file.endsWith(extension)) && isFile(file));
  });
}
