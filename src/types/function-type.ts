import { closure } from '../collections';
import { withConstraints } from './tidy';
import { type Binder, type Type, variablesOf } from './type';

/** A signature's type in its parts: `forall binders. constraints => arguments -> result`. */
export interface Outline {
  /** Missing if there is no `forall`. */
  binders?: Binder[];
  constraints: Type[];
  arguments: Type[];
  result: Type;
}

/** Takes off at most `arity` arguments. A linear arrow, or a `forall` further in, counts as part of the result. */
export function outlineOf(type: Type, arity = Infinity): Outline {
  const isQuantified = type.kind === 'forall' && !type.visible;
  const outline: Outline = {
    binders: isQuantified ? type.binders : undefined,
    constraints: [],
    arguments: [],
    result: isQuantified ? type.body : type,
  };
  while (outline.result.kind === 'context') {
    outline.constraints.push(...outline.result.constraints);
    outline.result = outline.result.body;
  }
  while (
    outline.result.kind === 'function' &&
    !outline.result.multiplicity &&
    outline.arguments.length < arity
  ) {
    outline.arguments.push(outline.result.from);
    outline.result = outline.result.to;
  }
  return outline;
}

export function fromOutline(outline: Outline): Type {
  const { binders, constraints } = outline;
  const body = withConstraints(constraints, functionOf(outline));
  return binders?.length ? { kind: 'forall', binders, visible: false, body } : body;
}

export function functionOf(outline: Pick<Outline, 'arguments' | 'result'>): Type {
  return outline.arguments.reduceRight((to, from) => ({ kind: 'function', from, to }), outline.result);
}

/** The constraints whose variables the body has, or reaches through other constraints. */
export function constraintsAbout(body: Type, constraints: Type[]): Type[] {
  const groups = constraints.map(variablesOf);
  const reached = closure(variablesOf(body), (name) => groups.filter((group) => group.includes(name)).flat());
  return constraints.filter((constraint) => variablesOf(constraint).every((name) => reached.has(name)));
}
