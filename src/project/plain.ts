import { basename, dirname, join } from 'node:path';
import { type Component, type Launch, type SourceLibraries, UNKNOWN_SOURCES } from '../ghc/launch';
import { packageEnvironmentFiles } from '../ghc/package-environment';
import { findProgram } from '../system/child';
import { ancestors, isFolder, stampOf } from '../system/files';
import { plainFlags } from './arguments';
import type { Context } from './context';
import { sourceLibraries } from './from-source';
import { librariesNeededBy, type Package } from './package';
import { replToolIn } from './project';
import { sourcesOf } from './sources';
import type { Target } from './target';

/** Programs that are configured in Haskell, and compile that file with the modules in `lib` beside it. */
const CONFIG_PROGRAMS = ['xmonad.hs', 'xmobar.hs', 'taffybar.hs'];

/** A component whose flags are known without asking a build tool. */
interface PlainComponent extends Component {
  knownLaunch: Launch;
}

export function directComponent(
  { options }: Context,
  description: string,
  folder: string,
  ownFlags: string[],
  { defaultCommand = ['ghci'], libraries }: { defaultCommand?: string[]; libraries?: SourceLibraries } = {},
): PlainComponent {
  const { ghci_command, ghci_flags } = options;
  const command = ghci_command.length > 0 && !replToolIn(ghci_command) ? ghci_command : defaultCommand;
  const cwd = ancestors(folder).find(isFolder) ?? folder;
  const launch = { command, flags: [...plainFlags(ownFlags), ...ghci_flags], cwd, env: {}, libraries };
  return {
    key: JSON.stringify(launch),
    description,
    stamp: stampOf([findProgram(command[0] ?? '') ?? '', ...packageEnvironmentFiles(launch)]),
    dependencies: [],
    sources: UNKNOWN_SOURCES,
    knownLaunch: launch,
    launch: () => Promise.resolve(launch),
  };
}

/** With no build tool to ask, the package's description still gives the folders and extensions. */
export function describedComponent(
  context: Context,
  target: Target,
  packages: [owner: Package, ...others: Package[]],
  why?: string,
): PlainComponent {
  const [owner] = packages;
  const description = `${target.name} as described in ${owner.files[0] ?? ''}${why ? ` (${why})` : ''}`;
  const libraries = sourceLibraries(librariesNeededBy(target, packages), target);
  const flags = [
    ...[...libraries.ownFolders, ...libraries.folders].map((folder) => `-i${folder}`),
    ...target.flags,
  ];
  return {
    ...directComponent(context, description, owner.folder, flags, { libraries }),
    sources: sourcesOf(target, packages),
  };
}

/**
 * A file outside any project. Its module name gives the source root: `lib` for `Shop.Cart` in
 * `lib/Shop/Cart.hs`.
 */
export function bareComponent(context: Context): PlainComponent {
  const parents = context.moduleName.split('.').slice(0, -1).reverse();
  const folders = ancestors(dirname(context.path));
  const fits = parents.every((name, index) => basename(folders[index] ?? '') === name);
  const root = folders[fits ? parents.length : 0] ?? dirname(context.path);
  const hasLib = CONFIG_PROGRAMS.includes(basename(context.path));
  const sourceFolders = hasLib ? [join(root, 'lib'), root] : [root];
  const description = `no project; sources under ${sourceFolders.join(' and ')}`;
  return {
    ...directComponent(context, description, root, hasLib ? ['-i', '-ilib', '-i.'] : []),
    sources: { ...UNKNOWN_SOURCES, sourceFolders, isBare: true },
  };
}
