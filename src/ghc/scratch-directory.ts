import { join, relative, resolve } from 'node:path';
import { remember } from '../collections';
import { isFile, withCapitalDrive } from '../system/files';
import { type Copy, CopyFile, type StandIn } from './copy';
import { haskellString, warningFlags } from './flags';
import type { Launch } from './launch';
import type { CopyFlags } from './libraries';
import type { Diagnostic } from './messages/diagnostics';
import { parseSearchPath } from './messages/paths';
import { hasCustomPreprocessor } from './preprocessing';
import type { Run } from './repl';
import { ScratchFile } from './scratch-file';
import { SearchPath } from './search-path';

/** The contents of one load. */
interface LoadContents {
  copies: Copy[];
  standIns: StandIn[];
  /** The modules of earlier loads that stay loaded, although the copies do not import them. */
  kept: string[];
  /** The number of the request. A copy is compiled at least once in each, since a file that it reads may have changed. */
  request: number;
}

export interface LoadFiles {
  /** The file of each copy, in the order of the copies. */
  files: CopyFile[];
  /** The arguments of `:load`. */
  targets: string;
  /** Pairs each temporary file with the user's file that it stands for. */
  layout: string[][];
}

const TARGET_MODULE = 'AddsigTarget';

/** Whether a module is one of addsig's own, which only import others. */
export function isTargetModule(name: string): boolean {
  return name.startsWith(TARGET_MODULE);
}

/**
 * The flags that put the shadow folder ahead of the project's. They go on the command line, because from GHC 9.14
 * `:set` also changes the prompt's unit, which then looks for the project's modules in itself.
 */
export function searchFlags(launch: Launch, tempFolder: string): string[] {
  if (mayBeWrapper(launch)) return [];
  // GHC splits the flag at each colon, and the folders above the project may have one in their names.
  const folders = SearchPath.of(launch).folders.map((folder) => relative(launch.cwd, folder) || '.');
  return ['-i', ...[shadowFolderIn(tempFolder), ...folders].map((folder) => `-i${folder}`)];
}

/** Whether the command may be the user's own script. That may add folders, which only the running GHCi can list. */
function mayBeWrapper({ command: [program = ''], recordFile }: Launch): boolean {
  return recordFile === undefined && !/^ghci?(-[\d.]+)?(\.exe)?$/.test(program);
}

function shadowFolderIn(tempFolder: string): string {
  return join(tempFolder, 'shadow');
}

/**
 * Writes copies and stand-ins into GHCi's temporary folder. A module that others may import goes in the shadow folder,
 * which is first on the search path and so hides the user's file. Such a module is never a target of `:load`, because
 * from GHC 9.14 targets are in a unit that other modules cannot see.
 *
 * The targets are numbered files. The first imports the shadows and the kept modules. The others hold the copies that
 * nothing imports, or are empty.
 */
export class ScratchDirectory {
  copyFlags: CopyFlags = () => [];
  private readonly shadowFolder: string;
  private readonly scratchFiles = new Map<string, ScratchFile>();
  private readonly copyFiles = new Map<string, CopyFile>();
  private shadows = new Set<CopyFile>();
  private targetCount = 2;
  private path: Promise<SearchPath> | undefined;

  constructor(
    private readonly tempFolder: string,
    private readonly launch: Launch,
    private readonly run: Run,
  ) {
    this.shadowFolder = shadowFolderIn(tempFolder);
  }

  /** The project's search path. Behind a wrapper, the first call also puts the shadow folder ahead of it in GHCi. */
  searchPath(): Promise<SearchPath> {
    return (this.path ??= mayBeWrapper(this.launch)
      ? this.putShadowsFirst()
      : Promise.resolve(SearchPath.of(this.launch)));
  }

  async set({ copies, standIns, kept, request }: LoadContents): Promise<LoadFiles> {
    const mayBeImported = copies.length > 1 || copies.some(({ path }) => isFile(`${path}-boot`));
    const search = await this.searchPath();
    const isShadow = ({ summary: { name }, path }: Copy): boolean =>
      mayBeImported && name !== 'Main' && search.finds(name, path);
    const shadowed = new Set(copies.filter(isShadow));

    let used = 1;
    const placed = copies.map((copy) => {
      const file = shadowed.has(copy) ? this.shadowOf(copy.summary.name) : this.target(used++);
      return { copy, file: this.copyFile(file, copy.path) };
    });
    const paths = new Set(copies.map(({ path }) => path));
    const others = standIns.flatMap(({ path, program }) => {
      const name = paths.has(path) ? undefined : search.moduleAt(path);
      return name === undefined ? [] : { path, program, file: this.copyFile(this.shadowOf(name), path) };
    });
    const shadows = new Set(
      [...placed.filter(({ copy }) => shadowed.has(copy)), ...others].map(({ file }) => file),
    );
    for (const file of this.shadows) if (!shadows.has(file)) file.remove();
    this.shadows = shadows;

    this.targetCount = Math.max(this.targetCount, used);
    const targets = Array.from({ length: this.targetCount }, (_, index) => this.target(index));
    writeImporter(this.target(0), 0, [...[...shadowed].map(({ summary }) => summary.name), ...kept]);
    for (let index = used; index < this.targetCount; index++) writeImporter(this.target(index), index, []);
    const warnings = warningFlags(this.launch.flags);
    for (const { copy, file } of placed) {
      file.writeCopy(
        { ...copy, warnings: [...this.copyFlags(copy.path), ...warnings, ...copy.warnings] },
        { request, isPreprocessed: hasCustomPreprocessor(copy.summary, this.launch) },
      );
    }
    for (const { path, program, file } of others) file.writeStandIn(program, this.copyFlags(path));
    return {
      files: placed.map(({ file }) => file),
      targets: targets.map(({ path }) => haskellString(path)).join(' '),
      layout: [...placed, ...others].map(({ file }) => [file.file, file.path]).sort(),
    };
  }

  /** Whether a message is about the target that only imports other modules. */
  owns({ place }: Diagnostic): boolean {
    return place?.file.endsWith(withCapitalDrive(this.target(0).path)) ?? false;
  }

  private target(index: number): ScratchFile {
    return this.scratchFile(join(this.tempFolder, `target-${index}.hs`));
  }

  private shadowOf(module: string): ScratchFile {
    return this.scratchFile(`${join(this.shadowFolder, ...module.split('.'))}.hs`);
  }

  private scratchFile(path: string): ScratchFile {
    return remember(this.scratchFiles, path, () => new ScratchFile(path));
  }

  private copyFile(file: ScratchFile, path: string): CopyFile {
    const boot = this.scratchFile(`${file.path}-boot`);
    return remember(this.copyFiles, `${file.path}\0${path}`, () => new CopyFile(file, boot, path));
  }

  private async putShadowsFirst(): Promise<SearchPath> {
    const shown = parseSearchPath((await this.run(':show paths')).out);
    // With several units, GHCi shows the search path of the prompt's unit, which is empty.
    const search =
      shown.length > 0
        ? new SearchPath(shown.map((folder) => resolve(this.launch.cwd, folder)))
        : SearchPath.of(this.launch);
    const folders = [this.shadowFolder, ...(shown.length > 0 ? shown : search.folders)];
    await this.run(`:set -i ${folders.map((folder) => haskellString(`-i${folder}`)).join(' ')}`);
    return search;
  }
}

/** Writes a module that only imports the given ones, so that they are loaded without being targets. */
function writeImporter(target: ScratchFile, index: number, imports: string[]): void {
  const lines = imports.toSorted().map((name) => `import ${name} ()`);
  target.write(['-XNoImplicitPrelude'], [`module ${TARGET_MODULE}${index} where`, ...lines].join('\n'));
}
