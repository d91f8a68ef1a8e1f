import type { Command } from '../system/child';

/**
 * How cabal or stack builds a script. The tool is given a placeholder file in the cache, since the script may
 * be unsaved.
 */
export interface Script {
  /** The flags that approximate the header when plain GHCi is used instead of the tool. */
  plainFlags: string[];
  /** What the tool's answer depends on, apart from the header. */
  inputs: { files: string[]; text?: string };
  /** Writes the placeholder into `folder`, and returns the command that starts GHCi for it. */
  command(repl: string[], ghciFlags: string[], folder: string): Command;
  adjustFlags(flags: string[], folder: string): string[];
}
