import { closure } from '../collections';
import { mayHaveSplices } from '../syntax/language';
import type { ModuleSummary } from '../syntax/summary';
import { digest, stampOf } from '../system/files';
import type { InterfaceCache } from './interfaces';
import type { Launch } from './launch';
import type { ModuleGraph } from './module-graph';
import { hasCustomPreprocessor, headersOf } from './preprocessing';

/** Describes the files that a load reads besides the copies, to tell when earlier results are stale. */
export interface LoadInputs {
  /**
   * Changes when an import resolves to another file, or when a header or dependent file of an import changes.
   * `:reload` overlooks these changes, so they need a `:load`.
   */
  layout: string;
  /** Changes when `layout` does, and when an imported file or a header of a copy does. */
  stamp: string;
  /** Whether a splice or a preprocessor in an import may read files that we cannot know of. */
  hasUntrackedInputs: boolean;
  /** Whether a module asks for a compiler plugin that is itself a module of the project. */
  hasOwnPlugin: boolean;
}

export function inputsOf(
  copies: ModuleSummary[],
  graph: ModuleGraph,
  { launch, language, interfaces }: { launch: Launch; language: string[]; interfaces: InterfaceCache },
): LoadInputs {
  // GHCi also loads the source of a module whose boot file is imported.
  const needed = (module: ModuleSummary): ModuleSummary[] =>
    [...module.imports.map((entry) => entry.module), 'Prelude', ...pluginsOf(module)].flatMap(
      (name) => graph.find(name) ?? [],
    );
  const imported = [...closure(copies.flatMap(needed), needed)];
  const headersIn = (modules: ModuleSummary[]): string[] =>
    modules.flatMap((module) => (module.includes.length > 0 ? headersOf(module, launch) : []));
  const paths = imported.map(({ path }) => path).sort();
  const untracked = imported.filter((module) => mayReadAnyFile(module, launch, language));
  const dependentFiles = untracked.flatMap(({ name }) => interfaces.dependentFilesOf(name));
  const layout = digest([paths, stampOf([...headersIn(imported), ...dependentFiles])]);
  return {
    layout,
    stamp: digest([layout, stampOf([...paths, ...headersIn(copies)])]),
    hasUntrackedInputs: untracked.length > 0,
    hasOwnPlugin: [...copies, ...imported].flatMap(pluginsOf).some((name) => graph.find(name)),
  };
}

/**
 * Whether typechecking the module runs a splice or a custom preprocessor, either of which can read any file.
 */
export function mayReadAnyFile(module: ModuleSummary, launch: Launch, language: string[]): boolean {
  return mayHaveSplices(module, language) || hasCustomPreprocessor(module, launch);
}

function pluginsOf({ flags }: ModuleSummary): string[] {
  return flags.join(' ').match(/(?<=-fplugin[= ])\S+/g) ?? [];
}
