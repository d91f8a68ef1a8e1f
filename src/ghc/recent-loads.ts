import type { Load } from './compiler';
import { isFatal } from './messages/diagnostics';

/** Enough for a preview of a text and the signing of one binding, with a CPP branch or two. */
const CAPACITY = 10;

/**
 * Caches the last few loads of one module by program text. A command often repeats the loads that a preview
 * has just made.
 */
export class RecentLoads {
  private readonly loads = new Map<string, Load>();
  /**
   * Identifies all the other inputs of the cached loads. It includes their imports, so after a cache hit GHCi
   * still has the right modules loaded for `ModuleInfo` queries.
   */
  private inputsKey = '';

  find(program: string, inputsKey: string): Load | undefined {
    const load = inputsKey === this.inputsKey ? this.loads.get(program) : undefined;
    if (!load) return undefined;
    this.loads.delete(program);
    this.loads.set(program, load);
    return load;
  }

  add(program: string, inputsKey: string, load: Load): void {
    const isLoaded = load.reached && !load.diagnostics.some(isFatal);
    if (!isLoaded || inputsKey !== this.inputsKey) this.clear();
    if (!isLoaded) return;
    this.inputsKey = inputsKey;
    this.loads.set(program, load);
    for (const oldest of [...this.loads.keys()].slice(0, -CAPACITY)) this.loads.delete(oldest);
  }

  clear(): void {
    this.loads.clear();
  }
}
