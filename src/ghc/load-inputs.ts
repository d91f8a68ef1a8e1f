import { closure } from '../collections';
import { mayHaveSplices } from '../syntax/language';
import type { ModuleSummary } from '../syntax/summary';
import { digest, stampOf } from '../system/files';
import type { InterfaceCache } from './interfaces';
import type { Launch } from './launch';
import type { ModuleGraph } from './module-graph';
import { hasCustomPreprocessor, headersOf } from './preprocessing';

/** What a load reads, apart from the copies that it is for. */
export interface LoadInputs {
  /**
   * Changes with what `:reload` overlooks: which file each import finds, and the other files that those depend on.
   * After such a change only `:load` gives the right answer.
   */
  layout: string;
  /** Changes with the layout, and whenever an imported file or a header of a copy does. */
  stamp: string;
  /** Whether a splice or a preprocessor in an import may read files that we cannot know of. */
  isOpenEnded: boolean;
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
  const openEnded = imported.filter((module) => readsAnyFile(module, launch, language));
  const dependentFiles = openEnded.flatMap(({ name }) => interfaces.dependentFilesOf(name));
  const layout = digest([paths, stampOf([...headersIn(imported), ...dependentFiles])]);
  return {
    layout,
    stamp: digest([layout, stampOf([...paths, ...headersIn(copies)])]),
    isOpenEnded: openEnded.length > 0,
    hasOwnPlugin: [...copies, ...imported].flatMap(pluginsOf).some((name) => graph.find(name)),
  };
}

/** Whether typechecking a module runs code of the project's, as `addDependentFile` in a splice does. */
export function readsAnyFile(module: ModuleSummary, launch: Launch, language: string[]): boolean {
  return mayHaveSplices(module, language) || hasCustomPreprocessor(module, launch);
}

function pluginsOf({ flags }: ModuleSummary): string[] {
  return flags.join(' ').match(/(?<=-fplugin[= ])\S+/g) ?? [];
}
