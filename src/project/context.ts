import { type Component, UNKNOWN_PROGRAM } from '../ghci/launch';
import type { Options } from '../options';
import { findProgram } from '../system/child';
import { ancestors, isFolder, stampOf } from '../system/files';
import { plainFlags } from './arguments';

/** The file whose component is wanted. */
export interface Context {
  /** Absolute. The file need not exist. */
  path: string;
  moduleName: string;
  /** As the editor has it. A script's header says how it is built. */
  text?: string;
  options: Options;
  /** Stops the program of a bios cradle. */
  signal?: AbortSignal;
  /** Takes each line that such a program prints. */
  progress(line: string): void;
}

/** A component whose flags are known without asking a build tool. */
export function directComponent(
  { options }: Context,
  description: string,
  folder: string,
  ownFlags: string[],
  defaultCommand = ['ghci'],
): Component {
  const command = options.ghci_command.length > 0 ? options.ghci_command : defaultCommand;
  const cwd = ancestors(folder).find(isFolder) ?? folder;
  const launch = { command, flags: [...plainFlags(ownFlags), ...options.ghci_flags], cwd, env: {} };
  return {
    key: JSON.stringify(launch),
    description,
    stamp: stampOf([findProgram(command[0] ?? '') ?? '']),
    dependencies: [],
    program: UNKNOWN_PROGRAM,
    knownLaunch: launch,
    launch: () => Promise.resolve(launch),
  };
}
