/** How to start GHCi for one component. */
export interface Launch {
  command: string[];
  flags: string[];
  cwd: string;
  env: Record<string, string>;
  libraries?: SourceLibraries;
  /** Where the cache keeps it. If that file has gone, so have the build products that the flags name. */
  recordFile?: string;
  /** Set where it is not what the component's description says. */
  note?: string;
}

/** The project's libraries, where no build tool builds them and GHCi loads their source. */
export interface SourceLibraries {
  /** Their extensions, macros and include folders. */
  flags: string[];
  folders: string[];
  /** The source folders of the component that uses them. */
  ownFolders: string[];
}

/** Takes each line that a build tool prints, and our own. A lasting one should still be seen when the work is done. */
export type Progress = (line: string, isLasting?: boolean) => void;

/** The terms on which a build tool is asked for a launch. */
export interface LaunchRequest {
  /** Whether to ignore what an earlier run found out. */
  afresh: boolean;
  signal: AbortSignal;
  progress: Progress;
}

/** Where the users of a component's modules can be. */
export interface ComponentSources {
  /** Whether code outside `sourceFolders` may import the module. True wherever that is not known. */
  exposes(module: string): boolean;
  /** Absolute. None where they are not known. */
  sourceFolders: string[];
  /** Absolute. Those that the package's description names. */
  mainFiles: string[];
  /** Whether it is just the files under a source root, of which nothing says if they are a library. */
  isBare: boolean;
}

export const UNKNOWN_SOURCES: ComponentSources = {
  exposes: () => true,
  sourceFolders: [],
  mainFiles: [],
  isBare: false,
};

/** A set of files that one GHCi can typecheck. */
export interface Component {
  key: string;
  /** How the files are built, and on what evidence. */
  description: string;
  /** Changes when the flags may have. */
  stamp: string;
  /** The keys of the project's libraries that it is built against. */
  dependencies: string[];
  sources: ComponentSources;
  /** Set where no build tool has to be asked. */
  knownLaunch?: Launch;
  launch(launchRequest: LaunchRequest): Promise<Launch>;
}
