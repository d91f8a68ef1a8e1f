import { join, resolve } from 'node:path';
import { groupBy } from '../collections';
import type { Load } from './compiler';
import type { Copy, StandIn } from './copy';
import { haskellString } from './flags';
import type { Launch, Progress } from './launch';
import type { LoadInputs } from './load-inputs';
import { type Diagnostic, parseDiagnostics } from './messages/diagnostics';
import { hasCustomPreprocessor } from './preprocessing';
import { progressReporter } from './progress';
import type { Repl, Run } from './repl';
import type { ScratchDirectory } from './scratch-directory';

/** The request that a load is for. */
export interface LoadRequest {
  /** Counts the requests of a session. */
  number: number;
  /** The seconds that GHCi may spend on one module. */
  seconds: number;
  progress?: Progress;
}

/** Has GHCi typecheck copies, and reads its messages about them. */
export class Loader {
  private request: LoadRequest = { number: 0, seconds: 0 };
  private loadKey = '';
  private objectCode: Promise<unknown> | undefined;

  constructor(
    private readonly repl: Repl,
    private readonly launch: Launch,
    private readonly directory: ScratchDirectory,
    private readonly onFullLoad: () => void,
  ) {}

  /** Makes the next load start from the files on disk. */
  reset(): void {
    this.loadKey = '';
  }

  async load(copies: Copy[], standIns: StandIn[], inputs: LoadInputs, request: LoadRequest): Promise<Load[]> {
    this.request = request;
    if (inputs.hasOwnPlugin) await (this.objectCode ??= this.generateObjectCode());
    const loadFiles = await this.directory.set(copies, standIns);
    const { files, targets } = loadFiles;
    const key = `${loadFiles.key} ${inputs.layout}`;
    const command = key === this.loadKey ? ':reload' : `:load ${targets}`;
    if (key !== this.loadKey) this.onFullLoad();
    this.loadKey = key;

    const onCompilation = progressReporter(copies, this.request.progress);
    const { err } = await this.repl.run([command], { seconds: this.request.seconds, onCompilation });
    const { diagnostics, stray } = parseDiagnostics(err);
    const byFile = [...groupBy(diagnostics, ({ place }) => place?.file).values()];
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    return files.map((file, index) => {
      const own = byFile.filter(([first]) => first && file.owns(first)).flat();
      return {
        ...file.read(own, hasCustomPreprocessor((copies[index] as Copy).summary, this.launch)),
        elsewhere: errors.filter((error) => !file.owns(error)).map((error) => this.withFullPath(error)),
        stray,
      };
    });
  }

  /**
   * A plugin that is a module of the project needs object code, which -fno-code does not produce. The objects
   * go in the temporary folder, so that those of copies stay out of the cache.
   */
  private generateObjectCode(): Promise<unknown> {
    return this.run(
      ':load',
      `:set -fobject-code -outputdir ${haskellString(join(this.repl.tempFolder, 'objects'))}`,
    );
  }

  private withFullPath(diagnostic: Diagnostic): Diagnostic {
    const { place } = diagnostic;
    return place
      ? { ...diagnostic, place: { ...place, file: resolve(this.launch.cwd, place.file) } }
      : diagnostic;
  }

  private readonly run: Run = (...commands) => this.repl.run(commands, { seconds: this.request.seconds });
}
