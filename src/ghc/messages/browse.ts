import { PACKAGE_PREFIX, UPPER_NAME } from '../../lexical';
import { applicationOf } from '../../types/application';
import { parseTypeIfPossible } from '../../types/parse';
import { bodyOf } from '../../types/tidy';
import type { Type } from '../../types/type';
import { type Entity, readDefinition } from './info';

/** A type or class as `:browse!` lists it. */
export interface ListedType {
  /** The module that defines it. */
  home: string;
  /** `T a b`, or for a synonym `T a b = U a b`. */
  equation: string;
  isSynonym: boolean;
}

/** A function, method, field or data constructor as `:browse!` lists it. */
interface ListedValue {
  home: string;
  type: string;
}

/** A module's exports, by name. Types are left unparsed, since few of them are ever needed. */
export interface Listing {
  types: Map<string, ListedType>;
  values: Map<string, ListedValue>;
}

const NAME = String.raw`\(?(?:${PACKAGE_PREFIX})?(?<home>(?:${UPPER_NAME}\.)*)(?<base>[^\s()]+)\)?`;
const KIND_SIGNATURE = new RegExp(String.raw`^type (?!role )${NAME} :: `, 'u');
const VALUE = new RegExp(String.raw`^(?:pattern )?${NAME} :: (?<type>.*)`, 'u');

/**
 * type GHC.Base.String :: *
 * type GHC.Base.String = [GHC.Types.Char]
 * type GHC.STRef.STRef :: * -> * -> *
 * data GHC.STRef.STRef s a = ...
 * (GHC.Base.++) :: [a] -> [a] -> [a]
 */
export function parseListing(reply: string): Listing {
  const listing: Listing = { types: new Map(), values: new Map() };
  const lines = reply.split('\n');
  lines.forEach((line, index) => {
    const { home, base, type } = (KIND_SIGNATURE.exec(line) ?? VALUE.exec(line))?.groups ?? {};
    if (!home || base === undefined) return;
    if (type !== undefined) listing.values.set(base, { home: home.slice(0, -1), type });
    else listing.types.set(base, { home: home.slice(0, -1), ...readDefinition(lines[index + 1] ?? '') });
  });
  return listing;
}

const parsed = new WeakMap<ListedValue, Type | undefined>();

/** Parsed once, since a listing lasts for many requests. */
export function typeOf(value: ListedValue): Type | undefined {
  if (!parsed.has(value)) parsed.set(value, parseTypeIfPossible(value.type));
  return parsed.get(value);
}

/** The equivalent of `parseInfo`, worked out from a `:browse!` listing. */
export function entitiesIn({ types, values }: Listing, name: string): Entity[] {
  const [type, value] = [types.get(name), values.get(name)];
  const constructed = value && typeOf(value);
  const parent = constructed && constructorAtEnd(constructed);
  return [
    ...(type ? [{ home: type.home, equation: type.equation }] : []),
    ...(value && parent !== undefined ? [{ home: value.home, parent }] : []),
  ];
}

function constructorAtEnd(type: Type): string | undefined {
  const body = bodyOf(type);
  if (body.kind === 'function') return constructorAtEnd(body.to);
  const { head } = applicationOf(body);
  return head.kind === 'name' ? head.base : undefined;
}
