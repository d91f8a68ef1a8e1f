import { preorder } from '../collections';
import { applicationOf, applyType } from './application';
import { childrenOf, mapChildren, type Type } from './type';

/**
 * The position of a subterm, with one letter for each step down from the root:
 *
 *     p  to the parameter of a function
 *     a  to the result of a function, or to the last argument of an application
 *     f  to the application without its last argument
 *     ?  to a part that describes no value, such as a constraint or a kind
 *
 * Arguments are counted from the right so that a path stays valid when variables are instantiated: `x` has the same
 * path in `m x` as in `Either e x`.
 */
export type Path = string;

/** Whether a path leads to one of the parameters of the whole type. */
export function isParameter(path: Path): boolean {
  return /^a*p$/.test(path);
}

/** Whether a path leads to the whole type, or only ever goes to a result or a last argument. */
export function isInResult(path: Path): boolean {
  return /^a*$/.test(path);
}

/** Whether the part at a path describes a value, and so is not in a constraint or a kind. */
export function describesValue(path: Path): boolean {
  return !path.includes('?');
}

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

/** A subterm and all the subterms inside it, in reading order. */
export function subtermsOf(root: Subterm): Subterm[] {
  return preorder(root, childSubterms);
}

/**
 * Splits the last `count` arguments off an application: with a count of 1, `Either e a` gives `Either e` and `a`. The
 * result is empty if there are fewer arguments.
 */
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
