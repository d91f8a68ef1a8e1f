import type { Options } from '../options';

/** The file whose component is wanted. */
export interface Context {
  /** The path is absolute. The file need not exist. */
  path: string;
  moduleName: string;
  /** The current text, which may be unsaved. A script's header in it says how the script is built. */
  text: string;
  options: Options;
  /** Stops the program of a bios cradle. */
  signal?: AbortSignal;
  /** Receives each line that the program of a bios cradle prints. */
  progress(line: string): void;
}
