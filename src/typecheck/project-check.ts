import { remember } from '../collections';
import type { Compiler, Load } from '../ghc/compiler';
import type { Dependent } from '../ghc/launch';
import type { TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { LENIENT_FLAGS } from './broken-imports';
import type { ProjectModules } from './project-modules';
import { type MappedDiagnostic, ScratchModule, type SharedLoad } from './scratch-module';
import { ifItCompiles } from './slice/widen';

/** What GHC says about one module of a load. */
export interface CheckedModule {
  scratch: ScratchModule;
  shared: SharedLoad;
  /** Undefined if GHC did not get as far as the module. */
  diagnostics: MappedDiagnostic[] | undefined;
}

type EditsOf = (module: SourceModule) => TextEdit[] | Promise<TextEdit[]>;

/** Typechecks edited copies of several modules together. Each module sees the latest edits of those that it imports. */
export class ProjectCheck {
  private readonly edits = new Map<SourceModule, TextEdit[]>();
  private readonly standIns = new Map<SourceModule, string>();
  private readonly scratchModules = new Map<SourceModule, ScratchModule>();
  private readonly compilers = new Map<Dependent, Compiler>();
  /** For each module, the modules of the last load that it was in. */
  private readonly lastLoads = new Map<SourceModule, SourceModule[]>();
  /** For each GHCi, the modules of its last load. */
  private readonly loaded = new Map<Compiler, SourceModule[]>();

  constructor(readonly modules: ProjectModules) {
    const { home } = modules;
    this.scratchModules.set(home.module, home);
    this.loaded.set(home.compiler, [home.module]);
  }

  /**
   * Yields the results of each load in turn, imported modules first. Names in a load's modules can be looked up until the
   * next is asked for.
   */
  async *check(modules: SourceModule[], editsOf: EditsOf): AsyncGenerator<CheckedModule[]> {
    for (const members of this.modules.inLoads(modules)) {
      // A dependent component may be meant for another compiler, so that its GHCi does not start.
      if (!(await ifItCompiles(this.compilerFor(members[0] as SourceModule)))) continue;
      const edits = new Map<SourceModule, TextEdit[]>();
      for (const module of members) edits.set(module, await editsOf(module));
      for (const [module, own] of edits) this.setEdits(module, own);
      yield await this.load(members);
    }
  }

  /** Sets the edits with which other modules import this one. */
  setEdits(module: SourceModule, edits: TextEdit[]): void {
    this.edits.set(module, edits);
    this.standIns.delete(module);
  }

  /** Lets other modules import the user's own file again. */
  forget(module: SourceModule): void {
    this.edits.delete(module);
  }

  /** The scratch module that a module was last checked with. */
  latestScratchOf(module: SourceModule): ScratchModule {
    return this.scratchModules.get(module) as ScratchModule;
  }

  /** A scratch module for checking one module by itself, against the latest edits of its imports. */
  async scratchOf(module: SourceModule): Promise<ScratchModule> {
    const [scratch] = (await this.prepare([module])) as [ScratchModule];
    this.loaded.delete(scratch.compiler);
    return scratch;
  }

  /** A scratch module whose names can be looked up, which takes a load unless the module was in the last one. */
  async loadedScratchOf(module: SourceModule): Promise<ScratchModule> {
    const isLoaded = this.loaded.get(await this.compilerFor(module))?.includes(module);
    if (!isLoaded) await this.load(this.lastLoads.get(module) ?? [module]);
    return this.latestScratchOf(module);
  }

  private async load(members: SourceModule[]): Promise<CheckedModule[]> {
    const scratchModules = await this.prepare(members);
    const [{ compiler }] = scratchModules as [ScratchModule];
    const checks = scratchModules.map((scratch) => ({
      scratch,
      ...scratch.prepareCheck(this.edits.get(scratch.module) ?? []),
    }));
    const copies = checks.map(({ copy }) => copy);
    const [only, second] = copies;
    const loads = only && !second ? [await compiler.typecheck(only)] : await compiler.typecheckAll(copies);
    this.loaded.set(compiler, members);
    for (const module of members) this.lastLoads.set(module, members);
    return checks.map((pending, index) => {
      const load = loads[index] as Load;
      return {
        scratch: pending.scratch,
        shared: { program: pending.copy.program, load },
        diagnostics: load.reached ? pending.read(load) : undefined,
      };
    });
  }

  /** Returns the scratch modules for one load, after replacing the edited modules that they import with stand-ins. */
  private async prepare(members: SourceModule[]): Promise<ScratchModule[]> {
    const compiler = await this.compilerFor(members[0] as SourceModule);
    const open = (module: SourceModule): ScratchModule =>
      new ScratchModule(module, compiler, [], this.modules.home.signal);
    for (const [module, edits] of this.edits) {
      if (members.includes(module) || !members.some((one) => this.modules.imports(one, module))) continue;
      const program = (): string => open(module).prepareCheck([LENIENT_FLAGS, ...edits]).copy.program;
      compiler.replace({ path: module.path, program: remember(this.standIns, module, program) });
    }
    for (const module of members) {
      if (this.scratchModules.get(module)?.compiler !== compiler) {
        this.scratchModules.set(module, open(module));
      }
    }
    return members.map((module) => this.latestScratchOf(module));
  }

  /** The view of a dependent component is kept for as long as its GHCi is, with all that it has looked up. */
  private async compilerFor(module: SourceModule): Promise<Compiler> {
    const { compiler } = this.modules.home;
    const component = this.modules.componentOf(module);
    if (!component) return compiler;
    const view = await compiler.withLaunch(component.launchFrom(compiler.launch));
    if (this.compilers.get(component)?.moduleInfo !== view.moduleInfo) this.compilers.set(component, view);
    return this.compilers.get(component) as Compiler;
  }
}
