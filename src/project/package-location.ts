import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { ancestors, isFile, isWithin } from '../system/files';
import { cabalProject } from './cabal';
import type { Context } from './context';
import { type Package, readDescriptions } from './package';
import type { Tool } from './project';
import { findStackYaml } from './stack-yaml';
import { listedModules, type Target } from './target';

/** Where a file seems to belong. This is a hint for what to ask the build tool, which decides. */
export interface PackageLocation {
  owner: Package;
  /**
   * The target that lists the file or, if none does yet, the one whose source folder fits best. There are
   * several only if every target that lists it has a `buildable` field.
   */
  targets: Target[];
  isListed: boolean;
  /** Whether the file may belong to the package through a part of its description that we could not read. */
  isUncertain: boolean;
}

type SourceFile = Pick<Context, 'path' | 'moduleName'>;

/**
 * Looks in the packages above the file, nearest first, and then in the project's other packages, whose source
 * folders may lie outside them, as with `hs-source-dirs: ../common`.
 */
export async function findLocation(file: SourceFile): Promise<PackageLocation | undefined> {
  const above = ancestors(dirname(file.path));
  const near = await firstLocation(above, file);
  if (near && near.targets.length > 0) return near;
  const beside = (await packageFoldersAround(dirname(file.path))).filter((folder) => !above.includes(folder));
  const far = await firstLocation(beside, file);
  return far && far.targets.length > 0 ? far : near;
}

/**
 * Prefers the description that the tool reads (cabal file or package.yaml), unless only the other covers the
 * file.
 */
export async function locationIn(
  folder: string,
  file: SourceFile,
  tool?: Tool,
): Promise<PackageLocation | undefined> {
  const places = (await readDescriptions(folder, tool)).map((owner) => locationUnder(owner, file));
  const placed = places.filter(({ targets }) => targets.length > 0);
  return (
    placed.find(({ isUncertain }) => !isUncertain) ??
    placed[0] ??
    places.find(({ isUncertain }) => isUncertain)
  );
}

/** The target that lists a file or, if none does, the first whose source folder holds it. */
export function targetOf(file: SourceFile, packages: Package[]): Target | undefined {
  const locations = packages.map((owner) => locationUnder(owner, file));
  const listing = locations.filter(({ isListed }) => isListed);
  return [...listing, ...locations].flatMap(({ targets }) => targets)[0];
}

async function firstLocation(folders: string[], file: SourceFile): Promise<PackageLocation | undefined> {
  let uncertain: PackageLocation | undefined;
  for (const folder of folders) {
    const location = await locationIn(folder, file);
    if (location?.isListed || (location && location.targets.length > 0 && !uncertain)) return location;
    uncertain ??= location;
  }
  return uncertain;
}

async function packageFoldersAround(folder: string): Promise<string[]> {
  const stackYaml = findStackYaml(folder);
  const stack = stackYaml === undefined ? [] : [(await import('./stack')).stackProject(stackYaml)];
  return [await cabalProject(folder), ...stack].flatMap(({ packageFolders }) => packageFolders);
}

function locationUnder(owner: Package, file: SourceFile): PackageLocation {
  const { path, moduleName } = file;
  const candidates = owner.targets
    .flatMap((target) =>
      target.sourceFolders.map((root) => {
        const fitsName =
          relative(root, path)
            .replace(/\.l?hs$/, '')
            .replaceAll(sep, '.') === moduleName;
        const isMain = target.mainFiles.some((main) => resolve(root, main) === path);
        return {
          target,
          root,
          fitsName,
          isListed: isMain || (fitsName && listedModules(target).includes(moduleName)),
        };
      }),
    )
    // Setup.hs and scripts lie under the package's folder without being part of it.
    .filter(
      ({ root, fitsName, isListed }) =>
        isListed || fitsName || (root !== owner.folder && isWithin(root, path)),
    )
    .sort(
      (left, right) => Number(right.fitsName) - Number(left.fitsName) || right.root.length - left.root.length,
    );
  const listing = candidates.filter(({ isListed }) => isListed).map(({ target }) => target);
  const isListed = listing.length > 0;
  const sure = isListed ? listing.find(({ mayBeUnbuildable }) => !mayBeUnbuildable) : candidates[0]?.target;
  return {
    owner,
    targets: sure ? [sure] : listing,
    isListed,
    isUncertain: !isListed && (!owner.isComplete || isUnaccountedFor(owner, file)),
  };
}

/**
 * Whether the description mentions the file's name or module, and no other existing file explains the
 * mention. That suggests that we misread the description.
 */
function isUnaccountedFor({ files, targets }: Package, { path, moduleName }: SourceFile): boolean {
  const name = basename(path);
  const sameNamed = targets.flatMap((target) =>
    [
      ...target.mainFiles.filter((main) => basename(main) === name),
      ...(listedModules(target).includes(moduleName)
        ? [join(...moduleName.split('.').slice(0, -1), name)]
        : []),
    ].map((relativePath) => target.sourceFolders.map((root) => resolve(root, relativePath))),
  );
  if (sameNamed.length > 0) return sameNamed.some((places) => !places.some(isFile));
  const words = files.filter(isFile).flatMap((file) => readFileSync(file, 'utf8').split(/[\s,:"/[\]{}]+/));
  return words.includes(name) || (moduleName !== 'Main' && words.includes(moduleName));
}
