import { closure, indexBy } from '../collections';
import type { ModuleSummary } from '../syntax/summary';
import { importsOf, type LoadInputs } from './load-inputs';

/**
 * For how many requests a module stays loaded although they do not need it. GHC checks it in every load, and a few of
 * those checks cost as much as reading its interface again.
 */
const MAX_UNUSED_REQUESTS = 2;

interface Kept {
  /** The graph gives another object for a module whose text has changed. */
  summary: ModuleSummary;
  /** The number of the last request that needed the module. */
  lastNeeded: number;
}

/** Chooses the modules of earlier loads that stay loaded, so that a return from another file is quick. */
export class KeptModules {
  private readonly kept = new Map<string, Kept>();

  /**
   * Notes what a load needs, and returns the names of the other modules to keep. It leaves out a module that imports a
   * copy or a changed file, since compiling it again would delay a request that has no use for it.
   */
  besides(copied: Set<string>, { graph, imported }: LoadInputs, request: number): string[] {
    const isInProject = (name: string): boolean => copied.has(name) || graph.find(name) !== undefined;
    const importers = indexBy(this.kept.values(), ({ summary }) => importsOf(summary).filter(isInProject));
    const hasChanged = (name: string): boolean =>
      copied.has(name) || graph.find(name) !== this.kept.get(name)?.summary;
    const dropped = closure([...this.kept.keys(), ...importers.keys()].filter(hasChanged), (name) =>
      (importers.get(name) ?? []).map(({ summary }) => summary.name),
    );
    for (const { name } of imported) dropped.add(name);
    for (const [name, { lastNeeded }] of this.kept) {
      if (dropped.has(name) || request - lastNeeded > MAX_UNUSED_REQUESTS) this.kept.delete(name);
    }
    const spare = [...this.kept.keys()];
    for (const summary of imported) {
      if (!copied.has(summary.name)) this.kept.set(summary.name, { summary, lastNeeded: request });
    }
    return spare;
  }

  clear(): void {
    this.kept.clear();
  }
}
