/** A module, or the summary of one. */
interface WithExtensions {
  extensions: string[];
}

/** Of the extensions that we ask about, those that GHC2021 and later editions include. */
const IN_MODERN_EDITIONS = ['InstanceSigs', 'ScopedTypeVariables', 'TypeOperators'];

/** Whether an extension is on, by name or by default. It does not know that some extensions imply others. */
export function hasExtension(module: WithExtensions, language: string[], extension: string): boolean {
  const settings = [...language, ...module.extensions];
  const last = settings.findLast((name) => name === extension || name === `No${extension}`);
  if (last !== undefined) return last === extension;
  if (extension === 'ImplicitPrelude') return !hasExtension(module, language, 'RebindableSyntax');
  const edition = settings.findLast((name) => /^(Haskell|GHC)\d+$/.test(name)) ?? '';
  return edition.startsWith('GHC') && IN_MODERN_EDITIONS.includes(extension);
}

export function mayHaveSplices(module: WithExtensions, language: string[]): boolean {
  return ['TemplateHaskell', 'QuasiQuotes'].some((name) => hasExtension(module, language, name));
}
