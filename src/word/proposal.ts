import type { Draft } from '../infer/draft';
import type { ImportNeed } from '../place/imports';
import type { Type } from '../types/type';

export type Wording = 'tidy' | 'no-synonyms' | 'qualified' | 'with-kinds';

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
