import { remember } from '../../collections';
import { isPlaceholder } from '../../ghc-versions/names';
import type { ProjectModules } from '../../typecheck/project-modules';
import { applicationOf } from '../../types/application';
import { variable } from '../../types/match';
import { printType } from '../../types/print';
import { mapChildren, type Name, namesOf, transform, type Type } from '../../types/type';
import type { Translate } from '../uses/usages';

/**
 * Rewrites the type of a use, which may be in an importer, with the names of the module being signed. A type that the
 * module cannot name becomes a type variable. That applies to GHC's `Any`, and to types from those of the project's
 * modules that this one does not depend on.
 */
export function translator(project: ProjectModules): Translate {
  const own = project.home.module;
  const unknowns = new Map<string, Type>();
  const isUnnameable = (name: Name): boolean => {
    const { qualifier = own.name } = name;
    if (qualifier === own.name) return false;
    const home = project.find(qualifier);
    return isPlaceholder(name) || qualifier === 'Main' || (home !== undefined && !project.imports(own, home));
  };
  const hide = (type: Type): Type => {
    const { head } = applicationOf(type);
    if (head.kind !== 'name' || !isUnnameable(head)) return mapChildren(type, hide);
    return remember(unknowns, printType(type), () => variable(`a'${unknowns.size}`));
  };
  const unqualify = (part: Type): Type =>
    part.kind === 'name' && part.qualifier === own.name ? { ...part, qualifier: undefined } : part;

  return (type, { module: from }, { synonymTable }) => {
    const qualified = synonymTable.namespace.qualify(synonymTable.namespace.resolve(type));
    // Synonyms are expanded first, since one from an unreachable module may stand for a type that can be
    // named.
    if (namesOf(qualified).some(isUnnameable)) {
      return transform(hide(synonymTable.normalise(type)), unqualify);
    }
    return from === own ? type : transform(qualified, unqualify);
  };
}
