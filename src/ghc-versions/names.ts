// How each version of GHC prints the names that belong to the compiler or to base.

import { parseTypeIfPossible } from '../types/parse';
import { type Name, namesOf } from '../types/type';

/** GHC prints these as if they were in scope, whether or not they are. Each has the module to import it from. */
export const ALWAYS_UNQUALIFIED: Partial<Record<string, string>> = {
  Type: 'Data.Kind',
  Constraint: 'Data.Kind',
  Coercible: 'Data.Coerce',
  '~~': 'Data.Type.Equality',
  TYPE: 'GHC.Exts',
  RuntimeRep: 'GHC.Exts',
  Multiplicity: 'GHC.Exts',
};

/** `Any`, or from 9.12 `ZonkAny`: what GHC puts where nothing determines a type. In a signature it would say nothing true. */
export function isPlaceholder({ qualifier = '', base }: Name): boolean {
  return /^GHC\.(Internal\.)?Types$/.test(qualifier) && (base === 'Any' || base === 'ZonkAny');
}

export function hasPlaceholder(printed: string): boolean {
  const type = printed.includes('Any') ? parseTypeIfPossible(printed) : undefined;
  return type !== undefined && namesOf(type).some(isPlaceholder);
}

/** From 9.10 most of base is defined in ghc-internal. `GHC.Internal.Data.Either` was `Data.Either`, and `GHC.Internal.IORef` was `GHC.IORef`. */
export function nameInBase(module: string): string {
  return module
    .replace(/^GHC\.Internal\.(?=(Data|Control|Foreign|System|Text|Numeric|Type)\.)/, '')
    .replace(/^GHC\.Internal\./, 'GHC.');
}
