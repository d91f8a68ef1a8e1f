import { unique } from '../../collections';
import type { Compiler } from '../../ghc/compiler';
import { Importers } from '../../ghc/importers';
import type { ComponentSources, Dependent } from '../../ghc/launch';
import type { ModuleGraph } from '../../ghc/module-graph';
import { hasTypeApplication } from '../../lexical';
import type { OtherFile } from '../../request';
import { applyEdits } from '../../syntax/edits';
import { SourceModule } from '../../syntax/module';
import type { EditSet } from '../../verify/edit-set';
import { OuterVariables } from '../outer-variables';
import type { UpdateSetting } from './update';

type OpenEditSet = (module: SourceModule, compiler: Compiler) => Promise<EditSet>;

/** What no update changes, and all the views of a request therefore share. */
interface ProjectModules {
  graph: ModuleGraph;
  dependents: Dependent[];
  /** The graph that has the modules of the dependent components too. */
  wholeGraph: ModuleGraph;
  importers: Importers;
}

/** The project's modules as they would be after some updates. Nothing is written. */
export class ProjectView {
  private constructor(
    readonly compiler: Compiler,
    private readonly modules: ProjectModules,
    private readonly openWith: OpenEditSet,
  ) {}

  static async of(
    compiler: Compiler,
    sources: ComponentSources,
    openWith: OpenEditSet,
  ): Promise<ProjectView> {
    const [graph, dependents] = [await compiler.moduleGraph(), sources.dependents()];
    const folders = dependents.flatMap(({ sourceFolders }) => sourceFolders);
    const sourceFolders = [...sources.sourceFolders, ...folders];
    const importers = new Importers(graph, { ...sources, sourceFolders }, (path) => compiler.textOf(path));
    const modules = { graph, dependents, wholeGraph: graph.including(folders), importers };
    return new ProjectView(compiler, modules, openWith);
  }

  /** The project with these modules updated. */
  after(updates: OtherFile[]): ProjectView {
    const texts = updates.map(
      ({ path, text, annotation }) => [path, applyEdits(text, annotation.edits)] as const,
    );
    return new ProjectView(this.compiler.withTexts(new Map(texts)), this.modules, this.openWith);
  }

  read(path: string): SourceModule {
    return new SourceModule(path, this.compiler.textOf(path));
  }

  /** Loads a module of this component, and starts an empty edit set for it. */
  open(module: SourceModule): Promise<EditSet> {
    return this.openWith(module, this.compiler);
  }

  /** The same for a module that may belong to a dependent component. Its edit set can be used until the next call. */
  async openImporter(module: SourceModule): Promise<EditSet> {
    const { compiler } = this;
    const launch = this.modules.dependents.find((one) => one.holds(module))?.launchFrom(compiler.launch);
    return this.openWith(module, launch ? await compiler.withLaunch(launch) : compiler);
  }

  /** The paths of the modules that a module imports, directly or not. */
  importsOf(module: SourceModule): string[] {
    return [...this.modules.graph.dependenciesOf(module)].map(({ path }) => path);
  }

  /**
   * The paths of the modules that import any of these, directly or not, each after those that it imports. The modules
   * of one component come together, since each change of component starts a GHCi.
   */
  importersOf(modules: SourceModule[]): string[] {
    const { importers, wholeGraph, dependents } = this.modules;
    const found = unique(modules.flatMap((module) => importers.of(module) ?? []));
    return wholeGraph
      .importsFirst(found, (module) => module)
      .map((module) => ({ path: module.path, component: dependents.findIndex((one) => one.holds(module)) }))
      .sort((left, right) => left.component - right.component)
      .map(({ path }) => path);
  }

  /** What an update of a module must respect, apart from the types. */
  settingFor(editSet: EditSet, vetoes: UpdateSetting['vetoes'] = new Map()): UpdateSetting {
    const { module } = editSet.scratch;
    const isAppliedToType = (name: string): boolean =>
      hasTypeApplication(module.code, name) ||
      (this.modules.importers.of(module) ?? []).some(({ path }) =>
        hasTypeApplication(this.compiler.textOf(path), name),
      );
    return { outer: new OuterVariables(editSet), vetoes, isAppliedToType };
  }
}

export function fileOf(editSet: EditSet): OtherFile {
  const { path, text } = editSet.scratch.module;
  return { path, text, annotation: editSet.result() };
}
