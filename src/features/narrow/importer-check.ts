import { remember } from '../../collections';
import type { Load } from '../../ghc/compiler';
import type { Copy } from '../../ghc/copy';
import { isFatal } from '../../ghc/messages/diagnostics';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { type Finding, Workbench } from '../../typecheck/scratch-module';
import type { Ledger } from '../../verify/edit-set';

/** Typechecks a module, with its accepted signatures, together with some of its importers. */
export class Ensemble {
  private readonly benches = new Map<SourceModule, Workbench>();
  private readonly loaded = new Set<string>();

  constructor(
    private readonly ledger: Ledger,
    readonly importers: SourceModule[],
  ) {}

  /** What GHC says about each module that it gets to. `inspect` runs while the module is still loaded. */
  async check(
    editsOf: (module: SourceModule) => TextEdit[],
    inspect?: (module: SourceModule, findings: Finding[]) => Promise<void>,
  ): Promise<Map<SourceModule, Finding[]>> {
    const own = this.ledger.bench.module;
    const outcome = new Map<SourceModule, Finding[]>();
    for (const importers of this.batches()) {
      const trials = [
        { module: own, ...this.ledger.trial(editsOf(own)) },
        ...importers.map((module) => ({ module, ...this.benchFor(module).trial(editsOf(module)) })),
      ];
      const loads = await this.load(trials.map(({ copy }) => copy));
      for (const [index, trial] of trials.entries()) {
        const load = loads[index];
        if (!load?.reached || outcome.has(trial.module)) continue;
        const findings = trial.read(load);
        outcome.set(trial.module, findings);
        if (!findings.some(isFatal)) await inspect?.(trial.module, findings);
      }
    }
    return outcome;
  }

  /** Loads the module alone again, so that wording sees no module that it must not import. Returns those. */
  async dismissImporters(): Promise<Set<string>> {
    if (this.importers.length === 0) return new Set();
    await this.ledger.check([]);
    const { home } = await this.ledger.bench.compiler.catalogue.importableModules();
    return new Set(
      [...this.loaded].filter((name) => !home.includes(name) && name !== this.ledger.bench.module.name),
    );
  }

  private async load(copies: Copy[]): Promise<Load[]> {
    const { compiler } = this.ledger.bench;
    const [only, second] = copies;
    if (only && !second) return [await compiler.typecheck(only)];
    const loads = await compiler.typecheckAll(copies);
    for (const name of (await compiler.catalogue.importableModules()).home) this.loaded.add(name);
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

  private benchFor(module: SourceModule): Workbench {
    return remember(this.benches, module, () => new Workbench(module, this.ledger.bench.compiler, []));
  }
}
