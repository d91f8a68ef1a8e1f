import { join, resolve } from 'node:path';
import { groupBy } from '../collections';
import { digest } from '../system/files';
import type { Load } from './compiler';
import type { Copy, CopyFile, StandIn } from './copy';
import { DummyObjects } from './dummy-objects';
import { haskellString } from './flags';
import type { Ghci } from './ghci';
import { KeptModules } from './kept-modules';
import { LinkedCode } from './linked-code';
import { type LoadInputs, mayReadAnyFile } from './load-inputs';
import { type LoadedModules, listLoadedModules } from './loaded-modules';
import { type Diagnostic, parseDiagnostics } from './messages/diagnostics';
import { parseLinkedModules } from './messages/info';
import type { Compilation } from './messages/progress';
import { progressReporter } from './progress';
import { isTargetModule, type LoadFiles } from './scratch-directory';
import { WatchedFiles } from './watched-files';

/**
 * Has GHCi typecheck copies, and compile as little else as it can. `:load` forgets all that is loaded, so the targets
 * are a fixed set of files whose contents change, and the usual command is `:reload`.
 */
export class Loader {
  private readonly linked: LinkedCode;
  private readonly watched = new WatchedFiles();
  private readonly kept = new KeptModules();
  /** The modules that GHC compiled in the latest load. */
  private readonly compiled = new Set<string>();
  private dummies: DummyObjects | undefined;
  /** Describes the targets of the latest load. A load with another key needs `:load`. */
  private key = '';
  /** The modules that the latest load kept, although its copies do not import them. */
  private spare = new Set<string>();
  private listing: Promise<LoadedModules> | undefined;
  private hasObjectCode = false;

  constructor(private readonly ghci: Ghci) {
    this.linked = new LinkedCode(ghci);
  }

  /** Makes the next load start from the files on disk. */
  reset(): void {
    this.key = '';
  }

  /** Lists the modules of the latest load. */
  loadedModules(): Promise<LoadedModules> {
    return (this.listing ??= listLoadedModules(this.ghci.run, this.ghci.launch, this.spare));
  }

  /** Whether this load needs a new GHCi, because splices would run an old version of one of its imports. */
  hasOutdatedCode(copies: Copy[], standIns: StandIn[], { imported }: LoadInputs): boolean {
    return this.linked.isOutdated(imported, [...copies, ...standIns]);
  }

  async load(copies: Copy[], standIns: StandIn[], inputs: LoadInputs): Promise<Load[]> {
    if (inputs.hasOwnPlugin) await this.generateObjectCode();
    const kept = this.ghci.prefersByteCode ? await this.modulesToKeep(copies, inputs) : [];
    this.spare = new Set(kept);
    if (this.ghci.prefersByteCode && !this.hasObjectCode) await this.addDummies(copies, inputs);
    const written = await this.ghci.directory.set({
      copies,
      standIns,
      kept,
      request: this.ghci.request.number,
    });

    this.compiled.clear();
    let output = await this.compile(this.commandFor(written, inputs), copies);
    // Each attempt is read, because the next will not repeat the messages about the copies that compiled.
    let loads = await this.read(output, written.files);
    while (this.dummies?.removeLinked(output)) {
      output = await this.compile(':reload', copies);
      loads = await this.read(output, written.files);
    }
    await this.noteSplices(copies, standIns, inputs);
    if (this.spare.size === 0 || !hasForeignError(loads, copies, inputs)) return loads;
    // A module that was only kept may be to blame, as when its boot file has gone.
    this.kept.clear();
    return this.load(copies, standIns, inputs);
  }

  /** Chooses `:reload`, unless something has changed that it would overlook. */
  private commandFor({ targets, layout }: LoadFiles, inputs: LoadInputs): string {
    const { imported, headers, dependentFiles } = inputs;
    const [key, watched] = this.ghci.prefersByteCode
      ? [targets, headers]
      : [digest([targets, layout, imported.map(({ path }) => path).sort()]), [...headers, ...dependentFiles]];
    const isReloadEnough = !this.watched.haveChanged(watched) && key === this.key;
    this.key = key;
    return isReloadEnough ? ':reload' : `:load ${targets}`;
  }

  private async modulesToKeep(copies: Copy[], inputs: LoadInputs): Promise<string[]> {
    const copied = new Set(copies.map(({ summary }) => summary.name));
    const spare = this.kept.besides(copied, inputs, this.ghci.request.number);
    if (spare.length === 0) return [];
    // A module may have failed to compile, or be imported only in a CPP branch that is not taken.
    const { all } = await this.loadedModules();
    return spare.filter((name) => all.has(name));
  }

  private async addDummies(copies: Copy[], { imported, hasSplices }: LoadInputs): Promise<void> {
    if (!this.dummies) {
      this.dummies = new DummyObjects(this.ghci.repl.tempFolder);
      await this.ghci.run(`:set -odir ${haskellString(this.dummies.folder)}`);
    }
    const { launch, language } = this.ghci;
    if (hasSplices || copies.some(({ summary }) => mayReadAnyFile(summary, launch, language))) {
      this.dummies.add(imported.map(({ name }) => name));
    }
  }

  /** Runs `:load` or `:reload`, and returns GHC's messages. */
  private async compile(command: string, copies: Copy[]): Promise<string> {
    const report = progressReporter(copies, this.ghci.request.progress);
    const onCompilation = (compilation: Compilation): void => {
      this.compiled.add(compilation.module);
      if (!isTargetModule(compilation.module)) report(compilation);
    };
    this.listing = undefined;
    return (await this.ghci.repl.run([command], { seconds: this.ghci.request.seconds, onCompilation })).err;
  }

  /** Records which modules the latest load's splices have run. */
  private async noteSplices(copies: Copy[], standIns: StandIn[], inputs: LoadInputs): Promise<void> {
    const { launch, language, interfaces, prefersByteCode, run } = this.ghci;
    const { imported, graph, hasOwnPlugin } = inputs;
    const spliced = [...copies.map(({ summary }) => summary), ...imported].filter(
      (module) => this.compiled.has(module.name) && mayReadAnyFile(module, launch, language),
    );
    if (imported.length === 0 || (spliced.length === 0 && !hasOwnPlugin)) return;
    const programs = [...copies, ...standIns];
    // A module whose splices may have run a copy or a stand-in leaves the cache. Before 9.6, GHC would take it for
    // current when the user's own file is loaded again, because that file is older.
    const replaced = new Set(programs.map(({ path }) => path));
    for (const module of prefersByteCode ? [] : spliced) {
      if ([...graph.dependenciesOf(module)].some(({ path }) => replaced.has(path))) {
        interfaces.drop(module.name);
      }
    }
    this.linked.note(parseLinkedModules((await run(':show linker')).out), imported, programs);
  }

  private async read(output: string, files: CopyFile[]): Promise<Load[]> {
    const { diagnostics, stray } = parseDiagnostics(output);
    const byFile = [...groupBy(diagnostics, ({ place }) => place?.file).values()];
    const errors = diagnostics.filter((one) => one.severity === 'error' && !this.ghci.directory.owns(one));
    const loads: Load[] = [];
    for (const file of files) {
      const own = byFile.filter(([first]) => first && file.owns(first)).flat();
      // GHC does not repeat its messages about a module that is up to date.
      const earlier = own.length === 0 ? file.earlierResult : undefined;
      const isUpToDate = earlier && (await this.loadedModules()).all.has(file.module);
      loads.push({
        ...(isUpToDate ? earlier : file.read(own)),
        elsewhere: errors.filter((error) => !file.owns(error)).map((error) => this.withFullPath(error)),
        stray,
      });
    }
    return loads;
  }

  /**
   * A plugin that is a module of the project needs object code, which -fno-code does not produce. The objects go in the
   * temporary folder, so that those of copies stay out of the cache.
   */
  private async generateObjectCode(): Promise<void> {
    if (this.hasObjectCode) return;
    this.hasObjectCode = true;
    this.dummies = this.listing = undefined;
    this.reset();
    const folder = haskellString(join(this.ghci.repl.tempFolder, 'objects'));
    await this.ghci.run(':load', `:set -fobject-code -outputdir ${folder}`);
  }

  private withFullPath(diagnostic: Diagnostic): Diagnostic {
    const { place } = diagnostic;
    return place
      ? { ...diagnostic, place: { ...place, file: resolve(this.ghci.launch.cwd, place.file) } }
      : diagnostic;
  }
}

/** Whether GHC failed on something other than the copies and the modules that they import. */
function hasForeignError(loads: Load[], copies: Copy[], { imported }: LoadInputs): boolean {
  const paths = new Set([...copies, ...imported].map(({ path }) => path));
  return loads.some(({ reached, elsewhere }) =>
    elsewhere.length === 0 ? !reached : elsewhere.some(({ place }) => !place || !paths.has(place.file)),
  );
}
