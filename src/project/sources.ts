import { resolve } from 'node:path';
import type { ComponentSources } from '../ghc/launch';
import { isFile } from '../system/files';
import { listedModules, listsAllModules, type Target } from './target';

/** `all` is every target of the project, since others may share this target's source folders. */
export function sourcesOf(target: Target, all: Target[]): ComponentSources {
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
    userFolders: all
      .filter(({ dependencies }) => kind === 'lib' && dependencies.includes(target.name))
      .flatMap((user) => user.sourceFolders),
    mainFiles: sourceFolders
      .flatMap((folder) => mainFiles.map((file) => resolve(folder, file)))
      .filter(isFile),
    isBare: false,
  };
}
