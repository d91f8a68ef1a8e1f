import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { markAsNewer } from '../ghc-versions/timestamps';
import { mentionsLinkFailure } from './messages/diagnostics';

const FOLDER = 'dummy-objects';

/**
 * From 9.6, GHCi wants code for every import of a module with splices, even if no splice is going to run. It cannot
 * save byte code, so it would compile all those imports again after each start. It accepts an object file instead,
 * and reads that only when a splice calls the module. So each module gets a dummy object file, which cannot be linked.
 *
 * GHC still checks each interface against its source, flags and imports. If a splice does need a module's code, the
 * link fails, and the load is repeated without that module's dummy.
 */
export class DummyObjects {
  readonly folder: string;
  private readonly present = new Set<string>();

  constructor(tempFolder: string) {
    this.folder = join(tempFolder, FOLDER);
  }

  add(modules: string[]): void {
    for (const module of modules.filter((name) => !this.present.has(name))) {
      const file = this.fileOf(module);
      mkdirSync(dirname(file), { recursive: true });
      // This is a linker script. A linker that reads those names every missing module, and not only the first.
      writeFileSync(file, `INPUT(${FOLDER}/${module}.missing)\n`);
      // GHC ignores an object file that is older than its interface.
      markAsNewer(file, 0);
      this.present.add(module);
    }
  }

  /** Removes the dummies that GHC tried to link, going by a load's output. Returns whether there were any. */
  removeLinked(output: string): boolean {
    const named = output.includes(FOLDER)
      ? [...this.present].filter((module) => output.includes(`${FOLDER}/${module}.missing`))
      : [];
    const linked = named.length === 0 && mentionsLinkFailure(output) ? [...this.present] : named;
    for (const module of linked) {
      rmSync(this.fileOf(module), { force: true });
      this.present.delete(module);
    }
    return linked.length > 0;
  }

  private fileOf(module: string): string {
    return `${join(this.folder, ...module.split('.'))}.o`;
  }
}
