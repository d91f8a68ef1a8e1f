import { remember } from '../collections';
import { keyOf } from '../scope/namespace';
import type { Synonym } from '../scope/synonym-table';
import { applicationOf } from '../types/application';
import { namesOf, partsOf, type Type, variablesOf } from '../types/type';

/**
 * How much a synonym's meaning says by itself, and so how much evidence it takes:
 *
 *     standard      String, Rational                 People write these as a matter of course.
 *     distinctive   type Parser = Parsec String ()   Too particular to fit by chance.
 *     common        type Found = Maybe Int           Made of everyday types, so it often fits by chance.
 *     plain         type Age = Int, type Row = [Cell]   Only a name for one use of a type. In the wrong place, it lies.
 */
export type SynonymClass = 'standard' | 'distinctive' | 'common' | 'plain';

const STANDARD = /^GHC\.\S+ (String|Rational)$/;
const EVERYDAY =
  /^(GHC\.\S+|Data\.Either) (Bool|Char|Double|Either|Float|IO|Int\d*|Integer|Maybe|Ratio|Word\d*)$/;
/** From this many parts on, even a meaning made of everyday types is distinctive. */
const DISTINCTIVE_SIZE = 5;

const classes = new WeakMap<Synonym, SynonymClass>();

export function classOf(synonym: Synonym): SynonymClass {
  return remember(classes, synonym, () => classify(synonym));
}

function classify({ name, parameters, meaning, written, origin }: Synonym): SynonymClass {
  if (STANDARD.test(keyOf(name))) return 'standard';
  if (meaning.kind === 'forall' || meaning.kind === 'context') return 'distinctive';
  const isListOrTuple = meaning.kind === 'brackets' && !meaning.opening.startsWith("'");
  if (isBare(meaning) || (isListOrTuple && parameters.length === 0)) return 'plain';
  const isParticular = namesOf(meaning).some((part) => !EVERYDAY.test(keyOf(part)));
  // Whoever gives a distinctive synonym a second name in this very module means to use that name.
  if (isBare(written) && !(isParticular && origin === 'module')) return 'plain';
  if (isParticular || (origin !== 'package' && sizeOf(meaning) >= DISTINCTIVE_SIZE)) return 'distinctive';
  // A module that has its own name for `String -> String` means that name. Any module has an `IO ()` or two, though.
  return origin === 'module' &&
    parameters.length === 0 &&
    namesOf(meaning).length > 1 &&
    meaning.kind === 'function'
    ? 'distinctive'
    : 'common';
}

/** Whether a synonym stands for a number, a string or the like, and not for a collection of other values. */
export function isScalar({ meaning }: Synonym): boolean {
  return meaning.kind !== 'brackets' || namesOf(meaning).every(({ base }) => base === 'Char');
}

/** How many things must be just so for a type to fit a meaning. `[Char]` counts as one. */
function sizeOf(meaning: Type): number {
  const parts = partsOf(meaning).filter(
    (part) => part.kind !== 'apply' && !(part.kind === 'name' && part.base === 'Char'),
  );
  return parts.length - variablesOf(meaning).length;
}

/** A name, with nothing but variables for arguments. */
function isBare(type: Type): boolean {
  const { head, args } = applicationOf(type);
  return head.kind === 'name' && args.every(({ kind }) => kind === 'variable');
}
