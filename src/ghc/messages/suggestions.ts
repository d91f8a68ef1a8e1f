/** What GHC's error about a signature suggests for writing it another way. */
export interface Suggestions {
  /** The extensions that the message mentions and that addsig may enable, least invasive first. */
  extensions: string[];
  wantsForall: boolean;
  isAboutScope: boolean;
  isAboutKinds: boolean;
}

/** Extensions that only allow more types to be written, least invasive first. */
const ALLOWED_EXTENSIONS = [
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
    extensions: ALLOWED_EXTENSIONS.filter((extension) => words.has(extension)),
    wantsForall: /explicit[- ]forall/i.test(message),
    isAboutScope: /Ambiguous occurrence|import|Conflicting exports/.test(message),
    // Under PolyKinds, GHC only shows the kind arguments that differ: `Proxy @{k} a`.
    isAboutKinds: /kind| @/.test(message),
  };
}
