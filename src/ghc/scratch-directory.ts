import { writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { remember } from '../collections';
import { digest, isFile } from '../system/files';
import { type Copy, CopyFile, NO_INTERFACE_FLAGS, type StandIn } from './copy';
import { haskellString, warningFlags } from './flags';
import type { Launch } from './launch';
import type { CopyFlags } from './libraries';
import { parseSearchPath } from './messages/paths';
import type { Run } from './repl';
import { SearchPath } from './search-path';

interface LoadFiles {
  /** One for each copy. */
  files: CopyFile[];
  /** The arguments of `:load`. */
  targets: string;
  /** While this is unchanged, `:reload` is enough, which keeps the imports loaded. */
  key: string;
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

/** A script of the user's may add folders of its own, which only the running GHCi can list. */
function mayBeWrapper({ command: [program = ''], recordFile }: Launch): boolean {
  return recordFile === undefined && !/^ghci?(-[\d.]+)?(\.exe)?$/.test(program);
}

function shadowFolderIn(tempFolder: string): string {
  return join(tempFolder, 'shadow');
}

/**
 * Writes copies and stand-ins into GHCi's temporary folder. A module that others may import goes in the
 * shadow folder, which is first on the search path and so hides the user's file. Such a module is never a
 * target of `:load`, because from GHC 9.14 targets are in a unit that other modules cannot see.
 */
export class ScratchDirectory {
  copyFlags: CopyFlags = () => [];
  private readonly shadowFolder: string;
  private readonly files = new Map<string, CopyFile>();
  private shadows: CopyFile[] = [];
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

  async set(copies: Copy[], standIns: StandIn[]): Promise<LoadFiles> {
    const mayBeImported = copies.length > 1 || copies.some(({ path }) => isFile(`${path}-boot`));
    const search = await this.searchPath();
    const isShadow = ({ summary: { name }, path }: Copy): boolean =>
      mayBeImported && name !== 'Main' && search.finds(name, path);

    const imported = new Set(copies.filter(isShadow));
    const placed = copies.map((copy) => ({
      copy,
      file: this.fileFor(copy.path, imported.has(copy) && copy.summary.name),
    }));
    const paths = new Set(copies.map(({ path }) => path));
    const others = standIns.flatMap(({ path, program }) => {
      const name = paths.has(path) ? undefined : search.moduleAt(path);
      return name === undefined ? [] : { path, program, file: this.fileFor(path, name) };
    });
    const shadows = [...placed.filter(({ copy }) => imported.has(copy)), ...others].map(({ file }) => file);
    for (const file of this.shadows) if (!shadows.includes(file)) file.remove();
    this.shadows = shadows;

    const warnings = warningFlags(this.launch.flags);
    for (const { copy, file } of placed) {
      file.writeCopy({ ...copy, warnings: [...this.copyFlags(copy.path), ...warnings, ...copy.warnings] });
    }
    for (const { path, program, file } of others) file.writeStandIn(program, this.copyFlags(path));

    const own = placed.filter(({ copy }) => !imported.has(copy)).map(({ file }) => file.file);
    const names = [...imported].map(({ summary }) => summary.name);
    const targets = [...own, ...(names.length > 0 ? [this.writeImporter(names)] : [])]
      .map(haskellString)
      .join(' ');
    return {
      files: placed.map(({ file }) => file),
      targets,
      key: JSON.stringify([targets, shadows.map(({ file }) => file)]),
    };
  }

  /** Given a module name, the file goes in the shadow folder, where an import of that name finds it. */
  private fileFor(path: string, module: string | false): CopyFile {
    const stem = module ? join(this.shadowFolder, ...module.split('.')) : join(this.tempFolder, digest(path));
    return remember(this.files, `${stem}\0${path}`, () => new CopyFile(`${stem}.hs`, path));
  }

  /** Writes a module that only imports the given ones, so that they are loaded without being targets. */
  private writeImporter(modules: string[]): string {
    const file = join(this.tempFolder, `importer-${digest(modules)}.hs`);
    const imports = modules.map((name) => `import ${name} ()\n`).join('');
    writeFileSync(
      file,
      `{-# OPTIONS_GHC -XNoImplicitPrelude ${NO_INTERFACE_FLAGS} #-}\nmodule AddsigImporter where\n${imports}`,
    );
    return file;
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
