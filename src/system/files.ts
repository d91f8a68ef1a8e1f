import { createHash } from 'node:crypto';
import { readdirSync, type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { hasCode } from '../errors';

/** The error codes for a path that is missing or inaccessible. */
const ABSENT = ['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM', 'ELOOP', 'ENAMETOOLONG'];

export function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (hasCode(error, ...ABSENT)) return undefined;
    throw error;
  }
}

export function isFile(path: string): boolean {
  return statIfPresent(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statIfPresent(path)?.isDirectory() ?? false;
}

export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    if (hasCode(error, ...ABSENT)) return [];
    throw error;
  }
}

/** Every file below a folder, skipping subfolders for which `enter` is false. Links to folders are not followed. */
export function filesBelow(folder: string, enter: (name: string) => boolean = () => true): string[] {
  if (!isFolder(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return [path];
    return enter(entry.name) ? filesBelow(path, enter) : [];
  });
}

/** A folder and those above it, the nearest first. */
export function ancestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))];
}

/**
 * The ancestors that cabal and GHC search for their files. They stop before the home folder or, for a folder outside
 * it, before the root. In that case `indexOf` is -1, so the slice drops just the root.
 */
export function ancestorsBelowHome(folder: string): string[] {
  const above = ancestors(folder);
  return above.slice(0, above.indexOf(resolve(homedir())));
}

export function findUp(folder: string, name: string): string | undefined {
  return ancestors(folder)
    .map((ancestor) => join(ancestor, name))
    .find(isFile);
}

/** Expands the `~` in `~` and `~/bin`, and in an option's value such as `--with-compiler=~/bin/ghc`. */
export function expandHome(word: string): string {
  return word.replace(/(?<=^(-[\w-]+=)?)~(?=$|[/\\])/, () => homedir());
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

/** A hash that changes when any of the files is created, modified or deleted. */
export function stampOf(paths: string[]): string {
  return digest(
    paths.map((path) => {
      const stats = statIfPresent(path);
      return [path, stats?.ctimeMs, stats?.size];
    }),
  );
}

/** GHC turns `c:\` into `C:\`, while editors' URIs often have the small letter. */
export function withCapitalDrive(path: string): string {
  return path.replace(/^[a-z](?=:[\\/])/, (letter) => letter.toUpperCase());
}
