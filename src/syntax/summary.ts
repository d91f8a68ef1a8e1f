import type { Import } from './imports';
import { SourceModule } from './module';
import { includesIn } from './preprocessor';

/** What must be known of a module before it is compiled, like GHC's `ModSummary`. */
export interface ModuleSummary {
  path: string;
  name: string;
  imports: Import[];
  /** Whether it has an import that did not parse, and so is missing from `imports`. */
  hasUnreadImport: boolean;
  extensions: string[];
  /** The words of its OPTIONS_GHC pragmas. */
  flags: string[];
  /** The files that its `#include` lines name, as they are written. */
  includes: string[];
}

export function summaryOf(module: SourceModule): ModuleSummary {
  const { path, name, imports, extensions, declarations, options, program } = module;
  return {
    path,
    name,
    imports,
    hasUnreadImport: declarations.some(({ kind, node }) => kind === 'import' && !node),
    extensions,
    flags: options.map(({ text }) => text.replaceAll('"', '')),
    includes: includesIn(program),
  };
}

/** Like `summaryOf`, but much quicker, because it stops parsing after the last line that may be an import. */
export function readSummary(path: string, program: string): ModuleSummary {
  const header = /^\s*module\b[^]*?\bwhere\b/m.exec(program);
  const lastImport = [...program.matchAll(/^[ \t;{]*import\b/gm)].at(-1)?.index ?? 0;
  const nextDeclaration = /\n(?=[^\s#)])/g;
  nextDeclaration.lastIndex = Math.max(lastImport, header ? header.index + header[0].length : 0);
  const end = nextDeclaration.lastIndex > 0 ? nextDeclaration.exec(program)?.index : undefined;
  // The literate prose has been blanked already, so use a `.hs` name to keep it from being unlit again.
  const top = new SourceModule('Top.hs', `${program.slice(0, end)}\n`);
  return { ...summaryOf(top), path, includes: includesIn(program) };
}
