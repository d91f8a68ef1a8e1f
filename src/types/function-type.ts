import { closure } from '../collections';
import { withConstraints } from './tidy';
import { type Binder, partsOf, type Type, variablesOf } from './type';

/** A signature's type in its parts: `forall binders. constraints => arguments -> result`. */
export interface FunctionType {
  /** Missing if there is no `forall`. */
  binders?: Binder[];
  constraints: Type[];
  arguments: Type[];
  result: Type;
}

/** Splits a type, taking at most `arity` arguments. A linear arrow or a nested `forall` is left in the result. */
export function functionTypeOf(type: Type, arity = Infinity): FunctionType {
  const isQuantified = type.kind === 'forall' && !type.visible;
  const parts: FunctionType = {
    binders: isQuantified ? type.binders : undefined,
    constraints: [],
    arguments: [],
    result: isQuantified ? type.body : type,
  };
  while (parts.result.kind === 'context') {
    parts.constraints.push(...parts.result.constraints);
    parts.result = parts.result.body;
  }
  while (parts.result.kind === 'function' && !parts.result.multiplicity && parts.arguments.length < arity) {
    parts.arguments.push(parts.result.from);
    parts.result = parts.result.to;
  }
  return parts;
}

export function fromFunctionType(parts: FunctionType): Type {
  const { binders, constraints } = parts;
  const body = withConstraints(constraints, functionOf(parts));
  return binders?.length ? { kind: 'forall', binders, visible: false, body } : body;
}

export function functionOf(parts: Pick<FunctionType, 'arguments' | 'result'>): Type {
  return parts.arguments.reduceRight((to, from) => ({ kind: 'function', from, to }), parts.result);
}

/**
 * The constraints whose variables all occur in the body, or are linked to it through other constraints. For the body
 * `m ()`, `MonadState s m` is kept, and therefore so is `Show s`.
 */
export function constraintsAbout(body: Type, constraints: Type[]): Type[] {
  const groups = constraints.map(variablesOf);
  const reached = closure(variablesOf(body), (name) => groups.filter((group) => group.includes(name)).flat());
  return constraints.filter((constraint) => variablesOf(constraint).every((name) => reached.has(name)));
}

/**
 * Whether a type's result is a variable that it has nowhere else, as in `a -> b`. Only what never returns has such a
 * type.
 */
export function hasFreeResult(type: Type): boolean {
  const { result } = functionTypeOf(type);
  return (
    result.kind === 'variable' &&
    partsOf(type).filter((part) => part.kind === 'variable' && part.name === result.name).length === 1
  );
}
