import { MODULE_NAME, PACKAGE_PREFIX, UPPER_NAME } from '../../lexical';
import { DEFAULT_FIXITY, type Fixity } from '../../types/fixity';
import { withUnicodeQuotes } from './quotes';

/** A type, class or data constructor, as `:info` describes it. */
export interface Entity {
  /** The module that defines it. */
  home: string;
  /** For a data constructor, the name of the type that it constructs. */
  parent?: string;
  /** For a type or class, `T a`; for a synonym, the whole of `T a = U a`. */
  equation?: string;
  isFamily?: boolean;
}

/**
 * type GHC.IORef.IORef :: * -> *
 * type (Data.Type.Equality.:~:) :: forall {k}. k -> k -> *
 */
const KIND_SIGNATURE = new RegExp(
  String.raw`^type (?!role )\(?(?:${PACKAGE_PREFIX})?((?:${UPPER_NAME}\.)*)(\S+?)\)? ::`,
  'mu',
);
/** Matches one entity's description, up to its "Defined in" comment and without the instances after that. */
const DESCRIPTION = /^type (?:.*\n)+?\s*-- Defined (?:in [‘`](?:\S+:)?(\S+)[’']|at .*)/gm;
const DEFINITION = /^(?<keyword>(?:type|data) family|type|data|newtype|class) (?<rest>.*)/;

/** Reads the reply to `:info` for a name, which can stand for a type and a data constructor at once. */
export function parseInfo(reply: string, name: string): Entity[] {
  return [...reply.matchAll(DESCRIPTION)].flatMap(({ 0: text, 1: definedIn }): Entity[] => {
    const [, qualifier, subject] = KIND_SIGNATURE.exec(text) ?? [];
    const home = qualifier ? qualifier.slice(0, -1) : definedIn;
    if (home === undefined || subject === undefined) return [];
    const constructor = /^(data|newtype) /m.test(text) ? [{ home, parent: subject }] : [];
    // `:info` on a member of a class prints the whole class. Of the members, only an associated type counts.
    if (subject !== name && /^class /m.test(text)) {
      return /^\s+(type|data) /m.test(text) ? [{ home, isFamily: true }] : [];
    }
    if (subject !== name) return constructor;
    const line = text.slice(text.search(KIND_SIGNATURE)).split('\n')[1] ?? '';
    const isFamily = /^(type|data) family /.test(line);
    return [{ home, equation: readDefinition(line).equation, ...(isFamily && { isFamily }) }, ...constructor];
  });
}

/** Reads the line after a kind signature. */
export function readDefinition(line: string): { equation: string; isSynonym: boolean } {
  const { keyword, rest = '' } = DEFINITION.exec(line)?.groups ?? {};
  if (keyword === 'type') return { equation: rest, isSynonym: true };
  return { equation: rest.replace(/ (=|\||where)( .*|$)/, ''), isSynonym: false };
}

/** `Store            ( src/Store.hs, nothing )` */
export function parseLoadedModules(reply: string): Map<string, string> {
  const rows = reply.matchAll(new RegExp(String.raw`^(${MODULE_NAME})\s+\( (.*?), .* \)`, 'gmu'));
  return new Map([...rows].map(([, name = '', file = '']) => [name, file]));
}

/** `Store[boot]      ( src/Store.hs-boot, nothing )` */
export function parseBootModules(reply: string): string[] {
  return reply.match(/^\S+(?=\[boot\])/gm) ?? [];
}

/** The reply to `:show linker` has a line such as `LinkableM (2024-05-01 12:00:00.1 UTC) Store` for each module. */
export function parseLinkedModules(reply: string): string[] {
  const rows = reply.matchAll(new RegExp(String.raw`Linkable\w* \(.*?\)\s+(?:\S+:)?(${MODULE_NAME})`, 'gu'));
  return [...rows].map(([, name = '']) => name);
}

/**
 * Reads a line such as `infixr 5 GHC.Base.++` in the reply to `:info`, which has none for the default fixity.
 */
export function parseFixity(reply: string): Fixity | undefined {
  const [, side, precedence] = /^infix([lr]?) (-?\d)/m.exec(reply) ?? [];
  if (side === undefined) return reply === '' ? undefined : DEFAULT_FIXITY;
  return { side: side as Fixity['side'], precedence: Number(precedence) };
}

/**
 * <interactive>:1:1: warning: [-Wdeprecations] Module ‘Control.Monad.Error’ is deprecated: Use "Control.Monad.Except"
 * <interactive>:1:1: warning: [-Wdeprecations] In the use of type constructor or class ‘Filter’ (imported from A): …
 */
export function parseDeprecation(warnings: string, of: 'module' | 'name'): string | undefined {
  const pattern = of === 'module' ? /Module ‘\S+’(?: is deprecated)?:([^]*)/ : /In the use of [^]*?\):([^]*)/;
  return pattern.exec(withUnicodeQuotes(warnings))?.[1];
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
