import type { Fixity } from '../types/fixity';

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
  const rows = reply.matchAll(/^([\p{L}\p{N}_'.]+)\s+\( (.*?), .* \)/gmu);
  return new Map([...rows].map(([, name = '', file = '']) => [name, file]));
}

/** `Store[boot]      ( src/Store.hs-boot, nothing )` */
export function parseBootModules(reply: string): string[] {
  return reply.match(/^\S+(?=\[boot\])/gm) ?? [];
}

/** `infixr 5 A.++`, in the reply to `:info`. */
export function parseFixity(reply: string): Fixity | undefined {
  const [, side, precedence] = /^infix([lr]?) (-?\d)/m.exec(reply) ?? [];
  return side === undefined ? undefined : { side: side as Fixity['side'], precedence: Number(precedence) };
}

/**
 * <interactive>:1:1: warning: [-Wdeprecations] Module ‘Control.Monad.Error’ is deprecated: Use "Control.Monad.Except"
 * <interactive>:1:1: warning: [-Wdeprecations] In the use of type constructor or class ‘Filter’ (imported from A): …
 */
export function parseDeprecation(warnings: string, of: 'module' | 'name'): string | undefined {
  const pattern = of === 'module' ? /Module ‘\S+’(?: is deprecated)?:([^]*)/ : /In the use of [^]*?\):([^]*)/;
  return pattern.exec(warnings)?.[1];
}

/** The reply to `:issafe` ends in `Data.Map is trusted!` or `Data.Coerce is NOT trusted!`. */
export function saysTrusted(reply: string): boolean {
  return reply.includes(' is trusted!');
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
