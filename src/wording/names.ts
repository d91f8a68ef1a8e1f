import type { Synonym } from '../scope/synonym-table';
import { applicationOf } from '../types/application';
import { bodyOf } from '../types/tidy';
import { parametersAndResult } from '../types/type';
import type { Evidence } from './evidence';
import { type UsageCount, writesOut } from './neighbours';

export interface Resemblance {
  /** As `readConfigFiles` has `ConfigFile`. */
  isWithin: boolean;
  /** They end in the same word. */
  rhymes: boolean;
  /** That word is one letter, as in `showTagS` and `ShowS`. */
  isSuffix: boolean;
  isSame: boolean;
  /** Its last word is short for the synonym, as in `joinChan` for `Channel` and `node` for `LNode`. */
  isShortened: boolean;
}

/** Anything shorter is the start of too many words. */
const MIN_SHORTENED = 4;

export function resemblance(name: string, synonym: Synonym): Resemblance {
  const [words, theirs] = [wordsIn(name), wordsIn(synonym.name.base)];
  const last = words.at(-1) ?? '';
  const rhymes = last === theirs.at(-1);
  return {
    isWithin: theirs.join('').length > 1 && ` ${words.join(' ')} `.includes(` ${theirs.join(' ')} `),
    rhymes,
    isSuffix: rhymes && words.length > 1 && last.length === 1,
    isSame: words.join(' ') === theirs.join(' '),
    isShortened:
      last.length >= MIN_SHORTENED &&
      (theirs.join('').startsWith(last) || theirs.filter((word) => word.length > 1).join('') === last),
  };
}

/** Whether the neighbours use a synonym for their parameters of these names. A lone letter must be its initial. */
export function namesakesOf(
  variables: string[],
  synonym: Synonym,
  { neighbours, synonymTable }: Evidence,
): UsageCount {
  const initials = wordsIn(synonym.name.base).map((word) => word.charAt(0));
  const names = variables.filter((variable) => variable.length > 1 || initials.includes(variable));
  const types = (names.length > 0 ? neighbours : []).flatMap(({ type, parameters }) =>
    parametersAndResult(bodyOf(type)).filter((_, index) => names.includes(parameters()[index] ?? '')),
  );
  const others = types.filter((type) => synonymTable.synonymNamed(applicationOf(type).head) !== synonym);
  return {
    used: types.length - others.length,
    avoided: others.filter((type) => writesOut(type, synonym, synonymTable)).length,
  };
}

/** In lower case, and in the singular. */
function wordsIn(name: string): string[] {
  const words = name.match(/\p{Lu}+(?!\p{Ll})|\p{L}\P{Lu}*?(?=[\p{Lu}_'\d]|$)/gu) ?? [];
  return words.map((word) => word.toLowerCase().replace(/(?<=...)s$/, ''));
}
