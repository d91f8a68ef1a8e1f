import { lstatSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isFile } from '../../system/files';
import { isRealFolder, isRepository, listedByGit, repositoryAround, gitPath } from './git';
import { filesNotIgnored } from './gitignore';

const MODULE = /\.l?hs$/;
const HIDDEN = /(^|\/)\./;
const BUILD_OUTPUT = /(^|\/)(dist-newstyle|dist\/build|node_modules)(\/|$)/;

/** The modules below a folder, without what git ignores, hidden files, build output and symbolic links. */
export async function searchFolder(name: string): Promise<string[]> {
  const folder = realpathSync(name);
  const modules = await modulesBelow(folder);
  return modules.sort().map((file) => join(name, relative(folder, file)));
}

async function modulesBelow(folder: string): Promise<string[]> {
  const top = repositoryAround(folder) ?? folder;
  const isWanted = (path: string): boolean =>
    !HIDDEN.test(gitPath(path, folder)) && !BUILD_OUTPUT.test(gitPath(path, top));
  const listed = (await listedByGit(folder)) ?? filesNotIgnored(folder, top, isWanted);
  const modules: string[] = [];
  for (const path of listed.filter(isWanted)) {
    if (MODULE.test(path) && isFile(path) && !lstatSync(path).isSymbolicLink()) modules.push(path);
    else if (isRealFolder(path) && isRepository(path)) modules.push(...(await modulesBelow(path)));
  }
  return modules;
}
