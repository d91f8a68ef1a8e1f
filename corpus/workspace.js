import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { execa } from 'execa';

const GHC_FLAGS = [
  ...['-fno-code', '-fwrite-interface', '-v0', '-fno-diagnostics-show-caret', '-dppr-cols=1000000'],
  ...['-w', '-Wwarn', '-Wmissing-signatures', '-Wmissing-pattern-synonym-signatures'],
];
const MISSING =
  /^(?<file>.+?):\d+:\d+: warning:.*?(?:Top-level binding|Pattern synonym) with no type signature: (?<signature>.+)$/gm;
const ADDSIG_TIMEOUT = 300_000;

/** The modules that a built library has in one form. */
export function modulesIn(library, form) {
  return readdirSync(join(library, form))
    .map((file) => basename(file, '.hs'))
    .sort();
}

/** Gives `work` a copy of a library's sources, so that the corpus itself is never written to. */
export async function inWorkspace(library, work) {
  const folder = mkdtempSync(join(tmpdir(), 'addsig-corpus-'));
  try {
    cpSync(join(library, 'src'), join(folder, 'src'), { recursive: true });
    return await work(new Workspace(library, folder));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const pathOf = (root, module, extension) => join(root, ...module.split('.')) + extension;

/** A library in which some modules can be given another text for a while. `texts` has those by module name. */
class Workspace {
  constructor(library, folder) {
    this.library = library;
    this.folder = folder;
    this.sources = join(folder, 'src');
    this.output = join(folder, 'output');
  }

  has(module) {
    return existsSync(pathOf(this.sources, module, '.hs'));
  }

  original(module) {
    return readFileSync(pathOf(join(this.library, 'src'), module, '.hs'), 'utf8');
  }

  /** What GHC itself says about these versions of some modules. */
  typecheck(texts, flags = []) {
    return this.#withTexts(texts, async (files) => {
      // GHC repeats no warnings for a module whose interface it takes to be up to date.
      for (const module of Object.keys(texts)) rmSync(pathOf(this.output, module, '.hi'), { force: true });
      const result = await execa(
        'ghc',
        [...GHC_FLAGS, `-i${this.sources}`, '-outputdir', this.output, ...flags, ...files],
        { cwd: this.sources, env: { LC_ALL: 'C.UTF-8' }, reject: false },
      );
      // A GHC that did not start, or was killed, has said nothing about the module.
      if (result.exitCode === undefined) throw result;
      const missing = [...result.stderr.matchAll(MISSING)]
        .filter(({ groups }) => files.includes(resolve(this.sources, groups.file)))
        .map(({ groups }) => groups.signature);
      return { compiles: !result.failed, missing, errors: result.stderr.replace(MISSING, '').trim() };
    });
  }

  async compiles(module, text) {
    return (await this.typecheck({ [module]: text })).compiles;
  }

  /** Import declarations that name only what a version of a module uses. */
  async minimalImports(module, text) {
    await this.typecheck({ [module]: text }, ['-ddump-minimal-imports']);
    return readFileSync(join(this.output, `${module}.imports`), 'utf8');
  }

  /** What `addsig --write` makes of these versions of some modules. `command` is the script and its other flags. */
  addsig(texts, command) {
    return this.#withTexts(texts, async (files) => {
      const { exitCode, timedOut, stderr } = await execa(
        process.execPath,
        [...command, '--write', ...files],
        {
          cwd: this.folder,
          env: { XDG_CACHE_HOME: join(this.folder, 'cache') },
          stdin: 'ignore',
          timeout: ADDSIG_TIMEOUT,
          reject: false,
        },
      );
      const after = Object.keys(texts).map((module, index) => [module, readFileSync(files[index], 'utf8')]);
      return { after: Object.fromEntries(after), exitCode, said: timedOut ? 'It timed out.' : stderr };
    });
  }

  async #withTexts(texts, work) {
    const modules = Object.keys(texts);
    const fileOf = (module) => pathOf(this.sources, module, '.hs');
    for (const module of modules) writeFileSync(fileOf(module), texts[module]);
    try {
      return await work(modules.map(fileOf));
    } finally {
      for (const module of modules) writeFileSync(fileOf(module), this.original(module));
    }
  }
}
