/** What GHC's objection to a signature suggests about another way to write it. */
export interface Suggestions {
  /** The extensions that it asks for, of those that a signature may bring. The mildest is first. */
  extensions: string[];
  wantsForall: boolean;
  isAboutScope: boolean;
  isAboutKinds: boolean;
}

/** Extensions that only let more types be written. Where GHC offers a choice, the earlier one is the milder. */
const HINTED = [
  'DataKinds',
  'FlexibleContexts',
  'TypeOperators',
  'ExplicitNamespaces',
  'KindSignatures',
  'PolyKinds',
  'ConstraintKinds',
  'QuantifiedConstraints',
  'RankNTypes',
  'TypeFamilies',
  'TypeApplications',
  'ImpredicativeTypes',
  'LinearTypes',
];

export function readSuggestions(message: string): Suggestions {
  const words = new Set(message.split(/\W+/));
  return {
    extensions: HINTED.filter((extension) => words.has(extension)),
    wantsForall: /explicit[- ]forall/i.test(message),
    isAboutScope: /Ambiguous occurrence|import|Conflicting exports/.test(message),
    // Under PolyKinds, GHC only shows the kind arguments that differ: `Proxy @{k} a`.
    isAboutKinds: /kind| @/.test(message),
  };
}
