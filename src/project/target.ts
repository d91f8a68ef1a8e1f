import { keepOptions } from '../ghc/arguments';

/** A library, executable, test suite or benchmark, as far as its description can be read without a build tool. */
export interface Target {
  package: string;
  kind: 'lib' | 'flib' | 'exe' | 'test' | 'bench';
  name: string;
  /** These paths are absolute. */
  sourceFolders: string[];
  /** Either list is undefined if hpack infers it from the files in the source folders. */
  exposedModules: string[] | undefined;
  otherModules: string[] | undefined;
  mainFiles: string[];
  /** Whether it has a `buildable` field, in any configuration. */
  mayBeUnbuildable: boolean;
  /** The names of packages and internal libraries. */
  dependencies: string[];
  /** The language, extensions and CPP options that hold in every configuration. */
  flags: string[];
}

/** What we could read of a cabal file or a package.yaml. */
export interface Description {
  /** The file itself, then those that it includes. */
  files: string[];
  targets: Target[];
  /** False if some part could not be read. */
  isComplete: boolean;
}

/** The `ghc-options` that change what a module's text means: extensions and CPP macros. */
export function languageOptions(options: string[]): string[] {
  return keepOptions(options, (flag) => /^-([XDU]|cpp$)/.test(flag));
}

export function listedModules({ exposedModules = [], otherModules = [] }: Target): string[] {
  return [...exposedModules, ...otherModules];
}

export function listsAllModules({ exposedModules, otherModules }: Target): boolean {
  return exposedModules !== undefined && otherModules !== undefined;
}
