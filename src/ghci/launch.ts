/** How to start GHCi for one component. */
export interface Launch {
  command: string[];
  flags: string[];
  cwd: string;
  env: Record<string, string>;
}

/** A set of files that one GHCi can typecheck. */
export interface Component {
  key: string;
  /** How the files are built, and on what evidence. */
  description: string;
  /** Changes when the flags may have. */
  stamp: string;
  /** The keys of the project's libraries that it is built against. */
  dependencies: string[];
  /** Set where no build tool has to be asked. */
  knownLaunch?: Launch;
  /** With `afresh`, ignores what an earlier run found out. */
  launch(afresh: boolean, signal: AbortSignal): Promise<Launch>;
}
