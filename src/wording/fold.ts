import { keyOf } from '../scope/namespace';
import type { Synonym } from '../scope/synonym-table';
import { applicationOf, applyType } from '../types/application';
import { mapSubterms, type Subterm } from '../types/subterms';
import { matchSynonym, type SynonymMatch } from '../types/synonyms';
import { namesOf, partsOf, type Type } from '../types/type';

/** A synonym, and a place where it can stand. */
export interface SynonymUse extends SynonymMatch {
  synonym: Synonym;
  place: Subterm;
}

/** How good the case for a use is, the lower the better. Undefined if there is none. */
export type Rank = (use: SynonymUse) => number | undefined;

const ORIGINS: Synonym['origin'][] = ['module', 'project', 'package'];

/** From the outside in, puts the best synonym wherever there is a case for one. */
export function fold(place: Subterm, synonyms: Synonym[], rank: Rank): Type {
  const inside = (child: Subterm): Type => fold(child, synonyms, rank);
  const best = bestOf(usesAt(place, synonyms), rank);
  if (best) return applyType(best.synonym.name, best.args.map(inside));
  // A synonym for the head alone has had its chance with the whole application.
  return mapSubterms(place, (child) =>
    child.type === applicationOf(place.type).head ? child.type : inside(child),
  );
}

export function usesAt(place: Subterm, synonyms: Synonym[]): SynonymUse[] {
  return synonyms.flatMap((synonym) => {
    const found = matchSynonym(synonym, place);
    return found ? { ...found, synonym, place } : [];
  });
}

/** By rank; then the one that leaves less to write out, the one defined in terms of the other, and the one from nearer home. */
export function bestOf<Use extends SynonymUse>(uses: Use[], rankOf: Rank): Use | undefined {
  const ranked = uses.flatMap((use) => {
    const rank = rankOf(use);
    return rank === undefined
      ? []
      : { use, rank, rest: use.args.flatMap(({ type }) => partsOf(type)).length };
  });
  const isDefinedBy = (outer: Use, inner: Use): number =>
    Number(namesOf(outer.synonym.written).some((name) => keyOf(name) === keyOf(inner.synonym.name)));
  return ranked.sort(
    (left, right) =>
      left.rank - right.rank ||
      left.rest - right.rest ||
      isDefinedBy(right.use, left.use) - isDefinedBy(left.use, right.use) ||
      ORIGINS.indexOf(left.use.synonym.origin) - ORIGINS.indexOf(right.use.synonym.origin),
  )[0]?.use;
}
