/** A type, class or data constructor, as `:info` describes it. */
export interface Entity {
  /** The module that defines it. */
  home: string;
  /** For a data constructor, its type. */
  parent?: string;
  /** For a type synonym, the whole of `T a = U a`. */
  synonym?: string;
}

/**
 * type GHC.IORef.IORef :: * -> *
 * type (Data.Type.Equality.:~:) :: forall {k}. k -> k -> *
 */
const KIND_SIGNATURE =
  /^type (?!role )\(?(?:[\w.+-]+:(?=\p{Lu}))?((?:\p{Lu}[\p{L}\p{N}_']*\.)*)(\S+?)\)? ::/mu;
/** The description of one thing ends with its origin. Its instances follow. */
const DESCRIPTION = /^type (?:.*\n)+?\s*-- Defined (?:in ‘(?:\S+:)?(\S+)’|at .*)/gm;

/** Reads the reply to `:info` for a name, which can stand for a type and a data constructor at once. */
export function parseInfo(reply: string, name: string): Entity[] {
  return [...reply.matchAll(DESCRIPTION)].flatMap(({ 0: text, 1: definedIn }): Entity[] => {
    const [, qualifier, subject] = KIND_SIGNATURE.exec(text) ?? [];
    const home = qualifier ? qualifier.slice(0, -1) : definedIn;
    if (home === undefined || subject === undefined) return [];
    const constructor = /^(data|newtype) /m.test(text) ? [{ home, parent: subject }] : [];
    // The description of a class answers for its methods too, but only an associated type is a type.
    if (subject !== name && /^class /m.test(text)) return /^\s+(type|data) /m.test(text) ? [{ home }] : [];
    if (subject !== name) return constructor;
    const synonym = /^type (?!family |role |instance )((?:(?! :: ).)* = .*)/m.exec(text)?.[1];
    return [{ home, ...(synonym !== undefined && { synonym }) }, ...constructor];
  });
}

/** `Store            ( src/Store.hs, nothing )` */
export function parseLoadedModules(reply: string): Map<string, string> {
  const rows = reply.matchAll(/^([\p{L}\p{N}_'.]+)\S*\s+\( (.*?), .* \)/gmu);
  return new Map([...rows].map(([, name = '', file = '']) => [name, file]));
}

/** A count, then one quoted completion on each line. */
export function parseCompletions(reply: string): string[] {
  return reply.match(/(?<=^")[\w.']+(?="$)/gm) ?? [];
}

/**
 * base language is: Haskell2010
 * with the following modifiers:
 *   -XNoImplicitPrelude
 */
export function parseLanguage(reply: string): string[] {
  return reply.match(/(?<=language is: |-X)\w+/g) ?? [];
}
