import type { ImportNeed } from '../edits/imports';
import type { Suggestions } from '../ghc/messages/suggestions';
import type { Draft } from '../typecheck/draft';
import type { Type } from '../types/type';

/** One of the ways to write a type. */
export interface Wording {
  /** An index into the result of `candidates`, where 0 is the best. */
  rank: number;
  /** Whether new imports are qualified. */
  isQualified: boolean;
  /** Whether the `forall` and the kind annotations that GHC printed are kept. */
  hasKinds: boolean;
  /** Whether names are also looked for in modules that are unlikely to export them. */
  searchesWidely: boolean;
}

export const FIRST_WORDING: Wording = { rank: 0, isQualified: false, hasKinds: false, searchesWidely: false };

/** The possible ranks, since `candidates` returns at most three types. */
const RANKS = [0, 1, 2];

/** A draft with a chosen wording, and the imports and extensions that it needs. It is not verified yet. */
export interface Proposal {
  draft: Draft;
  wording: Wording;
  type: Type;
  needs: ImportNeed[];
  extensions: string[];
}

/** The top-level names that these proposals sign. */
export function signedBy(proposals: Iterable<Proposal>): string[] {
  return [...proposals].flatMap(({ draft }) => (draft.isLocal ? [] : draft.name));
}

/**
 * The wordings to try after GHC has rejected one. Each raises the rank or turns on a flag, so retrying ends.
 */
export function wordingsAfter(failed: Wording, { isAboutKinds, isAboutScope }: Suggestions): Wording[] {
  return [
    ...RANKS.slice(failed.rank + 1).map((rank) => ({ ...failed, rank })),
    ...(isAboutKinds && !failed.hasKinds ? [{ ...failed, rank: 0, hasKinds: true }] : []),
    ...(isAboutScope && !failed.isQualified ? [{ ...failed, rank: 0, isQualified: true }] : []),
  ];
}
