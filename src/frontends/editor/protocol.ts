// The messages between autoload/addsig and the Node process. They are the same for Vim and Neovim.

import type { Selection } from '../../request';
import type { SignatureKey } from './written-signatures';

interface BufferText {
  path: string;
  lines: string[];
}

export interface Snapshot extends BufferText {
  /** g:addsig and then b:addsig, as the user wrote them. */
  options: unknown[];
  textwidth: number;
  /** Whether `path` is a name such as `fugitive://…`, and not a file. Vim script has 0 and 1 for booleans. */
  isUrl?: 0 | 1;
}

export interface Signing {
  buffer: Snapshot;
  /** The other Haskell buffers that are modified. */
  unsaved: BufferText[];
  selection: Selection;
  /** The lines that the buffer had when the selection was made, if it has changed since. */
  chosenIn?: string[];
  update?: boolean;
  narrow?: boolean;
  /** With `update`, whether the other modules that must change are edited too. */
  propagate?: boolean;
  preview?: boolean;
  /** Set for a save. */
  owned?: Owned;
  /** What the command before this one offered. */
  override?: Override;
  /** For a request that is made again, the cautions that the user has overridden for it. */
  overridden?: string[];
}

/** An offer to allow some cautions if a command is repeated. The editor only stores it. */
export interface Override {
  command: string;
  allow: string[];
}

/** What on-save has written in a buffer. The editor only stores it. */
export interface Owned {
  signatures: SignatureKey[];
  header: HeaderChange[];
}

/** A change to the imports or pragmas, as whole lines. */
export interface HeaderChange {
  before: string;
  after: string;
}

/** The changes to another file, which are only valid while it has these lines. */
export interface FileChange extends BufferText {
  hunks: Hunk[];
}

export type EditorRequest = { id: number } & (
  | ({ action: 'annotate' } & Signing)
  /** Asks for the errors in the whole module, to complete the answer that has this summary. */
  | ({ action: 'errors'; summary: Summary } & Signing)
  /** Asks which signatures a save has left stale. `open` has the paths of the loaded Haskell buffers. */
  | ({ action: 'stale'; summary: Summary; previous: string[]; open: string[] } & Signing)
  | { action: 'info' | 'health' | 'check-options'; buffer: Snapshot }
  | { action: 'cancel'; ids: number[] }
  | { action: 'restart' }
);

/** Lines to put in place of `old`, which start at `line`. Where `old` is empty, they go above that line. */
export interface Hunk {
  line: number;
  old: string[];
  new: string[];
  /** How many of the new lines are inserted above. The rest overwrite the old lines and keep their marks. */
  above: number;
  /** How many bytes at the start of the first old line are unchanged. A cursor within them does not move. */
  unchangedBytes: number;
}

/** An entry of the location list or the quickfix list. Without a file name it is in the buffer itself. */
export interface Location {
  filename?: string;
  lnum: number;
  col: number;
  text: string;
  /** An error, something that was not done, or a change. */
  type: 'E' | 'W' | 'I';
}

export interface Quickfix {
  items: Location[];
  /** The entry to select, counted from 1. */
  idx: number;
}

/** What an answer's message and lists are made from. The editor sends it back with the requests that add to them. */
export interface Summary {
  outcome: string;
  /** What the user can do next. */
  advice: string[];
  level: EditorResponse['level'];
  /** Whether other buffers were changed, which the user may not see and has to save. */
  hasUnsavedFiles: boolean;
  /** Whether the message says how many errors are left. */
  countsErrors: boolean;
  /** Which list the message points to. With `every-change` it is the quickfix list, even for a single change. */
  list: 'location' | 'quickfix' | 'every-change';
  changes: Location[];
  /** What is left to do. */
  locations: Location[];
}

export interface HealthCheck {
  status: 'ok' | 'warn' | 'error' | 'info';
  text: string;
  advice?: string;
}

export interface EditorResponse {
  /** One line. Empty when there is nothing to say. */
  message: string;
  /** The end of the message that says what to do next. It stays in view when the message is cut. */
  ending?: string;
  level: 'info' | 'warning' | 'error';
  hunks?: Hunk[];
  locations?: Location[];
  quickfix?: Quickfix;
  summary?: Summary;
  override?: Override;
  /** The cautions that this command has overridden. They stay so if the editor has to ask again. */
  overridden?: string[];
  /**
   * The signed names, if all are top-level. If the buffer has changed meanwhile, the editor asks again by
   * name.
   */
  names?: string[];
  /** Set if `locations` may lack some of GHC's errors, which an `errors` request then gives. */
  errorsFollow?: boolean;
  /** For a save, all that is addsig's once the hunks are applied. */
  owned?: Owned;
  /** For `:AddSigPropagate`, the changes to other files. */
  files?: FileChange[];
  /** For `stale`, the files that have stale signatures or had them at the last check. */
  staleFiles?: { path: string; locations: Location[] }[];
  previews?: { line: number; text: string }[];
  checks?: HealthCheck[];
}

/**
 * Each request gets exactly one answer. Progress lines and updates of the `:AddSigInfo` report may precede
 * it.
 */
export type Message = { id: number } & (
  { progress: string } | { report: string[] } | { answer: EditorResponse }
);
