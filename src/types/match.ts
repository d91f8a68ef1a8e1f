import { applicationOf, applyType } from './application';
import { printType } from './print';
import { childSubterms, splitArguments, type Subterm } from './subterms';
import { childrenOf, mapChildren, transform, type Type } from './type';

export type Substitution = ReadonlyMap<string, Type>;

export const WILDCARD: Type = { kind: 'literal', text: '_' };

/** `_`, or a named wildcard such as `_t`. */
export function isWildcard(type: Type): boolean {
  return (
    (type.kind === 'literal' && type.text === '_') || (type.kind === 'variable' && type.name.startsWith('_'))
  );
}

export function variable(name: string): Type {
  return { kind: 'variable', name };
}

/** Substitutes types for variables. If `t` becomes the list constructor, `t a` becomes `[a]`. */
export function substitute(type: Type, values: Substitution): Type {
  const substituted = (part: Type): Type => substitute(part, values);
  if (type.kind === 'variable') return values.get(type.name) ?? type;
  if (type.kind !== 'apply' || type.head.kind !== 'variable') return mapChildren(type, substituted);
  return applyType(substituted(type.head), type.args.map(substituted));
}

/** One-way matching: the substitution that extends `known` and turns the pattern into the type, if there is one. */
export function match(pattern: Type, type: Type, known: Substitution = new Map()): Substitution | undefined {
  const bound = new Map([...known].map(([name, value]) => [name, { type: value, path: '' }]));
  return matchSubterm(pattern, { type, path: '' }, bound) ? typesOf(bound) : undefined;
}

/** Like `match`, but ignores qualifiers, for types that GHC printed in modules with different imports. */
export function matchPrinted(pattern: Type, type: Type): Substitution | undefined {
  const bound = new Map<string, Subterm>();
  return matchSubterm(pattern, { type, path: '' }, bound, printUnqualified) ? typesOf(bound) : undefined;
}

export function typesOf(bound: ReadonlyMap<string, Subterm>): Substitution {
  return new Map([...bound].map(([name, { type }]) => [name, type]));
}

export function printUnqualified(type: Type): string {
  return printType(
    transform(type, (part) => (part.kind === 'name' ? { ...part, qualifier: undefined } : part)),
  );
}

/**
 * Matches a pattern against a subterm. For each variable of the pattern, it records in `bound` the part that the
 * variable matched, with its path. Two types count as equal if `print` gives the same text for them.
 */
export function matchSubterm(
  pattern: Type,
  subterm: Subterm,
  bound: Map<string, Subterm>,
  print: (type: Type) => string = printType,
): boolean {
  const { type } = subterm;
  if (pattern.kind === 'literal' && pattern.text === '_') return true;
  if (pattern.kind === 'variable') {
    const earlier = bound.get(pattern.name);
    if (!earlier) bound.set(pattern.name, subterm);
    return !earlier || print(earlier.type) === print(type);
  }
  const all = (patterns: readonly Type[], subterms: Subterm[]): boolean =>
    patterns.length === subterms.length &&
    patterns.every((one, index) => matchSubterm(one, subterms[index] as Subterm, bound, print));

  const { head, args } = applicationOf(pattern);
  if (args.length > 0) return all([head, ...args], splitArguments(subterm, args.length));
  if (pattern.kind !== type.kind) return false;
  if (pattern.kind === 'forall' && type.kind === 'forall') {
    const partsUnder = ({ binders, body }: typeof type): Type[] => [
      ...binders.map(({ name }) => variable(name)),
      body,
    ];
    return all(
      partsUnder(pattern),
      partsUnder(type).map((part) => ({ ...subterm, type: part })),
    );
  }
  const shape = (whole: Type): string => print(mapChildren(whole, () => WILDCARD));
  return shape(pattern) === shape(type) && all(childrenOf(pattern), childSubterms(subterm));
}
