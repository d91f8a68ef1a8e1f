// How each version of GHC prints the names that belong to the compiler or to base.

import { parseTypeIfPossible } from '../types/parse';
import { type Name, namesOf } from '../types/type';

/** GHC prints these names unqualified even when they are not in scope. Each maps to the module to import it from. */
export const ALWAYS_UNQUALIFIED: Partial<Record<string, string>> = {
  Type: 'Data.Kind',
  Constraint: 'Data.Kind',
  Coercible: 'Data.Coerce',
  '~~': 'Data.Type.Equality',
  TYPE: 'GHC.Exts',
  RuntimeRep: 'GHC.Exts',
  Multiplicity: 'GHC.Exts',
};

/**
 * Whether a name is `Any` (`ZonkAny` from 9.12), which GHC fills in where nothing determines a type, as for the
 * elements in `length []`. It should never be written in a signature.
 */
export function isPlaceholder({ qualifier = '', base }: Name): boolean {
  return /^GHC\.(Internal\.)?Types$/.test(qualifier) && (base === 'Any' || base === 'ZonkAny');
}

export function hasPlaceholder(printed: string): boolean {
  const type = printed.includes('Any') ? parseTypeIfPossible(printed) : undefined;
  return type !== undefined && namesOf(type).some(isPlaceholder);
}

/**
 * The name that a module had before GHC 9.10 moved most of base into ghc-internal: `GHC.Internal.Data.Either` was
 * `Data.Either`, and `GHC.Internal.IORef` was `GHC.IORef`.
 */
export function nameInBase(module: string): string {
  return module
    .replace(/^GHC\.Internal\.(?=(Data|Control|Foreign|System|Text|Numeric|Type)\.)/, '')
    .replace(/^GHC\.Internal\./, 'GHC.');
}
