import type { Synonym } from '../scope/synonym-table';
import { applicationOf, applyType } from '../types/application';
import { mapSubterms, type Subterm } from '../types/subterms';
import { matchSynonym, type SynonymMatch } from '../types/synonyms';
import { partsOf, type Type } from '../types/type';

/** A synonym, and a place where it can stand. */
export interface SynonymUse extends SynonymMatch {
  synonym: Synonym;
  place: Subterm;
}

/** An option is taken only if this is above 0. */
export type Weigh = (use: SynonymUse) => number;

/** What each part that is left to be written out costs an option, when it vies with another. */
const COST_OF_PART = 1;

/** From the outside in, puts the weightiest synonym wherever one has any weight. */
export function fold(place: Subterm, synonyms: Synonym[], weigh: Weigh): Type {
  const inside = (child: Subterm): Type => fold(child, synonyms, weigh);
  const best = bestOf(usesAt(place, synonyms), weigh);
  return best
    ? applyType(best.synonym.name, best.args.map(inside))
    : mapSubterms(place, (child) => (isHead(child, place) ? child.type : inside(child)));
}

export function usesAt(place: Subterm, synonyms: Synonym[]): SynonymUse[] {
  return synonyms.flatMap((synonym) => {
    const found = matchSynonym(synonym, place);
    return found ? { ...found, synonym, place } : [];
  });
}

export function bestOf<Kind extends SynonymUse>(options: Kind[], weigh: Weigh): Kind | undefined {
  const ranked = options
    .map((use) => ({ use, weight: weigh(use) }))
    .filter(({ weight }) => weight > 0)
    .map(({ use, weight }) => ({
      use,
      merit: weight - COST_OF_PART * use.args.flatMap(({ type }) => partsOf(type)).length,
    }));
  return ranked.sort((left, right) => right.merit - left.merit)[0]?.use;
}

/** A synonym for the head alone has had its chance with the whole application. */
function isHead(child: Subterm, { type }: Subterm): boolean {
  return child.type === applicationOf(type).head;
}
