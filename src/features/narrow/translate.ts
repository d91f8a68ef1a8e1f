import { remember } from '../../collections';
import { isPlaceholder } from '../../ghc-versions/names';
import type { SynonymTable } from '../../scope/synonym-table';
import type { SourceModule } from '../../syntax/module';
import { applicationOf } from '../../types/application';
import { variable } from '../../types/match';
import { printType } from '../../types/print';
import { mapChildren, type Name, namesOf, transform, type Type } from '../../types/type';

/** Says a type that a use has in the terms of the module being signed. */
export type Translate = (type: Type, from: SourceModule, synonymTable: SynonymTable) => Type;

/**
 * What the module cannot say becomes a variable: a type that nothing determines, or one from the `unreachable`,
 * those modules of the project that it does not depend on.
 */
export function translator(own: SourceModule, unreachable: ReadonlySet<string>): Translate {
  const unknowns = new Map<string, Type>();
  const isUnsayable = (name: Name): boolean => isPlaceholder(name) || unreachable.has(name.qualifier ?? '');
  const hide = (type: Type): Type => {
    const { head } = applicationOf(type);
    if (head.kind !== 'name' || !isUnsayable(head)) return mapChildren(type, hide);
    return remember(unknowns, printType(type), () => variable(`a'${unknowns.size}`));
  };
  const unqualify = (part: Type): Type =>
    part.kind === 'name' && part.qualifier === own.name ? { ...part, qualifier: undefined } : part;

  return (type, from, synonymTable) => {
    const qualified = synonymTable.namespace.qualify(synonymTable.namespace.resolve(type));
    // A stranger's synonym may well stand for something that can be said.
    if (namesOf(qualified).some(isUnsayable)) return transform(hide(synonymTable.normalise(type)), unqualify);
    return from === own ? type : transform(qualified, unqualify);
  };
}
