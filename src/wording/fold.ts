import { keyOf } from '../scope/namespace';
import type { Synonym } from '../scope/synonym-table';
import { applicationOf, applyType } from '../types/application';
import { mapSubterms, type Subterm } from '../types/subterms';
import { matchSynonym, type SynonymMatch } from '../types/synonyms';
import { namesOf, partsOf, type Type } from '../types/type';
import type { KeptParts } from './kept-parts';

/** A synonym together with a subterm that it could replace. */
export interface SynonymUse extends SynonymMatch {
  synonym: Synonym;
  place: Subterm;
}

/** Ranks a use of a synonym, and lower is better. Undefined means that it should not be written there. */
export type Rank = (use: SynonymUse) => number | undefined;

const ORIGINS: Synonym['origin'][] = ['module', 'project', 'package'];

/**
 * Replaces subterms by their best-ranked synonym, from the outside in. This is the reverse of expanding synonyms. A
 * kept part stays as the user wrote it, unless a synonym replaces a larger part around it.
 */
export function fold(place: Subterm, synonyms: Synonym[], rank: Rank, kept: KeptParts = new Map()): Type {
  const placeholder = kept.get(place.type);
  if (placeholder) return placeholder;
  const inside = (child: Subterm): Type => fold(child, synonyms, rank, kept);
  const best = bestOf(usesAt(place, synonyms), rank);
  if (best) return applyType(best.synonym.name, best.args.map(inside));
  // The head of an application is not folded alone, since its synonyms were tried on the whole application.
  return mapSubterms(place, (child) =>
    child.type === applicationOf(place.type).head ? (kept.get(child.type) ?? child.type) : inside(child),
  );
}

export function usesAt(place: Subterm, synonyms: Synonym[]): SynonymUse[] {
  return synonyms.flatMap((synonym) => {
    const found = matchSynonym(synonym, place);
    return found ? { ...found, synonym, place } : [];
  });
}

/**
 * The use with the best rank. Ties go to the one with smaller arguments, then to a synonym that is defined in
 * terms of the other, and then to the one defined nearest to this module.
 */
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
