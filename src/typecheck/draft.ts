import type { Signature, SkipCause } from '../request';
import type { Declaration } from '../syntax/declarations';
import type { TextEdit } from '../syntax/edits';
import type { Substitution } from '../types/match';
import { MAX_NESTING, parseType, TypeTooDeepError } from '../types/parse';
import type { Path } from '../types/subterms';
import { TypeSyntaxError } from '../types/tokens';
import type { Type } from '../types/type';
import type { VariableScope } from '../types/variables';

/** A binding and the type that GHC found for it, before any thought of how to write that type. */
export interface Draft {
  name: string;
  kind: Signature['kind'];
  isPattern: boolean;
  isLocal?: boolean;
  offset: number;
  /** The top-level declaration that it is, or that it stands in. */
  declaration: Declaration;
  /** As GHC printed it. */
  inferred: string;
  variables?: VariableScope;
  /** The variables, as they are written, that belong to the bindings or the instance around it. */
  borrowed?: string[];
  /** The enclosing signatures that must gain a `forall`: ours, or the edit that gives the user's one. */
  quantifies?: (Draft | TextEdit)[];
  extensions?: string[];
  /** Keeps a signature's quantifier and order of constraints, for one that the user wrote most of. */
  keepsShape?: boolean;
  /** The parts of the user's signature that are not to be reworded, by the variables that stand for them. */
  kept?: Substitution;
  isNarrowed?: boolean;
  /** For each variable that narrowing has replaced, the places where it stood. They all get one spelling. */
  sameSpelling?: Path[][];
  /** How many of the ways to ask for hidden kinds have been tried. */
  kindRounds?: number;
  /** Is tried in its place, if this one cannot be worded or GHC rejects it. */
  fallback?: Draft;
  place(type: Type): TextEdit[];
}

/** A type that GHC has printed, or the reason why addsig cannot work with it. */
export function readInferred(text: string): Type | SkipCause {
  try {
    return parseType(text);
  } catch (error) {
    if (error instanceof TypeTooDeepError) return TOO_DEEP;
    if (!(error instanceof TypeSyntaxError)) throw error;
    return notUnderstoodBy(`the type ${text}`);
  }
}

const TOO_DEEP: SkipCause = {
  reason: 'too-deep',
  message: `its type is nested more than ${MAX_NESTING} deep`,
};

export function notUnderstoodBy(what: string): SkipCause {
  return { reason: 'not-understood', message: `write it by hand, since addsig cannot read ${what}` };
}
