import type { Options } from '../options';

/** The file whose component is wanted. */
export interface Context {
  /** Absolute. The file need not exist. */
  path: string;
  moduleName: string;
  /** As the editor has it. A script's header says how it is built. */
  text: string;
  options: Options;
  /** Stops the program of a bios cradle. */
  signal?: AbortSignal;
  /** Takes each line that such a program prints. */
  progress(line: string): void;
}
