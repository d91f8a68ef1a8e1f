import { remember, unique } from '../collections';
import { keyOf } from '../scope/namespace';
import type { Synonym } from '../scope/synonym-table';
import { applicationOf } from '../types/application';
import { constraintsOf } from '../types/tidy';
import { namesOf, partsOf, type Type, variablesOf } from '../types/type';

/**
 * How likely a synonym is to fit a type by chance, and so how much evidence it takes to write it:
 *
 *     standard      String, Rational                    Always written.
 *     distinctive   type Parser = Parsec String ()      Too specific to fit by chance.
 *     common        type Found = Maybe Int              Made of everyday types, so it often fits by chance.
 *     plain         type Age = Int, type Row = [Cell]   Names one use of a type, and misleads anywhere else.
 */
type SynonymClass = 'standard' | 'distinctive' | 'common' | 'plain';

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
  if (constraintsOf(meaning).length > 0) return 'distinctive';
  const particular = unique(namesOf(meaning).map(keyOf)).filter((key) => !EVERYDAY.test(key));
  const isParticular = particular.length > 0;
  const isListOrTuple = meaning.kind === 'brackets' && !meaning.opening.startsWith("'");
  // A list or a tuple often fits by chance, unless it combines several particular types, as `(Token, Position)` does.
  if (isBare(meaning) || (isListOrTuple && parameters.length === 0 && particular.length < 2)) return 'plain';
  // A synonym that only renames another is plain, unless this module itself renames a distinctive one.
  if (isBare(written) && !(isParticular && origin === 'module')) return 'plain';
  const isLarge = origin !== 'package' && sizeOf(meaning) >= DISTINCTIVE_SIZE;
  return isParticular || isLarge ? 'distinctive' : 'common';
}

/** Whether a synonym stands for a number, a string or the like, and not for a collection of other values. */
export function isScalar({ meaning }: Synonym): boolean {
  return meaning.kind !== 'brackets' || namesOf(meaning).every(({ base }) => base === 'Char');
}

/** The number of parts that a type must match to fit a synonym's meaning. `[Char]` counts as one. */
function sizeOf(meaning: Type): number {
  const parts = partsOf(meaning).filter(
    (part) => part.kind !== 'apply' && !(part.kind === 'name' && part.base === 'Char'),
  );
  return parts.length - variablesOf(meaning).length;
}

/** Whether a type is a name that is applied to nothing but variables. */
function isBare(type: Type): boolean {
  const { head, args } = applicationOf(type);
  return head.kind === 'name' && args.every(({ kind }) => kind === 'variable');
}
