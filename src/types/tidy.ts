import { compareText } from '../collections';
import { printType } from './print';
import { type Binder, mapChildren, namesOf, transform, type Type, variablesOf } from './type';

/** Drops the outer `forall`, which a signature may leave implicit, and the kind annotations of any nested `forall`. */
export function dropImpliedQuantifiers(type: Type, isPattern: boolean): Type {
  const bare = withoutOuterForall(type);
  // A pattern synonym has a second implied quantifier, between its required and provided contexts.
  const outer =
    isPattern && bare.kind === 'context' ? { ...bare, body: withoutOuterForall(bare.body) } : bare;
  return mapBinders(outer, ({ name }) => ({ name, inferred: false }));
}

/**
 * Like `dropImpliedQuantifiers`, but keeps the kind annotations, and the outer `forall` if it has any or belongs to a
 * pattern synonym. GHC's `forall {k}.` becomes `forall k.`.
 */
export function keepKinds(type: Type, isPattern: boolean): Type {
  const hasKinds = type.kind === 'forall' && type.binders.some((binder) => binder.annotation);
  const outer = hasKinds || isPattern ? type : withoutOuterForall(type);
  return mapBinders(outer, (binder) => ({ ...binder, inferred: false }));
}

function mapBinders(type: Type, change: (binder: Binder) => Binder): Type {
  return transform(type, (part) =>
    part.kind === 'forall' ? { ...part, binders: part.binders.map(change) } : part,
  );
}

export function withoutOuterForall(type: Type): Type {
  return type.kind === 'forall' && !type.visible ? withoutOuterForall(type.body) : type;
}

/** A type without its leading quantifiers and contexts. */
export function bodyOf(type: Type): Type {
  return type.kind === 'forall' || type.kind === 'context' ? bodyOf(type.body) : type;
}

/** Orders the outer constraints by their variables, then by class, so that every GHC gives the same text. */
export function sortConstraints(type: Type): Type {
  if (type.kind === 'forall') return mapChildren(type, sortConstraints);
  if (type.kind !== 'context') return type;
  const order = variablesOf(bodyOf(type));
  const keyed = type.constraints.map((constraint) => ({
    constraint,
    rank: Math.max(-1, ...variablesOf(constraint).map((name) => order.indexOf(name))),
    text: `${namesOf(constraint)[0]?.base ?? ''} ${printType(constraint)}`,
  }));
  keyed.sort((left, right) => left.rank - right.rank || compareText(left.text, right.text));
  return {
    ...type,
    constraints: keyed.map(({ constraint }) => constraint),
    body: sortConstraints(type.body),
  };
}

export function dropEmptyContext(type: Type): Type {
  if (type.kind === 'forall') return { ...type, body: dropEmptyContext(type.body) };
  return type.kind === 'context' && type.constraints.length === 0 ? type.body : type;
}

export function constraintsOf(type: Type): Type[] {
  const bare = withoutOuterForall(type);
  return bare.kind === 'context' ? bare.constraints : [];
}

export function withConstraints(constraints: Type[], type: Type): Type {
  if (constraints.length === 0) return type;
  if (type.kind === 'forall') return { ...type, body: withConstraints(constraints, type.body) };
  if (type.kind !== 'context') return { kind: 'context', constraints, body: type };
  return { ...type, constraints: [...constraints, ...type.constraints] };
}
