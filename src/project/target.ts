/** A library, executable, test suite or benchmark, as far as its description can be read without a build tool. */
export interface Target {
  package: string;
  kind: 'lib' | 'flib' | 'exe' | 'test' | 'bench';
  name: string;
  /** Absolute. */
  sourceFolders: string[];
  /** Undefined where the modules are whatever the folders hold. */
  modules?: string[];
  mainFiles: string[];
  /** The names of packages and internal libraries. */
  dependencies: string[];
  /** The language, extensions and CPP options that hold in every configuration. */
  flags: string[];
}
