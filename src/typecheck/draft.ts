import type { Problem } from '../errors';
import type { Signature, SkipCause } from '../request';
import type { Declaration } from '../syntax/declarations';
import type { TextEdit } from '../syntax/edits';
import type { Substitution } from '../types/match';
import { MAX_NESTING, parseType, TypeTooDeepError } from '../types/parse';
import type { Path } from '../types/subterms';
import { TypeSyntaxError } from '../types/tokens';
import type { Type } from '../types/type';
import type { VariableScope } from '../types/variables';

/** What the verifier must know about a signature that an update replaces. */
export interface Replaced {
  /** The order of its variables, if a use gives the binding a type argument. */
  variableOrder?: string[];
  /** Whether it gets a `forall` because its body fails for want of one. */
  bindsForBody?: boolean;
  /**
   * Set if the binding compiles as it is, and changes only for a caller's sake. It has the old and the new type, both
   * normalised, and the users that compile already and whose signatures stay.
   */
  working?: { before: Type; after: Type; users: Problem[] };
}

/** A binding and the type that GHC inferred for it, before the wording of that type is chosen. */
export interface Draft {
  name: string;
  kind: Signature['kind'];
  isPattern: boolean;
  isInstance?: boolean;
  isLocal?: boolean;
  offset: number;
  /** The binding's own top-level declaration or, for a local binding or method, the one that contains it. */
  declaration: Declaration;
  /** The type as GHC printed it. */
  inferred: string;
  variables?: VariableScope;
  /** The type variables that an enclosing binding or instance binds, under their names in the source. */
  outerVariables?: string[];
  /**
   * The enclosing signatures that need a `forall` to bring the `outerVariables` variables into scope. Each is
   * another draft, or an edit to a signature that the user wrote.
   */
  needsForallOn?: (Draft | TextEdit)[];
  extensions?: string[];
  /**
   * Whether to keep the `forall` and the order of constraints, because the user wrote most of the signature.
   */
  keepsShape?: boolean;
  /**
   * The parts of the user's signature to keep as written, keyed by their placeholder variables in `inferred`.
   */
  kept?: Substitution;
  replaced?: Replaced;
  /** Whether it belongs to an update of stale signatures, which `verify/update.ts` checks as a whole. */
  isPartOfUpdate?: boolean;
  /** The signature that it replaces, on one line. */
  previous?: string;
  /** Whether only the binding's own right-hand side asks for this change of its signature. */
  isUnsafe?: boolean;
  isNarrowed?: boolean;
  /**
   * For each type variable that narrowing replaced, the positions where it occurred. All get the same
   * spelling.
   */
  sameSpelling?: Path[][];
  /** How many of the ways to ask for hidden kinds have been tried. */
  kindRounds?: number;
  /** A reason to withhold its signature, which is known before GHC has checked it. */
  caution?: SkipCause;
  /** The draft to try instead, if this one cannot be written or GHC rejects it. */
  fallback?: Draft;
  place(type: Type): TextEdit[];
}

/** Parses a type that GHC printed, or returns the reason to skip its binding. */
export function readInferred(text: string): Type | SkipCause {
  try {
    return parseType(text);
  } catch (error) {
    if (error instanceof TypeTooDeepError) return TOO_DEEP;
    if (!(error instanceof TypeSyntaxError)) throw error;
    return cannotRead(`the type ${text}`);
  }
}

const TOO_DEEP: SkipCause = {
  reason: 'too-deep',
  message: `its type is nested more than ${MAX_NESTING} deep`,
};

export function cannotRead(what: string): SkipCause {
  return { reason: 'not-understood', message: `write it by hand, since addsig cannot read ${what}` };
}
