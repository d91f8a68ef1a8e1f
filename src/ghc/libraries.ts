import { isWithin } from '../system/files';
import { haskellString } from './flags';
import type { Launch, SourceLibraries } from './launch';
import { parseLanguage } from './messages/info';
import type { Run } from './repl';

/** The flags that the copy of a file needs on top of the session's. */
export type CopyFlags = (path: string) => string[];

/**
 * Turns on, for the whole session, the extensions and macros of libraries that are loaded from source.
 * Returns the flags that turn them off again for the component's own files. `language` is what was on before.
 */
export async function enableLibraryFlags(
  run: Run,
  { flags, libraries }: Launch,
  language: string[],
): Promise<CopyFlags> {
  const ownMacros = flags.flatMap(macroOf);
  const added =
    libraries?.flags.filter((flag) => !macroOf(flag).some((macro) => ownMacros.includes(macro))) ?? [];
  if (!libraries || added.length === 0) return () => [];
  // An extension may imply others, so GHCi is asked what has changed.
  const widened = parseLanguage(
    (await run(`:set ${added.map(haskellString).join(' ')}`, ':show language')).out,
  );
  const undoing = [
    ...widened.filter((name) => !language.includes(name)).map((name) => `-X${opposite(name)}`),
    ...language.filter((name) => !widened.includes(name)).map((name) => `-X${name}`),
    ...added.flatMap(macroOf).map((macro) => `-U${macro}`),
  ];
  return (path) => (isInLibrary(path, libraries) ? [] : undoing);
}

function macroOf(flag: string): string[] {
  return /(?<=^-D)\w+/.exec(flag) ?? [];
}

function opposite(extension: string): string {
  return /^No[A-Z]/.test(extension) ? extension.slice('No'.length) : `No${extension}`;
}

/** If source folders are nested, a file belongs to the innermost one. */
function isInLibrary(path: string, { folders, ownFolders }: SourceLibraries): boolean {
  const depth = (roots: string[]): number =>
    Math.max(0, ...roots.filter((root) => isWithin(root, path)).map(({ length }) => length));
  return depth(folders) > depth(ownFolders);
}
