import { basename } from 'node:path';
import type { Command } from '../system/child';
import type { Target } from './target';

export type Tool = 'cabal' | 'stack';

/** The reason among a project's `refusals` for a target with `buildable: False`. */
export const NOT_BUILDABLE = 'it is not buildable';

/** A cabal or stack project. This interface holds all that differs between the two tools. */
export interface Project {
  tool: Tool;
  root: string;
  /** The files, present or not, that configure it. The main one comes first. */
  configuration: string[];
  packageFolders: string[];
  targetName(target: Target): string;
  /** The command that opens a target or a file in GHCi, and keeps all build products inside `folder`. */
  replCommand(repl: string[], target: string, ghciFlags: string[], folder: string): Command;
  /**
   * Patterns for the tool's messages that it does not build a target, each with a short reason for the user.
   */
  refusals: [RegExp, string][];
  /** Corrects the flags that the tool gave for a target of a package. */
  adjustFlags(flags: string[], folder: string, packageName?: string): string[];
}

/** The tool that `ghci_command` names, if it is `cabal repl` or `stack ghci`. */
export function replToolIn([program = '', ...args]: string[]): Tool | undefined {
  const name = basename(program, '.exe');
  const opensRepl = args.some((arg) => /^((v2-|new-)?repl|ghci)$/.test(arg)) && !args.includes('exec');
  return opensRepl && (name === 'cabal' || name === 'stack') ? name : undefined;
}

/**
 * Splits arguments into the values of one option, given as `--name value` or `--name=value`, and the rest.
 */
export function takeOption(args: string[], name: string): { values: string[]; rest: string[] } {
  const isPart = (arg: string, index: number): boolean =>
    arg === name || arg.startsWith(`${name}=`) || args[index - 1] === name;
  return {
    values: args.filter(isPart).flatMap((arg) => (arg === name ? [] : arg.replace(`${name}=`, ''))),
    rest: args.filter((arg, index) => !isPart(arg, index)),
  };
}
