import { closure, unique } from '../collections';
import { mayHaveSplices } from '../syntax/language';
import type { ModuleSummary } from '../syntax/summary';
import { isFile, stampOf } from '../system/files';
import type { InterfaceCache } from './interfaces';
import type { Launch } from './launch';
import type { ModuleGraph } from './module-graph';
import { hasCustomPreprocessor, headersOf } from './preprocessing';

/** Describes the files that a load reads besides the copies, to tell when earlier results are stale. */
export interface LoadInputs {
  graph: ModuleGraph;
  /** The project's modules that the copies import, directly or not, in any CPP branch. */
  imported: ModuleSummary[];
  /** The header files of those modules. */
  headers: string[];
  /** The files that their splices have registered with `addDependentFile`. */
  dependentFiles: string[];
  /** Changes when any of those files does, or a boot file, or a header of a copy. */
  stamp: string;
  /** Whether any of those modules may run a splice or a custom preprocessor. */
  hasSplices: boolean;
  /** Whether a module asks for a compiler plugin that is itself a module of the project. */
  hasOwnPlugin: boolean;
}

export function inputsOf(
  copies: ModuleSummary[],
  graph: ModuleGraph,
  { launch, language, interfaces }: { launch: Launch; language: string[]; interfaces: InterfaceCache },
): LoadInputs {
  const needed = (module: ModuleSummary): ModuleSummary[] =>
    importsOf(module).flatMap((name) => graph.find(name) ?? []);
  const imported = [...closure(copies.flatMap(needed), needed)];
  const headersIn = (modules: ModuleSummary[]): string[] =>
    modules.flatMap((module) => (module.includes.length > 0 ? headersOf(module, launch) : []));
  const headers = headersIn(imported);
  const spliced = imported.filter((module) => mayReadAnyFile(module, launch, language));
  const dependentFiles = unique(spliced.flatMap(({ name }) => interfaces.dependentFilesOf(name)));
  const bootFiles = [...copies, ...imported].map(({ path }) => `${path}-boot`).filter(isFile);
  const sources = imported.map(({ path }) => path).sort();
  return {
    graph,
    imported,
    headers,
    dependentFiles,
    stamp: stampOf([...sources, ...bootFiles, ...headers, ...dependentFiles, ...headersIn(copies)]),
    hasSplices: spliced.length > 0,
    hasOwnPlugin: [...copies, ...imported].flatMap(pluginsOf).some((name) => graph.find(name)),
  };
}

/** The names of the modules that GHCi loads along with this one. It also loads one whose boot file is imported. */
export function importsOf(module: ModuleSummary): string[] {
  return [...module.imports.map((entry) => entry.module), 'Prelude', ...pluginsOf(module)];
}

/** Whether typechecking the module runs a splice or a custom preprocessor, either of which can read any file. */
export function mayReadAnyFile(module: ModuleSummary, launch: Launch, language: string[]): boolean {
  return mayHaveSplices(module, language) || hasCustomPreprocessor(module, launch);
}

function pluginsOf({ flags }: ModuleSummary): string[] {
  return flags.join(' ').match(/(?<=-fplugin[= ])\S+/g) ?? [];
}
