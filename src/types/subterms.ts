import { applicationOf, applyType } from './application';
import { childrenOf, mapChildren, type Type } from './type';

/**
 * The way from a type to one of its parts, a letter for each step: `p` to a function's parameter, `a` to its result
 * or to the last argument of an application, and `f` to what that argument is applied to. As `m a` and `Either e a`
 * reach their `a` alike, a path holds in every instance of a type. `?` leads where no value is, as into a context.
 */
export type Path = string;

/** A part of a type, and where it is. */
export interface Subterm {
  type: Type;
  path: Path;
}

/** The steps to a type's children, in the order that `mapChildren` visits them. */
function stepsFrom(type: Type): Path[] {
  switch (type.kind) {
    case 'apply':
      return ['f'.repeat(type.args.length), ...stepsToArguments(type.args)];
    case 'brackets':
      return stepsToArguments(type.items);
    case 'infix':
      return type.parts.length === 3 ? ['fa', 'ff', 'a'] : [];
    case 'function':
      return type.multiplicity ? ['p', '?', 'a'] : ['p', 'a'];
    case 'context':
      return [...type.constraints.map(() => '?'), ''];
    case 'forall':
      return [...type.binders.flatMap(({ annotation }) => (annotation ? '?' : [])), ''];
    case 'annotated':
      return ['', '?'];
    default:
      return [];
  }
}

/** Like `mapChildren`, for a change that depends on where each child is. */
export function mapSubterms({ type, path }: Subterm, change: (child: Subterm) => Type): Type {
  const steps = stepsFrom(type).values();
  return mapChildren(type, (child) => change({ type: child, path: path + (steps.next().value ?? '?') }));
}

export function childSubterms({ type, path }: Subterm): Subterm[] {
  const steps = stepsFrom(type);
  return childrenOf(type).map((child, index) => ({ type: child, path: path + (steps[index] ?? '?') }));
}

/** A place and all those inside it, in reading order. */
export function subtermsOf(root: Subterm): Subterm[] {
  const subterms: Subterm[] = [];
  const visit = (part: Subterm): void => {
    subterms.push(part);
    for (const child of childSubterms(part)) visit(child);
  };
  visit(root);
  return subterms;
}

/** An application without its last arguments, followed by those. Empty if it has fewer. */
export function splitArguments({ type, path }: Subterm, count: number): Subterm[] {
  const { head, args } = applicationOf(type);
  if (args.length < count) return [];
  const steps = type.kind === 'function' ? ['p', 'a'] : stepsToArguments(args);
  const last = args.map((arg, index) => ({ type: arg, path: path + (steps[index] ?? '?') })).slice(-count);
  return [{ type: applyType(head, args.slice(0, -count)), path: path + 'f'.repeat(count) }, ...last];
}

function stepsToArguments(args: Type[]): Path[] {
  return args.map((_, index) => `${'f'.repeat(args.length - 1 - index)}a`);
}
