import { printType } from './print';
import { applied, isOperator, mapChildren, type Name, transform, type Type } from './type';

export type Substitution = ReadonlyMap<string, Type>;

export interface Application {
  head: Type;
  args: Type[];
}

const LIST: Type = { kind: 'brackets', opening: '[', separator: ',', items: [] };
const ARROW: Type = { kind: 'literal', text: '(->)' };
export const WILDCARD: Type = { kind: 'literal', text: '_' };

export function variable(name: string): Type {
  return { kind: 'variable', name };
}

/** A type without its special syntax: `[a]` is `[] a`, and `a -> b` is `(->) a b`. */
export function applicationOf(type: Type): Application {
  if (type.kind === 'apply') {
    const { head, args } = applicationOf(type.head);
    return { head, args: [...args, ...type.args] };
  }
  if (type.kind === 'function' && !type.multiplicity) return { head: ARROW, args: [type.from, type.to] };
  if (type.kind === 'infix' && type.parts.length === 3) {
    const [left, head, right] = type.parts as [Type, Type, Type];
    return { head, args: [left, right] };
  }
  if (type.kind === 'brackets' && type.opening === '[' && type.items.length === 1) {
    return { head: LIST, args: type.items };
  }
  if (type.kind === 'brackets' && type.opening === '(' && type.items.length > 1) {
    return { head: tupleConstructor(type.items.length), args: type.items };
  }
  return { head: type, args: [] };
}

/** The reverse of `applicationOf`. */
export function fromApplication({ head, args }: Application): Type {
  if (head.kind === 'variable' || (head.kind === 'name' && !isOperator(head.base))) {
    return applied(head, args);
  }
  const [first, second] = args;
  const isHead = (constructor: Type): boolean => printType(head) === printType(constructor);
  if (args.length === 1 && isHead(LIST)) return { ...LIST, items: args } as Type;
  if (args.length > 1 && isHead(tupleConstructor(args.length))) {
    return { kind: 'brackets', opening: '(', separator: ',', items: args };
  }
  if (args.length !== 2 || !first || !second) return applied(head, args);
  if (isHead(ARROW)) return { kind: 'function', from: first, to: second };
  const isInfix = head.kind === 'name' && isOperator(head.base);
  return isInfix ? { kind: 'infix', parts: [first, head, second] } : applied(head, args);
}

function tupleConstructor(size: number): Type {
  return { kind: 'literal', text: `(${','.repeat(size - 1)})` };
}

/** Puts types in place of variables. Where `t` becomes the list constructor, `t a` becomes `[a]`. */
export function substitute(type: Type, values: Substitution): Type {
  const substituted = (part: Type): Type => substitute(part, values);
  if (type.kind === 'variable') return values.get(type.name) ?? type;
  if (type.kind !== 'apply' || type.head.kind !== 'variable') return mapChildren(type, substituted);
  const { head, args } = applicationOf(substituted(type.head));
  return fromApplication({ head, args: [...args, ...type.args.map(substituted)] });
}

/** The values of the pattern's variables that make it the type, on top of those that are `known`. */
export function match(pattern: Type, type: Type, known: Substitution = new Map()): Substitution | undefined {
  const values = new Map(known);
  return matchInto(pattern, type, values, (one, other) => printType(one) === printType(other))
    ? values
    : undefined;
}

/** Like `match`, for types that GHC printed in different scopes, where qualifiers say nothing. */
export function matchPrinted(pattern: Type, type: Type): Substitution | undefined {
  const values = new Map<string, Type>();
  const isSame = (one: Type, other: Type): boolean => printUnqualified(one) === printUnqualified(other);
  return matchInto(pattern, type, values, isSame) ? values : undefined;
}

export function printUnqualified(type: Type): string {
  const unqualified = (name: Name): Name => ({ ...name, qualifier: undefined });
  return printType(transform(type, (part) => (part.kind === 'name' ? unqualified(part) : part)));
}

function matchInto(
  pattern: Type,
  type: Type,
  values: Map<string, Type>,
  isSame: (one: Type, other: Type) => boolean,
): boolean {
  if (pattern.kind === 'literal' && pattern.text === '_') return true;
  if (pattern.kind === 'variable') {
    const earlier = values.get(pattern.name);
    if (!earlier) values.set(pattern.name, type);
    return !earlier || isSame(earlier, type);
  }
  const all = (patterns: Type[], types: Type[]): boolean =>
    patterns.every((one, index) => matchInto(one, types[index] as Type, values, isSame));

  const [wanted, found] = [applicationOf(pattern), applicationOf(type)];
  if (wanted.args.length > 0) {
    // A variable at the head takes up the arguments that are left over.
    const spare = found.args.length - wanted.args.length;
    if (spare < 0) return false;
    const head = applied(found.head, found.args.slice(0, spare));
    return all([wanted.head, ...wanted.args], [head, ...found.args.slice(spare)]);
  }
  const [one, other] = [takeApart(pattern), takeApart(type)];
  return isSame(one.shell, other.shell) && all(one.children, other.children);
}

function takeApart(type: Type): { shell: Type; children: Type[] } {
  const children: Type[] = [];
  const shell = mapChildren(type, (child) => {
    children.push(child);
    return WILDCARD;
  });
  return { shell, children };
}
