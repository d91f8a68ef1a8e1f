import { applicationOf } from '../types/application';
import { printType } from '../types/print';
import { type Definition, expandSynonym } from '../types/synonyms';
import type { Name, Type } from '../types/type';

/** The part of `SynonymTable` that is needed to take constraints apart. */
interface Declarations {
  expand(type: Type): Type;
  definitionOf(name: Name): Definition | undefined;
}

/** Bounds the search, since a class can have endless superclasses under UndecidableSuperClasses. */
const MAX_CONSTRAINTS = 300;

/** The single constraints in a resolved one, with its synonyms expanded and its tuples flattened. */
export function singleConstraints(constraint: Type, declarations: Declarations): Type[] {
  const flatten = (type: Type): Type[] =>
    type.kind === 'brackets' && type.opening === '(' ? type.items.flatMap(flatten) : [type];
  return flatten(declarations.expand(constraint));
}

/** The single constraints in some resolved ones, followed by all their superclasses that have been learnt. */
export function impliedConstraints(constraints: Type[], declarations: Declarations): Type[] {
  const implied = new Map<string, Type>();
  const add = (constraint: Type): void => {
    for (const one of singleConstraints(constraint, declarations)) implied.set(printType(one), one);
  };
  constraints.forEach(add);
  // The loop also visits the constraints that it adds.
  for (const constraint of implied.values()) {
    const { head, args } = applicationOf(constraint);
    const definition = head.kind === 'name' ? declarations.definitionOf(head) : undefined;
    if (!definition || implied.size > MAX_CONSTRAINTS) continue;
    for (const meaning of definition.superclasses ?? []) {
      const superclass = expandSynonym({ ...definition, meaning }, args);
      if (superclass) add(superclass);
    }
  }
  return [...implied.values()];
}
