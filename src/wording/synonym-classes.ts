import { keyOf } from '../scope/namespace';
import type { Synonym } from '../scope/synonym-table';
import { applicationOf } from '../types/application';
import { namesOf, partsOf, type Type, variablesOf } from '../types/type';

/**
 * How much a synonym's meaning says by itself. A `telling` one is too particular to be there by chance, as with
 * `Parsec String ()`. A `common` one, like `(a, a)`, and an `alias`, like `Int`, have many other readings.
 * The `standard` ones are those of the language report that people write as a matter of course.
 */
export type SynonymClass = 'standard' | 'alias' | 'common' | 'telling';

const STANDARD = /^GHC\.\S+ (String|Rational)$/;
const EVERYDAY =
  /^(GHC\.\S+|Data\.Either) (Bool|Char|Double|Either|Float|IO|Int\d*|Integer|Maybe|Ratio|Word\d*)$/;
const SIZED = /^GHC\.\S+ (Int|Word)\d+$/;

const sorts = new WeakMap<Synonym, SynonymClass>();

export function classOf(synonym: Synonym): SynonymClass {
  const sort = sorts.get(synonym) ?? classify(synonym);
  sorts.set(synonym, sort);
  return sort;
}

function classify({ name, parameters, meaning, written, origin }: Synonym): SynonymClass {
  if (STANDARD.test(keyOf(name))) return 'standard';
  if (meaning.kind === 'forall' || meaning.kind === 'context') return 'telling';
  // A list, a tuple or the unit type is as plain as a number, whatever it holds.
  if (parameters.length === 0 && meaning.kind === 'brackets' && !meaning.opening.startsWith("'")) {
    return 'alias';
  }
  const isParticular = namesOf(meaning).some((part) => !EVERYDAY.test(keyOf(part)));
  // Whoever gives a telling synonym a second name in this very module means to use that.
  if (isBare(meaning) || (isBare(written) && !(isParticular && origin === 'module'))) return 'alias';
  return isParticular ? 'telling' : 'common';
}

/** How many things must be just so for a type to fit a meaning. `[Char]` is one thing. */
export function specificityOf(meaning: Type): number {
  const parts = partsOf(meaning).filter(
    (part) => part.kind !== 'apply' && !(part.kind === 'name' && part.base === 'Char'),
  );
  return parts.length - variablesOf(meaning).length;
}

/** Small and all from the Prelude, like `[String]` or `IO ()`: any module has those, for all sorts of things. */
export function isUbiquitous(meaning: Type): boolean {
  return specificityOf(meaning) <= 2 && !namesOf(meaning).some((part) => SIZED.test(keyOf(part)));
}

function isBare(type: Type): boolean {
  const { head, args } = applicationOf(type);
  return head.kind === 'name' && args.every(({ kind }) => kind === 'variable');
}
