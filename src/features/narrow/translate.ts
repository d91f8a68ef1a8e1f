import { remember } from '../../collections';
import { isPlaceholder } from '../../ghc-versions/names';
import type { SynonymTable } from '../../scope/synonym-table';
import type { SourceModule } from '../../syntax/module';
import { applicationOf } from '../../types/application';
import { variable } from '../../types/match';
import { printType } from '../../types/print';
import { mapChildren, type Name, namesOf, transform, type Type } from '../../types/type';

/** Rewrites the type of a use, which may be in an importer, with the names of the module being signed. */
export type Translate = (type: Type, from: SourceModule, synonymTable: SynonymTable) => Type;

/**
 * A type that the module cannot name becomes a type variable. That applies to GHC's `Any`, and to types from
 * the `unreachable` modules, which are those in the project that this one does not depend on.
 */
export function translator(own: SourceModule, unreachable: ReadonlySet<string>): Translate {
  const unknowns = new Map<string, Type>();
  const isUnnameable = (name: Name): boolean => isPlaceholder(name) || unreachable.has(name.qualifier ?? '');
  const hide = (type: Type): Type => {
    const { head } = applicationOf(type);
    if (head.kind !== 'name' || !isUnnameable(head)) return mapChildren(type, hide);
    return remember(unknowns, printType(type), () => variable(`a'${unknowns.size}`));
  };
  const unqualify = (part: Type): Type =>
    part.kind === 'name' && part.qualifier === own.name ? { ...part, qualifier: undefined } : part;

  return (type, from, synonymTable) => {
    const qualified = synonymTable.namespace.qualify(synonymTable.namespace.resolve(type));
    // Synonyms are expanded first, since one from an unreachable module may stand for a type that can be
    // named.
    if (namesOf(qualified).some(isUnnameable)) {
      return transform(hide(synonymTable.normalise(type)), unqualify);
    }
    return from === own ? type : transform(qualified, unqualify);
  };
}
