import { editionIncludes } from '../ghc-versions/flags';

/** A module, or the summary of one. */
interface WithExtensions {
  extensions: string[];
}

/**
 * Whether an extension is on. `language` holds the project's settings, which the module's pragmas override. Apart from
 * RebindableSyntax switching off ImplicitPrelude, it does not know that some extensions imply others.
 */
export function hasExtension(module: WithExtensions, language: string[], extension: string): boolean {
  const settings = [...language, ...module.extensions];
  const last = settings.findLast((name) => name === extension || name === `No${extension}`);
  if (last !== undefined) return last === extension;
  if (extension === 'ImplicitPrelude') return !hasExtension(module, language, 'RebindableSyntax');
  const edition = settings.findLast((name) => /^(Haskell|GHC)\d+$/.test(name)) ?? '';
  return editionIncludes(edition, extension);
}

export function mayHaveSplices(module: WithExtensions, language: string[]): boolean {
  return ['TemplateHaskell', 'QuasiQuotes'].some((name) => hasExtension(module, language, name));
}
