import type { ImportNeed } from '../edits/imports';
import type { Suggestions } from '../ghc/messages/suggestions';
import type { Draft } from '../typecheck/draft';
import type { Type } from '../types/type';

/** One of the ways to write a type. */
export interface Wording {
  /** Which of its candidates, counting from the best. */
  rank: number;
  /** Whether new imports are qualified. */
  isQualified: boolean;
  hasKinds: boolean;
  /** Whether names are also looked for in modules that are unlikely to export them. */
  searchesWidely: boolean;
}

export const FIRST_WORDING: Wording = { rank: 0, isQualified: false, hasKinds: false, searchesWidely: false };

/** No type has more candidates. */
const RANKS = [0, 1, 2];

/** A signature ready to be put to GHC. */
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

/** What to try, in order, after GHC has complained about a wording. No chain of these comes back to one that failed. */
export function wordingsAfter(failed: Wording, { isAboutKinds, isAboutScope }: Suggestions): Wording[] {
  return [
    ...RANKS.slice(failed.rank + 1).map((rank) => ({ ...failed, rank })),
    ...(isAboutKinds && !failed.hasKinds ? [{ ...failed, rank: 0, hasKinds: true }] : []),
    ...(isAboutScope && !failed.isQualified ? [{ ...failed, rank: 0, isQualified: true }] : []),
  ];
}
