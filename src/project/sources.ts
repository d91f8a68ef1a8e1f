import { resolve } from 'node:path';
import type { ComponentSources, Dependent } from '../ghc/launch';
import { isFile } from '../system/files';
import { dependentLaunch } from './from-source';
import { librariesNeededBy, type Package } from './package';
import { targetOf } from './package-location';
import { listedModules, listsAllModules, type Target } from './target';

/** Finds where a target's modules may be used. Any package's targets may use this one, or share its source folders. */
export function sourcesOf(target: Target, packages: Package[]): ComponentSources {
  const all = packages.flatMap(({ targets }) => targets);
  const { kind, sourceFolders, mainFiles, exposedModules, otherModules } = target;
  const isOwn = (folder: string): boolean => sourceFolders.includes(folder);
  const sharing = all.filter((other) => other !== target && other.sourceFolders.some(isOwn));
  const mayHold = (other: Target, module: string): boolean =>
    !listsAllModules(other) || listedModules(other).includes(module);
  const reachesFurther = (other: Target): boolean =>
    other.kind === 'lib' || !other.sourceFolders.every(isOwn);
  // A module that is not listed yet may be meant for either list.
  const isHidden = (module: string): boolean =>
    !exposedModules?.includes(module) && (otherModules?.includes(module) ?? exposedModules !== undefined);
  return {
    exposes: (module) =>
      (kind === 'lib' && !isHidden(module)) ||
      (module !== 'Main' && sharing.some((other) => reachesFurther(other) && mayHold(other, module))),
    sourceFolders,
    dependents: () => dependentsOf(target, packages),
    mainFiles: sourceFolders
      .flatMap((folder) => mainFiles.map((file) => resolve(folder, file)))
      .filter(isFile),
    isBare: false,
  };
}

function dependentsOf(library: Target, packages: Package[]): Dependent[] {
  return packages
    .flatMap(({ targets }) => targets)
    .map((target) => ({ target, needed: librariesNeededBy(target, packages) }))
    .filter(({ needed }) => needed.includes(library))
    .sort((left, right) => left.needed.length - right.needed.length)
    .map(({ target }) => ({
      sourceFolders: target.sourceFolders,
      holds: ({ path, name }) => targetOf({ path, moduleName: name }, packages) === target,
      launchFrom: (launch) => dependentLaunch(launch, library, target, packages),
    }));
}
