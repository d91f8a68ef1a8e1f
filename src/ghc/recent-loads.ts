import { LRUCache } from 'lru-cache';
import type { Load } from './compiler';
import { isFatal } from './messages/diagnostics';

/** This is enough for a preview of a text and the signing of one binding, with a CPP branch or two. */
const CAPACITY = 10;

/** Caches the last few loads of one module by program text. A command often repeats the loads of a preview. */
export class RecentLoads {
  private readonly loads = new LRUCache<string, Load>({ max: CAPACITY });
  /**
   * Identifies all the other inputs of the cached loads. It includes their imports, so after a cache hit GHCi
   * still has the right modules loaded for `ModuleInfo` queries.
   */
  private inputsKey = '';

  find(program: string, inputsKey: string): Load | undefined {
    return inputsKey === this.inputsKey ? this.loads.get(program) : undefined;
  }

  add(program: string, inputsKey: string, load: Load): void {
    const isLoaded = load.reached && !load.diagnostics.some(isFatal);
    if (!isLoaded || inputsKey !== this.inputsKey) this.clear();
    this.inputsKey = inputsKey;
    if (isLoaded) this.loads.set(program, load);
  }

  clear(): void {
    this.loads.clear();
  }
}
