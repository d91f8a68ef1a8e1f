// Builds the flags of a GHCi that loads the project's libraries from source, together with a component that uses them.
// That is needed where the libraries cannot be built, or have changes that are not saved yet.

import { unique } from '../collections';
import type { Launch, SourceLibraries } from '../ghc/launch';
import { librariesNeededBy, type Package } from './package';
import type { Target } from './target';

/** These cannot be turned off again for a single file. */
const PERMANENT_EXTENSION = /^-X(Haskell\d|GHC\d|Safe|Trustworthy|Unsafe)/;
/** On for a whole session, these would break the modules that do not expect them. */
const DISABLING_EXTENSION = /^-X(No[A-Z]|RebindableSyntax)/;

export function sourceLibraries(libraries: Target[], user: Target): SourceLibraries {
  return {
    flags: libraries.flatMap(reversibleFlagsOf).filter((flag) => !DISABLING_EXTENSION.test(flag)),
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
  // The library keeps all its extensions, since it usually has far more modules than its user.
  const flags = unique([...libraries.flags, ...reversibleFlagsOf(library)]);
  return {
    ...launch,
    flags: [
      ...launch.flags.filter((flag) => !flags.includes(flag)),
      ...added.flatMap(({ sourceFolders }) => sourceFolders).map((folder) => `-i${folder}`),
      ...user.flags,
    ],
    libraries: {
      ...libraries,
      flags: [...(launch.libraries?.flags ?? []), ...flags],
      folders: [...(launch.libraries?.folders ?? []), ...libraries.folders],
    },
    morePackages: unique(added.flatMap(({ dependencies }) => dependencies)).filter(
      (name) => !exposed.includes(name),
    ),
  };
}

function reversibleFlagsOf({ flags }: Target): string[] {
  return flags.filter((flag) => /^-[XDI]./.test(flag) && !PERMANENT_EXTENSION.test(flag));
}
