import type { Copy, StandIn } from './copy';
import type { Launch } from './launch';
import type { Diagnostic } from './messages/diagnostics';
import type { ModuleGraph } from './module-graph';
import type { ModuleInfo } from './module-info';

export interface Load {
  /** Whether GHC got as far as the copy. */
  reached: boolean;
  diagnostics: Diagnostic[];
  /** Errors in other files, or in none. */
  elsewhere: Diagnostic[];
  /** Output that was no diagnostic. */
  stray: string[];
}

/** The questions that annotating asks of GHC. */
export interface Compiler {
  /** The language edition and extensions that the project sets. */
  readonly language: string[];
  readonly launch: Launch;
  readonly moduleInfo: ModuleInfo;
  moduleGraph(): Promise<ModuleGraph>;
  typecheck(copy: Copy): Promise<Load>;
  /** One load for several modules, which see each other's copies. */
  typecheckAll(copies: Copy[]): Promise<Load[]>;
  /** The names of all that a copy exports. */
  exportsOf(copy: Copy): Promise<string[]>;
  /** The text of one of the user's files: an editor's, or else the saved one. */
  textOf(path: string): string;
  /** From now on, importers see this program in place of the file. */
  replace(standIn: StandIn): void;
}
