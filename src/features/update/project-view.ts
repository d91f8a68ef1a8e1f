import { unique } from '../../collections';
import type { Compiler } from '../../ghc/compiler';
import { Importers } from '../../ghc/importers';
import type { ComponentSources } from '../../ghc/launch';
import type { ModuleGraph } from '../../ghc/module-graph';
import { hasTypeApplication } from '../../lexical';
import type { OtherFile } from '../../request';
import { applyEdits } from '../../syntax/edits';
import { SourceModule } from '../../syntax/module';
import type { EditSet } from '../../verify/edit-set';
import { OuterVariables } from '../outer-variables';
import type { UpdateSetting } from './update';

/** The project's modules as they would be after some updates. Nothing is written. */
export class ProjectView {
  private readonly importers: Importers;

  constructor(
    readonly compiler: Compiler,
    private readonly graph: ModuleGraph,
    private readonly sources: ComponentSources,
    private readonly openWith: (module: SourceModule, compiler: Compiler) => Promise<EditSet>,
  ) {
    const sourceFolders = [...sources.sourceFolders, ...sources.userFolders];
    this.importers = new Importers(graph, { ...sources, sourceFolders }, (path) => compiler.textOf(path));
  }

  /** The project with these modules updated. */
  after(updates: OtherFile[]): ProjectView {
    const texts = updates.map(
      ({ path, text, annotation }) => [path, applyEdits(text, annotation.edits)] as const,
    );
    return new ProjectView(this.compiler.withTexts(new Map(texts)), this.graph, this.sources, this.openWith);
  }

  read(path: string): SourceModule {
    return new SourceModule(path, this.compiler.textOf(path));
  }

  /** Loads a module, and starts an empty edit set for it. */
  open(module: SourceModule): Promise<EditSet> {
    return this.openWith(module, this.compiler);
  }

  /** The paths of the modules that a module imports, directly or not. */
  importsOf(module: SourceModule): string[] {
    return [...this.graph.dependenciesOf(module)].map(({ path }) => path);
  }

  /** The paths of the modules that import any of these, directly or not, each after those that it imports. */
  importersOf(modules: SourceModule[]): string[] {
    const importers = unique(modules.flatMap((module) => this.importers.of(module) ?? []));
    return this.graph.importsFirst(importers, (module) => module).map(({ path }) => path);
  }

  /** What an update of a module must respect, apart from the types. */
  settingFor(editSet: EditSet, vetoes: UpdateSetting['vetoes'] = new Map()): UpdateSetting {
    const { module } = editSet.scratch;
    const isAppliedToType = (name: string): boolean =>
      hasTypeApplication(module.code, name) ||
      this.importersOf([module]).some((path) => hasTypeApplication(this.compiler.textOf(path), name));
    return { outer: new OuterVariables(editSet), vetoes, isAppliedToType };
  }
}

export function fileOf(editSet: EditSet): OtherFile {
  const { path, text } = editSet.scratch.module;
  return { path, text, annotation: editSet.result() };
}
