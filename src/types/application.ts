import { isOperator } from '../lexical';
import type { Type } from './type';

export interface Application {
  head: Type;
  args: Type[];
}

const LIST: Type = { kind: 'brackets', opening: '[', separator: ',', items: [] };
const ARROW: Type = { kind: 'literal', text: '(->)' };

/**
 * Splits a type into its head and arguments, seeing through special syntax: `[a]` is `[] a`, and `a -> b` is
 * `(->) a b`. A type that is not an application is its own head, with no arguments.
 */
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
    return { head: { kind: 'literal', text: tupleConstructor(type.items.length) }, args: type.items };
  }
  return { head: type, args: [] };
}

/** The reverse of `applicationOf`: applies a type to more arguments, and uses special syntax where that fits. */
export function applyType(callee: Type, more: Type[]): Type {
  if (more.length === 0) return callee;
  const { head, args: own } = applicationOf(callee);
  const args = [...own, ...more];
  const [first, second] = args as [Type, Type | undefined];
  const isLiteral = (text: string): boolean => head.kind === 'literal' && head.text === text;
  if (!second && head.kind === 'brackets' && head.opening === '[') return { ...head, items: args };
  if (isLiteral(tupleConstructor(args.length))) {
    return { kind: 'brackets', opening: '(', separator: ',', items: args };
  }
  if (second && args.length === 2) {
    if (isLiteral('(->)')) return { kind: 'function', from: first, to: second };
    if (head.kind === 'name' && isOperator(head.base)) return { kind: 'infix', parts: [first, head, second] };
  }
  return { kind: 'apply', head, args };
}

function tupleConstructor(size: number): string {
  return `(${','.repeat(size - 1)})`;
}
