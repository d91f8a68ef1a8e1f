import type { Entry } from '../scope/synonym-table';
import { mapPlaces, type Place } from '../types/subterms';
import { application, applicationIn, type Fit, fit } from '../types/synonyms';
import { partsOf, type Type } from '../types/type';

/** A synonym, and a place where it can stand. */
export interface Option extends Fit {
  synonym: Entry;
  place: Place;
}

/** An option is taken only if this is above 0. */
export type Weigh = (option: Option) => number;

/** What each part that is left to be written out costs an option, when it vies with another. */
const COST_OF_PART = 1;

/** From the outside in, puts the weightiest synonym wherever one has any weight. */
export function fold(place: Place, synonyms: Entry[], weigh: Weigh): Type {
  const inside = (child: Place): Type => fold(child, synonyms, weigh);
  const best = bestOf(optionsAt(place, synonyms), weigh);
  return best
    ? application(best.synonym.name, best.args.map(inside))
    : mapPlaces(place, (child) => (isHead(child, place) ? child.type : inside(child)));
}

export function optionsAt(place: Place, synonyms: Entry[]): Option[] {
  return synonyms.flatMap((synonym) => {
    const found = fit(synonym, place);
    return found ? { ...found, synonym, place } : [];
  });
}

export function bestOf<Kind extends Option>(options: Kind[], weigh: Weigh): Kind | undefined {
  const ranked = options
    .map((option) => ({ option, weight: weigh(option) }))
    .filter(({ weight }) => weight > 0)
    .map(({ option, weight }) => ({
      option,
      merit: weight - COST_OF_PART * option.args.flatMap(({ type }) => partsOf(type)).length,
    }));
  return ranked.sort((left, right) => right.merit - left.merit)[0]?.option;
}

/** A synonym for the head alone has had its chance with the whole application. */
function isHead(child: Place, { type }: Place): boolean {
  return child.type === applicationIn(type).head;
}
