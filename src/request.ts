import type { Problem } from './errors';
import type { Options } from './options';
import type { TextEdit } from './syntax/edits';
import type { Position } from './syntax/lines';

export type Selection =
  | { kind: 'all' }
  | { kind: 'names'; names: string[] }
  /** The top-level declarations on these lines. */
  | { kind: 'lines'; first: number; last: number }
  /** The local bindings that begin on these lines. */
  | { kind: 'local-lines'; first: number; last: number }
  /** The innermost local binding at a place. */
  | ({ kind: 'local-at' } & Position);

export interface Request {
  /** Absolute. It decides the project; the file need not exist. */
  path: string;
  /** Set for a text that is no file's. It is typechecked as a bare file in the folder of `path`. */
  hasNoProject?: boolean;
  text: string;
  options: Options;
  selection: Selection;
  /** Whether stale and partial signatures are replaced. */
  update: boolean;
  /** By absolute path, the texts of other files that an editor holds and has not saved. */
  unsaved?: ReadonlyMap<string, string>;
  /** Set where the answer's `errors` are not shown, so that no body need be typechecked just to find them. */
  ignoresErrors?: boolean;
  signal?: AbortSignal;
  progress?: (line: string, isLasting?: boolean) => void;
}

export type SkipReason =
  | 'has-error'
  | 'leans-on-error'
  | 'inactive'
  | 'cannot-name'
  | 'needs-import'
  | 'needs-pragma'
  | 'outer-variable'
  | 'too-deep'
  | 'not-understood'
  | 'adds-warning'
  | 'changes-meaning'
  | 'varies-with-cpp'
  | 'breaks-users'
  | 'rejected';

export interface SkipCause {
  reason: SkipReason;
  message: string;
}

/** A binding that is left as it is. The position is the binding's. */
export interface Skip extends Position, SkipCause {
  name: string;
}

export interface Signature extends Position {
  name: string;
  kind: 'top-level' | 'local' | 'method' | 'updated';
  /** Whether its type is the one that the binding is used at, which is less general than the inferred one. */
  narrowed?: boolean;
  /** The whole signature on one line. */
  text: string;
  /** The signature's own edits. It may also rely on edits to imports and pragmas. */
  edits: TextEdit[];
  /** Those with just the imports and pragmas that it needs. GHC has seen it only beside the other signatures. */
  editsAlone(): TextEdit[];
}

export interface Annotation {
  /** In text order, and verified together. */
  edits: TextEdit[];
  signatures: Signature[];
  imports: string[];
  pragmas: string[];
  skipped: Skip[];
  /** What GHC finds wrong with the text as it was given. */
  errors: Problem[];
}

export function emptyAnnotation(): Annotation {
  return { edits: [], signatures: [], imports: [], pragmas: [], skipped: [], errors: [] };
}
