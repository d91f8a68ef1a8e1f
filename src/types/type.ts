import { preorder } from '../collections';
import { isOperator } from '../lexical';

/** A type constructor, class, operator or promoted data constructor. */
export interface Name {
  kind: 'name';
  /** An import's alias or, for a name that is out of scope, the module that defines it. */
  qualifier?: string;
  base: string;
  promoted: boolean;
  /** Marks a name from GHC in a type that the user wrote otherwise. It may need another qualifier, or an import. */
  needsSpelling?: boolean;
}

export interface Binder {
  name: string;
  annotation?: Type;
  /** Whether it is in braces, as in `forall {k}.`, which means that type applications skip it. */
  inferred: boolean;
}

export type Opening = '(' | "'(" | '[' | "'[" | '(#';

export type Type =
  | Name
  | { kind: 'variable'; name: string }
  /** A literal or built-in syntax, which needs nothing in scope: `3`, `"a"`, `(,)`, `(->)`, `_`. */
  | { kind: 'literal'; text: string }
  | { kind: 'apply'; head: Type; args: Type[] }
  | { kind: 'kindArgument'; type: Type }
  /** Alternating operands and operators. The parser leaves the chain flat, because it does not know the fixities. */
  | { kind: 'infix'; parts: Type[] }
  | { kind: 'function'; from: Type; to: Type; multiplicity?: Type }
  | { kind: 'context'; constraints: Type[]; body: Type }
  | { kind: 'forall'; binders: Binder[]; visible: boolean; body: Type }
  | { kind: 'brackets'; opening: Opening; separator: ',' | '|'; items: Type[] }
  | { kind: 'annotated'; type: Type; annotation: Type }
  | { kind: 'implicit'; name: string; type: Type };

export const CLOSING: Record<Opening, string> = { '(': ')', "'(": ')', '[': ']', "'[": ']', '(#': '#)' };

export function named(base: string, qualifier?: string): Name {
  return { kind: 'name', base, promoted: false, ...(qualifier !== undefined && { qualifier }) };
}

/**
 * A name in prefix position: `+` becomes `(+)`. An operator that starts with `#` gets spaces, as in `( #> )`, because
 * `(#` is a single token under UnboxedTuples.
 */
export function prefixForm(name: string, mayBeUnboxed = true): string {
  if (mayBeUnboxed && name.startsWith('#')) return `( ${name} )`;
  return isOperator(name) ? `(${name})` : name;
}

/** Rebuilds one level of a type, visiting its children from left to right. */
export function mapChildren(type: Type, change: (child: Type) => Type): Type {
  const each = (children: Type[]): Type[] => children.map((child) => change(child));
  switch (type.kind) {
    case 'name':
    case 'variable':
    case 'literal':
      return type;
    case 'apply':
      return { ...type, head: change(type.head), args: each(type.args) };
    case 'kindArgument':
    case 'implicit':
      return { ...type, type: change(type.type) };
    case 'infix':
      return { ...type, parts: each(type.parts) };
    case 'function':
      return {
        ...type,
        from: change(type.from),
        ...(type.multiplicity && { multiplicity: change(type.multiplicity) }),
        to: change(type.to),
      };
    case 'context':
      return { ...type, constraints: each(type.constraints), body: change(type.body) };
    case 'forall': {
      const binders = type.binders.map((binder) =>
        binder.annotation ? { ...binder, annotation: change(binder.annotation) } : binder,
      );
      return { ...type, binders, body: change(type.body) };
    }
    case 'brackets':
      return { ...type, items: each(type.items) };
    case 'annotated':
      return { ...type, type: change(type.type), annotation: change(type.annotation) };
  }
}

/** A type's immediate children, in the order that `mapChildren` visits them. */
export function childrenOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'name':
    case 'variable':
    case 'literal':
      return [];
    case 'apply':
      return [type.head, ...type.args];
    case 'kindArgument':
    case 'implicit':
      return [type.type];
    case 'infix':
      return type.parts;
    case 'function':
      return type.multiplicity ? [type.from, type.multiplicity, type.to] : [type.from, type.to];
    case 'context':
      return [...type.constraints, type.body];
    case 'forall':
      return [...type.binders.flatMap(({ annotation }) => annotation ?? []), type.body];
    case 'brackets':
      return type.items;
    case 'annotated':
      return [type.type, type.annotation];
  }
}

/** Rewrites a type from the leaves up. */
export function transform(type: Type, change: (part: Type) => Type): Type {
  return change(mapChildren(type, (child) => transform(child, change)));
}

/** A type and all its parts, in reading order. */
export function partsOf(type: Type): Type[] {
  return preorder(type, childrenOf);
}

export function namesOf(type: Type): Name[] {
  return partsOf(type).filter((part) => part.kind === 'name');
}

export function needsSpelling(type: Type): boolean {
  return namesOf(type).some((name) => name.needsSpelling);
}

/** Marks the names of a normalised type as still to be spelt for a module. */
export function toBeSpelt(type: Type, moduleName: string): Type {
  return transform(type, (part) =>
    part.kind === 'name'
      ? {
          ...part,
          qualifier: part.qualifier === moduleName ? undefined : part.qualifier,
          needsSpelling: true,
        }
      : part,
  );
}

/** Every variable that is bound or used, in order of appearance. */
export function variablesOf(type: Type): string[] {
  const variables = new Set<string>();
  for (const part of partsOf(type)) {
    if (part.kind === 'variable') variables.add(part.name);
    if (part.kind === 'forall') for (const { name } of part.binders) variables.add(name);
  }
  return [...variables];
}

export function freeVariablesOf(type: Type): string[] {
  const binders = partsOf(type).flatMap((part) => (part.kind === 'forall' ? part.binders : []));
  return variablesOf(type).filter((name) => !binders.some((binder) => binder.name === name));
}

/** The variables that type arguments go to, in order: those of the `forall`, or else the free ones as they appear. */
export function specifiedVariablesOf(type: Type): string[] {
  if (type.kind !== 'forall') return freeVariablesOf(type);
  return type.binders.flatMap(({ name, inferred }) => (inferred ? [] : name));
}

export function renameVariables(type: Type, names: ReadonlyMap<string, string>): Type {
  const renamed = <Holder extends { name: string }>(holder: Holder): Holder => ({
    ...holder,
    name: names.get(holder.name) ?? holder.name,
  });
  return transform(type, (part) => {
    if (part.kind === 'forall') return { ...part, binders: part.binders.map(renamed) };
    return part.kind === 'variable' ? renamed(part) : part;
  });
}

/** Puts a `forall` over the given variables, unless there are none. */
export function quantify(variables: string[], body: Type): Type {
  const binders = variables.map((name) => ({ name, inferred: false }));
  return binders.length === 0 ? body : { kind: 'forall', binders, visible: false, body };
}

/** The parameters of a function type, and then its result. */
export function parametersAndResult(type: Type): Type[] {
  return type.kind === 'function' ? [type.from, ...parametersAndResult(type.to)] : [type];
}
