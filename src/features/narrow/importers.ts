import { dirname } from 'node:path';
import { remember, unique } from '../../collections';
import { AddsigError, hasCode } from '../../errors';
import type { ComponentSources } from '../../ghc/launch';
import { SearchPath } from '../../ghc/search-path';
import { SourceModule } from '../../syntax/module';
import { ancestors, filesBelow, isFile, isWithin } from '../../system/files';

/** A script's source root may be a whole home folder. Past this many folders, its uses count as unknown. */
const MAX_FOLDERS = 2000;
const NO_SOURCES = /^(\..*|dist|dist-newstyle|node_modules)$/;
const HASKELL = /\.l?hs$/;
/** What hsc2hs, c2hs, alex and happy make modules of. */
const PREPROCESSED = /\.(hsc|chs|x|l?y)$/;

/** The modules that import this one, directly or not. Undefined if there may be some that cannot be read. */
export function findImporters(
  module: SourceModule,
  sources: ComponentSources,
  textOf: (path: string) => string,
): SourceModule[] | undefined {
  try {
    const files = sourceFiles(sources);
    return files && importersAmong(files, module, sources, textOf);
  } catch (error) {
    if (error instanceof AddsigError || hasCode(error, 'EACCES', 'EPERM', 'EISDIR')) return undefined;
    throw error;
  }
}

function sourceFiles({ sourceFolders, mainFiles }: ComponentSources): string[] | undefined {
  let entered = 0;
  const enter = (name: string): boolean => !NO_SOURCES.test(name) && ++entered <= MAX_FOLDERS;
  const files = unique([...mainFiles, ...sourceFolders.flatMap((folder) => filesBelow(folder, enter))]);
  if (entered > MAX_FOLDERS || sourceFolders.length === 0) return undefined;
  // An editor's lock file is a link to nowhere.
  return files.filter((file) => (HASKELL.test(file) || PREPROCESSED.test(file)) && isFile(file));
}

function importersAmong(
  files: string[],
  module: SourceModule,
  sources: ComponentSources,
  textOf: (path: string) => string,
): SourceModule[] | undefined {
  const texts = new Map(files.filter((path) => path !== module.path).map((path) => [path, textOf(path)]));
  const parsed = new Map<string, SourceModule>();
  const reached = new Set([module]);
  for (const imported of reached) {
    if (imported.name === 'Main') continue;
    for (const [path, text] of texts) {
      if (!hasWord(text, imported.name) || !isSeenFrom(path, imported, sources)) continue;
      if (!HASKELL.test(path)) return undefined;
      const candidate = remember(parsed, path, () => new SourceModule(path, text));
      if (candidate.declarations.some(({ kind, node }) => kind === 'import' && !node)) return undefined;
      if (candidate.imports.some((entry) => entry.module === imported.name)) reached.add(candidate);
    }
  }
  return [...reached].slice(1);
}

function hasWord(text: string, module: string): boolean {
  return new RegExp(String.raw`(?<![\w.])${module.replaceAll('.', '\\.')}(?![\w.])`).test(text);
}

/** Among bare files, a program in a subfolder may have a module of the same name of its own. */
function isSeenFrom(importer: string, { name, path }: SourceModule, sources: ComponentSources): boolean {
  if (!sources.isBare) return true;
  const isInside = (folder: string): boolean => sources.sourceFolders.some((root) => isWithin(root, folder));
  const nearestFirst = [...ancestors(dirname(importer)).filter(isInside), ...sources.sourceFolders];
  return new SearchPath(nearestFirst).finds(name, path);
}
