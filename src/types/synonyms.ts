import { printType } from './print';
import { applied, mapChildren, type Name, spineOf, transform, type Type } from './type';

export interface Synonym {
  name: Name;
  parameters: string[];
  meaning: Type;
}

/** Replaces each part of a type that is exactly a synonym's meaning, the innermost first. */
export function foldSynonyms(type: Type, synonyms: readonly Synonym[]): Type {
  if (synonyms.length === 0) return type;
  return transform(type, (part) => {
    const [only, second] = synonyms.flatMap((synonym) => fold(part, synonym) ?? []);
    // Where two synonyms fit, either would be a guess.
    return only && !second ? only : part;
  });
}

/** The synonym's meaning at these arguments, if there are enough of them. */
export function expandSynonym({ parameters, meaning }: Synonym, args: Type[]): Type | undefined {
  if (args.length < parameters.length) return undefined;
  const body = transform(meaning, (part) =>
    part.kind === 'variable' ? (args[parameters.indexOf(part.name)] ?? part) : part,
  );
  return applied(body, args.slice(parameters.length));
}

function fold(type: Type, { name, parameters, meaning }: Synonym): Type | undefined {
  // `type Parser = ParsecT s u m` also stands for `ParsecT s u m a`.
  const { head, args } = spineOf(type);
  const arity = spineOf(meaning).args.length;
  const bound = new Map<string, Type>();
  if (!matches(meaning, applied(head, args.slice(0, arity)), bound)) return undefined;
  const values = parameters.flatMap((parameter) => bound.get(parameter) ?? []);
  return values.length === parameters.length ? applied(name, [...values, ...args.slice(arity)]) : undefined;
}

function matches(pattern: Type, type: Type, bound: Map<string, Type>): boolean {
  if (pattern.kind === 'variable') {
    const earlier = bound.get(pattern.name);
    bound.set(pattern.name, type);
    return !earlier || printType(earlier) === printType(type);
  }
  if (pattern.kind !== type.kind) return false;
  // Qualifiers vary with what is in scope. A false match does not get past GHC.
  if (pattern.kind === 'name') return type.kind === 'name' && pattern.base === type.base;
  const [expected, actual] = [takeApart(pattern), takeApart(type)];
  return (
    expected.shape === actual.shape &&
    expected.children.every((child, index) => matches(child, actual.children[index] as Type, bound))
  );
}

function takeApart(type: Type): { shape: string; children: Type[] } {
  const children: Type[] = [];
  const hollow = mapChildren(type, (child) => {
    children.push(child);
    return { kind: 'literal', text: '_' };
  });
  return { shape: printType(hollow), children };
}
