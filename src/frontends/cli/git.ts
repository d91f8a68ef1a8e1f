import { lstatSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import { Child, findProgram } from '../../system/child';
import { ancestors, statIfPresent } from '../../system/files';

export function isRepository(folder: string): boolean {
  return statIfPresent(join(folder, '.git')) !== undefined;
}

export function repositoryAround(folder: string): string | undefined {
  return ancestors(folder).find(isRepository);
}

/** A relative path as git spells it. */
export function gitPath(path: string, from: string): string {
  return relative(from, path).replaceAll(sep, '/');
}

/** Whether a path is a folder, and not a symbolic link to one. */
export function isRealFolder(path: string): boolean {
  return statIfPresent(path) !== undefined && lstatSync(path).isDirectory();
}

/**
 * The tracked and the untracked files below a folder, except those that git ignores. A submodule or a nested
 * repository is listed as just its folder. Undefined if git is missing or fails, as it does outside a
 * repository.
 */
export async function listedByGit(folder: string): Promise<string[] | undefined> {
  if (findProgram('git') === undefined) return undefined;
  const words = ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const git = new Child(() => ({ words, cwd: folder }));
  try {
    git.process.stderr.resume();
    const [output, { succeeded }] = await Promise.all([text(git.process.stdout), git.ended]);
    if (!succeeded) return undefined;
    return output
      .split('\0')
      .map((name) => resolve(folder, name))
      .filter((path) => path !== folder);
  } finally {
    git.stop();
  }
}
