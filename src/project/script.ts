import type { Command } from '../system/child';

/** A script as its tool builds it. The tool gets a stand-in in the cache, since the file may be unsaved. */
export interface Script {
  /** What the header says, as far as plain GHCi can follow it. */
  plainFlags: string[];
  /** What the tool's answer depends on, apart from the header. */
  inputs: { files: string[]; text?: string };
  /** Writes the stand-in into `folder`, and gives the command that starts GHCi for it. */
  command(repl: string[], ghciFlags: string[], folder: string): Command;
  adjustFlags(flags: string[], folder: string): string[];
}
