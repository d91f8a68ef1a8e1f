/** How to start GHCi for one component. */
export interface Launch {
  command: string[];
  flags: string[];
  cwd: string;
  env: Record<string, string>;
  libraries?: SourceLibraries;
  /** The names of packages to expose besides those in the flags, as far as they are installed. */
  morePackages?: string[];
  /** The cache file that stores this launch. If it is gone, so are the build products that the flags name. */
  recordFile?: string;
  /** Replaces the component's description when the build tool refused the target and plain GHCi is used. */
  note?: string;
}

/** The project's libraries, when no build tool builds them and GHCi loads them from source. */
export interface SourceLibraries {
  /** Their extensions, macros and include folders. */
  flags: string[];
  folders: string[];
  /** The source folders of the component that uses them. */
  ownFolders: string[];
}

/**
 * Receives progress lines, ours and the build tool's. A lasting line should stay visible after the work is
 * done.
 */
export type Progress = (line: string, isLasting?: boolean) => void;

export interface LaunchRequest {
  /** Whether to ask the build tool again even if its answer is cached. */
  afresh: boolean;
  /** Whether a component that is not buildable fails with `UnbuildableError`, instead of getting a plain GHCi. */
  skipsUnbuildable?: boolean;
  signal: AbortSignal;
  progress: Progress;
}

/** Where to look for code that uses a component's modules. */
export interface ComponentSources {
  /** Whether code outside `sourceFolders` may import the module. True wherever that is not known. */
  exposes(module: string): boolean;
  /** Absolute paths. Empty if they are not known. */
  sourceFolders: string[];
  /** The project's components that depend on this one, directly or not, each after those that it depends on. */
  dependents(): Dependent[];
  /** The absolute paths of the `main-is` files. */
  mainFiles: string[];
  /** Whether these are loose files outside any package, which may be a library or separate programs. */
  isBare: boolean;
}

/** A component that depends on one of the project's libraries. */
export interface Dependent {
  sourceFolders: string[];
  holds(module: { path: string; name: string }): boolean;
  /** Given the library's launch, returns one for this component that loads the library from source. */
  launchFrom(library: Launch): Launch;
}

export const UNKNOWN_SOURCES: ComponentSources = {
  exposes: () => true,
  sourceFolders: [],
  dependents: () => [],
  mainFiles: [],
  isBare: false,
};

/** One of the project's libraries, which the build tool builds from these source files. */
export interface BuiltLibrary {
  name: string;
  files: string[];
}

/** A set of files that one GHCi can typecheck. */
export interface Component {
  key: string;
  /** Tells the user how the files are built, and how addsig detected that. */
  description: string;
  /** Changes whenever the flags may have changed. */
  stamp: string;
  /** The keys of the project's libraries that it is built against. */
  dependencies: string[];
  /** The names and files of those libraries, if a build tool builds them. */
  builtLibraries?: BuiltLibrary[];
  sources: ComponentSources;
  /** Set if the launch is known without asking a build tool. */
  knownLaunch?: Launch;
  launch(launchRequest: LaunchRequest): Promise<Launch>;
}
