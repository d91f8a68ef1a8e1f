import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { closure } from '../collections';
import { isCapitalised } from '../lexical';
import { entriesOf, filesBelow, isFile, stampOf } from '../system/files';
import { parseCabalFile } from './cabal-file';
import type { Tool } from './project';
import { type Description, listedModules, listsAllModules, type Target } from './target';

/** A package, as read from either its cabal file or its package.yaml. */
export interface Package extends Description {
  folder: string;
  hasCabalFile: boolean;
}

/** The build tool turns these into Haskell. */
const GENERATOR_EXTENSIONS = ['.hsc', '.chs', '.x', '.y', '.ly'];

const descriptionCache = new Map<string, { stamp: string; description: Description }>();

/**
 * Reads a folder's package.yaml and cabal file, the more authoritative first. For cabal that is the cabal
 * file. Otherwise it is package.yaml, since the cabal file is generated from it and may be out of date.
 */
export async function readDescriptions(folder: string, tool?: Tool): Promise<Package[]> {
  const [cabal, hpack] = [cabalFilesIn(folder).slice(0, 1), [join(folder, 'package.yaml')].filter(isFile)];
  const files = tool === 'cabal' ? [...cabal, ...hpack] : [...hpack, ...cabal];
  const descriptions = await Promise.all(files.map((file) => readDescription(file, folder)));
  return descriptions.map((description) => ({ ...description, folder, hasCabalFile: cabal.length > 0 }));
}

export function cabalFilesIn(folder: string): string[] {
  return entriesOf(folder)
    .filter((name) => /^[^.].*\.cabal$/.test(name))
    .map((name) => join(folder, name))
    .filter(isFile);
}

async function readDescription(file: string, folder: string): Promise<Description> {
  const earlier = descriptionCache.get(file);
  if (earlier && earlier.stamp === stampOf(earlier.description.files)) return earlier.description;
  const description = file.endsWith('.yaml')
    ? (await import('./hpack-file')).readHpackFile(file)
    : { files: [file], targets: parseCabalFile(readFileSync(file, 'utf8'), folder), isComplete: true };
  descriptionCache.set(file, { stamp: stampOf(description.files), description });
  return description;
}

/** The project's own libraries that a target needs, directly or not. */
export function librariesNeededBy(target: Target, packages: Package[]): Target[] {
  const libraries = packages.flatMap(({ targets }) => targets).filter(({ kind }) => kind === 'lib');
  const direct = ({ dependencies }: Target): Target[] =>
    libraries.filter(({ name }) => dependencies.includes(name));
  return [...closure([target], direct)].slice(1);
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
      : filesBelow(root, isCapitalised);
    return files.filter((file) => extensions.some((extension) => file.endsWith(extension)) && isFile(file));
  });
}
