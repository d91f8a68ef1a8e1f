import { remember } from '../../collections';
import type { Load } from '../../ghc/compiler';
import type { Copy } from '../../ghc/copy';
import { isFatal } from '../../ghc/messages/diagnostics';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { type MappedDiagnostic, ScratchModule } from '../../typecheck/scratch-module';
import type { EditSet } from '../../verify/edit-set';

/** Typechecks a module, with its accepted signatures, together with some of its importers. */
export class ImporterCheck {
  private readonly scratchModules = new Map<SourceModule, ScratchModule>();
  private readonly loaded = new Set<string>();

  constructor(
    private readonly editSet: EditSet,
    readonly importers: SourceModule[],
  ) {}

  /**
   * Returns the diagnostics of each module that GHC reaches. `inspect` runs while that module is still
   * loaded.
   */
  async check(
    editsOf: (module: SourceModule) => TextEdit[],
    inspect?: (module: SourceModule, diagnostics: MappedDiagnostic[]) => Promise<void>,
  ): Promise<Map<SourceModule, MappedDiagnostic[]>> {
    const own = this.editSet.scratch.module;
    const outcome = new Map<SourceModule, MappedDiagnostic[]>();
    for (const importers of this.batches()) {
      const checks = [
        { module: own, ...this.editSet.prepareCheck(editsOf(own)) },
        ...importers.map((module) => ({
          module,
          ...this.scratchModuleFor(module).prepareCheck(editsOf(module)),
        })),
      ];
      const loads = await this.load(checks.map(({ copy }) => copy));
      for (const [index, pending] of checks.entries()) {
        const load = loads[index];
        if (!load?.reached || outcome.has(pending.module)) continue;
        const diagnostics = pending.read(load);
        outcome.set(pending.module, diagnostics);
        if (!diagnostics.some(isFatal)) await inspect?.(pending.module, diagnostics);
      }
    }
    return outcome;
  }

  /**
   * Loads the module alone again, so that no signature gets a name from a module that cannot be imported
   * here. Returns the names of the modules that this unloads.
   */
  async unloadImporters(): Promise<Set<string>> {
    if (this.importers.length === 0) return new Set();
    await this.editSet.check([]);
    const { home } = await this.editSet.scratch.compiler.moduleInfo.importableModules();
    return new Set(
      [...this.loaded].filter((name) => !home.includes(name) && name !== this.editSet.scratch.module.name),
    );
  }

  private async load(copies: Copy[]): Promise<Load[]> {
    const { compiler } = this.editSet.scratch;
    const [only, second] = copies;
    if (only && !second) return [await compiler.typecheck(only)];
    const loads = await compiler.typecheckAll(copies);
    for (const name of (await compiler.moduleInfo.importableModules()).home) this.loaded.add(name);
    return loads;
  }

  /** One load can hold only one module of a name, so each further `Main` takes another. */
  private batches(): SourceModule[][] {
    const batches: SourceModule[][] = [[]];
    for (const importer of this.importers) {
      const batch = batches.find((one) => one.every(({ name }) => name !== importer.name));
      if (batch) batch.push(importer);
      else batches.push([importer]);
    }
    return batches;
  }

  private scratchModuleFor(module: SourceModule): ScratchModule {
    return remember(
      this.scratchModules,
      module,
      () => new ScratchModule(module, this.editSet.scratch.compiler, []),
    );
  }
}
