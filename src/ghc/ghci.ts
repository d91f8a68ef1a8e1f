import { InterfaceCache } from './interfaces';
import type { Launch, Progress } from './launch';
import { enableLibraryFlags } from './libraries';
import { Repl, type Run } from './repl';
import { ScratchDirectory, searchFlags } from './scratch-directory';
import { SessionFiles } from './session-files';
import { ghciCommand, prefersByteCode, setUp } from './startup';

/** The request that a GHCi is serving. */
export interface CurrentRequest {
  /** Counts the requests of a session. */
  number: number;
  /** The seconds that GHCi may spend on one module. */
  seconds: number;
  progress?: Progress;
}

/** One GHCi process, with its temporary files and its cache. */
export class Ghci {
  /** The language edition and extensions that the project sets. */
  language: string[] = [];
  /**
   * Whether GHCi runs splices on byte code, as it does from 9.6. Earlier versions cache object code, so `:load` costs
   * them little, and their `:reload` overlooks a change of dependent files or of the file that an import finds.
   */
  prefersByteCode = false;
  interfaces!: InterfaceCache;
  files!: SessionFiles;
  readonly repl: Repl;
  readonly directory: ScratchDirectory;

  readonly run: Run = (...commands) => this.repl.run(commands, { seconds: this.request.seconds });

  constructor(
    readonly launch: Launch,
    public request: CurrentRequest,
  ) {
    this.repl = new Repl((tempFolder) => {
      this.files = new SessionFiles(launch, tempFolder);
      this.interfaces = new InterfaceCache(launch, tempFolder);
      return ghciCommand(launch, this.interfaces.folder, searchFlags(launch, tempFolder));
    });
    this.directory = new ScratchDirectory(this.repl.tempFolder, launch, this.run);
  }

  async start(): Promise<void> {
    [this.language, this.prefersByteCode] = await Promise.all([
      setUp(this.run, this.launch),
      prefersByteCode(this.run),
    ]);
    this.directory.copyFlags = await enableLibraryFlags(this.run, this.launch, this.language);
  }
}
