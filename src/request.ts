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
  /** The innermost local binding at this position. */
  | ({ kind: 'local-at' } & Position);

export interface Request {
  /** An absolute path, which determines the project. The file need not exist. */
  path: string;
  /** Set for a buffer that is not a file. It is typechecked outside any project, in the folder of `path`. */
  hasNoProject?: boolean;
  text: string;
  options: Options;
  selection: Selection;
  /** Whether stale and partial signatures are replaced. */
  update: boolean;
  /** Whether an update also starts from the users of the selected bindings, whose signatures may be new. */
  followsUsers?: boolean;
  /** If set, an update checks only these of the module's importers, by absolute path. */
  onlyImporters?: ReadonlySet<string>;
  /** Whether the whole module is typechecked for its errors, even if it lacks no signature. */
  listsErrors?: boolean;
  /** The declarations that mention any of these words are typechecked for their errors too. */
  checkedWords?: string[];
  /** Whether a binding that is plainly unfinished, as `f x = error "todo"` is, gets no signature. */
  skipsPlaceholders?: boolean;
  /** With `skipsPlaceholders`, the bindings that have had a signature. Missing clauses do not cost them it. */
  signedBefore?: string[];
  /** Whether a single selected binding is narrowed even if it has a signature. */
  narrowsSigned?: boolean;
  /** The text of other files with unsaved changes, by absolute path. */
  unsaved?: ReadonlyMap<string, string>;
  /** Set if the caller does not show `errors`, so that unrelated bodies need not be typechecked. */
  ignoresErrors?: boolean;
  signal?: AbortSignal;
  /** Receives progress messages. A lasting one should stay on the screen when the next one comes. */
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
  | 'likely-bug'
  | 'rejected';

export interface SkipCause {
  reason: SkipReason;
  /** The first line says what to do or what is wrong, and stands alone. Any further lines are GHC's. */
  message: string;
  /** The signature that was withheld, if the reason is one that the option `allow` can override. */
  signature?: string;
  /** For an update that was skipped as `likely-bug`, the signature that would fit the body. */
  fitting?: string;
  /** The lines, in any file, that must be edited by hand before the signature can change. */
  places?: Problem[];
}

/** A binding that gets no signature, with its position and the reason. */
export interface Skip extends Position, SkipCause {
  name: string;
}

export interface Signature extends Position {
  name: string;
  kind: 'top-level' | 'local' | 'method' | 'updated';
  /** Whether its type is the one that the binding is used at, which is less general than the inferred one. */
  narrowed: boolean;
  /** The whole signature on one line. */
  text: string;
  /** For an updated signature, the old one on one line. */
  previous?: string;
  /** False for a change that only the binding's own right-hand side asks for, which may hide a slip there. */
  isSafe: boolean;
  /** The signature's own edits. It may also rely on edits to imports and pragmas. */
  edits: TextEdit[];
  /**
   * The signature's edits plus the imports and pragmas that it needs, for applying it alone. GHC has only
   * verified it together with the other signatures.
   */
  editsAlone(): TextEdit[];
}

/** The result of a request. */
export interface Annotation {
  /** In text order, and verified together. */
  edits: TextEdit[];
  signatures: Signature[];
  imports: string[];
  pragmas: string[];
  skipped: Skip[];
  /** The errors that the module still has with the edits. Their positions are in the original text. */
  errors: Problem[];
  /** After an update, the errors that its importers still have once `otherFiles` are edited too. */
  errorsElsewhere?: Problem[];
  /** Set if only a part of the module was typechecked, so that `errors` may lack some. */
  isSliced?: boolean;
  /** For a request to narrow one binding, why its type stays general. */
  whyGeneral?: string;
  /** The updates that other modules need along with these edits. */
  otherFiles: OtherFile[];
}

export interface OtherFile {
  path: string;
  /** The text that the edits are for. */
  text: string;
  annotation: Annotation;
}

export function emptyAnnotation(): Annotation {
  return { edits: [], signatures: [], imports: [], pragmas: [], skipped: [], errors: [], otherFiles: [] };
}
