import { indexBy, unique } from '../../../collections';
import type { SourceModule } from '../../../syntax/module';
import { recoverWithImports } from '../../../typecheck/broken-imports';
import type { ProjectCheck } from '../../../typecheck/project-check';
import { errorsOf, type Recovery, withRecovery } from '../../../typecheck/recover';
import { isError, type MappedDiagnostic } from '../../../typecheck/scratch-module';
import { Slice, SliceTooSmallError } from '../../../typecheck/slice/slice';
import { ifItCompiles } from '../../../typecheck/slice/widen';
import type { Unit, Units } from '../units';

/** The modules that an update takes in, and what GHC says about them as the user wrote them. */
export class Originals {
  readonly recoveries = new Map<SourceModule, Recovery>();
  /** The units that have errors, with those errors. */
  readonly broken = new Map<Unit, MappedDiagnostic[]>();
  /** Also has the modules that GHC cannot get through, which go unchecked. */
  private readonly seen = new Set<SourceModule>();

  constructor(
    private readonly check: ProjectCheck,
    private readonly units: Units,
    home: Recovery,
  ) {
    this.add(check.modules.home.module, home);
  }

  get modules(): SourceModule[] {
    return [...this.recoveries.keys()];
  }

  readonly has = (module: SourceModule): boolean => this.recoveries.has(module);

  /** Takes in more modules, in one load if they compile. Returns whether any was new. */
  async include(modules: SourceModule[]): Promise<boolean> {
    const { check } = this;
    const { home } = check.modules;
    // The stand-in of a broken import leaves out what is only a guess, and has to stay as it is.
    const isNew = (module: SourceModule): boolean =>
      !this.seen.has(module) && !home.importErrors.some(({ problem }) => problem.path === module.path);
    if (!modules.some(isNew)) return false;
    const added = unique([...modules, ...check.modules.between([...this.modules, ...modules])]).filter(isNew);
    const isImported = added.some((module) => check.modules.imports(module, home.module));
    if (isImported && home instanceof Slice && !home.isWhole) throw new SliceTooSmallError();
    for (const module of added) this.seen.add(module);
    this.restore();
    for await (const load of check.check(added, () => [])) {
      for (const {
        scratch: { module },
        diagnostics,
      } of load) {
        const recovery =
          diagnostics?.some(isError) === false
            ? { stubs: [], overrides: [], stubbed: new Map(), diagnostics }
            : await ifItCompiles(recoverWithImports(await check.scratchOf(module)));
        if (recovery) this.add(module, recovery);
        else check.forget(module);
      }
    }
    return true;
  }

  /** The units with a type error in the broken modules that a module imports. Those are never taken in. */
  mistypedImportsOf(importer: SourceModule): Unit[] {
    const { check, units } = this;
    return check
      .latestScratchOf(importer)
      .importErrors.filter(({ isTypeError }) => isTypeError)
      .flatMap(({ problem }) => {
        const module = check.modules.read(problem);
        return units.at(
          module,
          module.declarationAt(module.lines.offsetAtLayoutColumn(problem.line, problem.column)),
        );
      });
  }

  /** Makes later loads import each module as the user wrote it, apart from its stubs. */
  restore(): void {
    for (const [module, recovery] of this.recoveries) this.check.setEdits(module, withRecovery([], recovery));
  }

  private add(module: SourceModule, recovery: Recovery): void {
    this.seen.add(module);
    this.recoveries.set(module, recovery);
    this.check.setEdits(module, withRecovery([], recovery));
    const byUnit = indexBy(errorsOf(recovery), ({ declaration }) => this.units.at(module, declaration));
    for (const [unit, errors] of byUnit) this.broken.set(unit, errors);
  }
}
