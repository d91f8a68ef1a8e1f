// Builds the flags of a GHCi that loads the project's libraries from source, together with a component that uses them.
// That is needed where the libraries cannot be built, or have changes that are not saved yet.

import { unique } from '../collections';
import type { Launch, SourceLibraries } from '../ghc/launch';
import { librariesNeededBy, type Package } from './package';
import type { Target } from './target';

/**
 * A library's extensions that are not turned on for the session, because they cannot be turned off again or
 * would disable something in other modules.
 */
const UNSHAREABLE_EXTENSION = /^-X(No[A-Z]|Haskell\d|GHC\d|Safe|Trustworthy|Unsafe|RebindableSyntax)/;

export function sourceLibraries(libraries: Target[], user: Target): SourceLibraries {
  return {
    flags: libraries
      .flatMap(({ flags }) => flags)
      .filter((flag) => /^-[XDI]./.test(flag) && !UNSHAREABLE_EXTENSION.test(flag)),
    folders: libraries.flatMap(({ sourceFolders }) => sourceFolders),
    ownFolders: user.sourceFolders,
  };
}

/** Turns the launch of a library into one for a component that depends on it, directly or not. */
export function dependentLaunch(launch: Launch, library: Target, user: Target, packages: Package[]): Launch {
  const provided = librariesNeededBy(library, packages);
  const needed = librariesNeededBy(user, packages);
  const libraries = sourceLibraries(
    needed.filter((one) => !provided.includes(one)),
    user,
  );
  const added = [user, ...needed.filter((one) => one !== library && !provided.includes(one))];
  const exposed = [...needed.map(({ name }) => name), ...library.dependencies];
  return {
    ...launch,
    flags: [
      ...launch.flags.filter((flag) => !libraries.flags.includes(flag)),
      ...added.flatMap(({ sourceFolders }) => sourceFolders).map((folder) => `-i${folder}`),
      ...user.flags,
    ],
    libraries: {
      ...libraries,
      flags: [...(launch.libraries?.flags ?? []), ...libraries.flags],
      folders: [...(launch.libraries?.folders ?? []), ...libraries.folders],
    },
    morePackages: unique(added.flatMap(({ dependencies }) => dependencies)).filter(
      (name) => !exposed.includes(name),
    ),
  };
}
