import { closure, indexBy } from '../collections';
import type { ModuleSummary } from '../syntax/summary';
import { importsOf } from './load-inputs';
import type { ModuleGraph } from './module-graph';

/**
 * Bounds on the modules that stay loaded although the present load does not need them. Each takes memory, and every
 * load takes a little time to check it.
 */
const MAX_SPARE_MODULES = 500;
const MAX_UNUSED_REQUESTS = 20;

interface Kept {
  /** The graph gives another object for a module whose text has changed. */
  summary: ModuleSummary;
  /** The number of the last request that needed the module. */
  lastNeeded: number;
}

/** Chooses which modules of earlier loads stay loaded, so that going back to a file costs no more than staying in it. */
export class KeptModules {
  private readonly kept = new Map<string, Kept>();

  /**
   * Returns the names of the modules that earlier loads needed, and that GHC would not have to compile again. A module
   * that imports a copy or a changed file is dropped, since compiling it would delay a request that has no use for it.
   */
  unchanged(graph: ModuleGraph, copied: Set<string>): string[] {
    const imports = (name: string): string[] =>
      importsOf((this.kept.get(name) as Kept).summary).filter((one) => copied.has(one) || graph.find(one));
    const importers = indexBy(this.kept.keys(), imports);
    const hasChanged = (name: string): boolean =>
      copied.has(name) || graph.find(name) !== this.kept.get(name)?.summary;
    const changed = [...this.kept.keys(), ...importers.keys()].filter(hasChanged);
    for (const name of closure(changed, (one) => importers.get(one) ?? [])) this.kept.delete(name);
    return [...this.kept.keys()];
  }

  /** Notes the modules that a load needs, and drops the least recently needed of the others. */
  need(modules: ModuleSummary[], request: number): void {
    for (const { name } of modules) this.kept.delete(name);
    const ages = [...this.kept.values()]
      .map(({ lastNeeded }) => lastNeeded)
      .sort((left, right) => right - left);
    const tooOld = Math.max(ages[MAX_SPARE_MODULES] ?? 0, request - MAX_UNUSED_REQUESTS);
    for (const [name, { lastNeeded }] of this.kept) if (lastNeeded <= tooOld) this.kept.delete(name);
    for (const summary of modules) this.kept.set(summary.name, { summary, lastNeeded: request });
  }

  clear(): void {
    this.kept.clear();
  }

  has(module: string): boolean {
    return this.kept.has(module);
  }
}
