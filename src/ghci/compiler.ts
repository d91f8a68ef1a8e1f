import type { Copy } from './copy';
import type { Diagnostic } from '../messages/diagnostics';
import type { Entity } from '../messages/info';

export interface Load {
  /** Whether GHC got as far as the copy. */
  reached: boolean;
  diagnostics: Diagnostic[];
  /** Errors in other files, or in none. */
  elsewhere: Diagnostic[];
  /** Output that was no diagnostic. */
  stray: string[];
}

export interface ImportableModules {
  /** The project's own modules that this one already depends on. */
  home: string[];
  packages: string[];
}

/** The questions that annotating asks of GHC. */
export interface Compiler {
  /** The language edition and extensions that the project sets. */
  readonly language: string[];
  typecheck(copy: Copy): Promise<Load>;
  /** What a module exports under a name. */
  lookUp(module: string, name: string): Promise<Entity[]>;
  /** The file of one of the project's modules that has been loaded. */
  sourceOf(module: string): Promise<string | undefined>;
  importableModules(): Promise<ImportableModules>;
}
