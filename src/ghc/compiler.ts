import type { ModuleSummary } from '../syntax/summary';
import type { Copy, StandIn } from './copy';
import type { Launch } from './launch';
import type { Diagnostic } from './messages/diagnostics';
import type { ModuleGraph } from './module-graph';
import type { ModuleInfo } from './module-info';

export interface Load {
  /** Whether GHC reached the copy. It does not if an imported module fails to compile. */
  reached: boolean;
  diagnostics: Diagnostic[];
  /** Errors in other files, and errors without a location. */
  elsewhere: Diagnostic[];
  /** Lines of output that are not part of any diagnostic. */
  stray: string[];
}

/** The interface through which the rest of addsig uses GHC. */
export interface Compiler {
  /** The language edition and extensions that the project sets. */
  readonly language: string[];
  readonly launch: Launch;
  readonly moduleInfo: ModuleInfo;
  /**
   * What later steps have worked out about each module's names. A global `WeakMap` would keep every request's syntax
   * trees alive until a full garbage collection.
   */
  readonly scopes: Map<object, unknown>;
  moduleGraph(): Promise<ModuleGraph>;
  /** A text that changes whenever the flags do, or a file that the module's imports are made from. */
  inputsOf(module: ModuleSummary): Promise<string>;
  typecheck(copy: Copy): Promise<Load>;
  /** Typechecks several copies in one load. Where one imports another, it gets the copy. */
  typecheckAll(copies: Copy[]): Promise<Load[]>;
  /** The names that a copy exports. Those of types and classes are prefixed with `type`. */
  exportsOf(copy: Copy): Promise<string[]>;
  /** The text of one of the user's files, from its unsaved buffer if there is one. */
  textOf(path: string): string;
  /** A separate view of the same GHCi, in which these files have other texts. It has none of this one's stand-ins. */
  withTexts(texts: ReadonlyMap<string, string>): Compiler;
  /** A view of the same texts in a GHCi for a dependent component. It may stop once three others have been asked for. */
  withLaunch(launch: Launch): Promise<Compiler>;
  /** Makes later loads import the stand-in instead of the file on disk. */
  replace(standIn: StandIn): void;
}
