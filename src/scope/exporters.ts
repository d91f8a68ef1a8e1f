import { closure, unique } from '../collections';
import type { Compiler } from '../ghc/compiler';
import type { Entity } from '../ghc/messages/info';
import type { ImportableModules } from '../ghc/module-info';
import { MODULE_NAME } from '../lexical';
import { IMPLICIT_PRELUDE, importsInEffect } from '../syntax/imports-in-effect';
import { hasExtension } from '../syntax/language';
import type { SourceModule } from '../syntax/module';
import type { Name } from '../types/type';
import type { Namespace } from './namespace';
import { candidateModules, distantModules, isInternal } from './public-modules';

export interface Exporter {
  module: string;
  entity: Entity;
  /** Whether it must be imported with `{-# SOURCE #-}`, because it imports the current module. */
  isBoot: boolean;
}

/** Finds the module that a person would import a name from. */
export class Exporters {
  private readonly module: SourceModule;

  constructor(
    private readonly namespace: Namespace,
    private readonly compiler: Compiler,
  ) {
    this.module = namespace.module;
  }

  /**
   * The best module for a new import of `name`, which is defined in `home`. A deprecated module is the last resort.
   * With `searchesWidely`, it also tries hundreds of modules whose names are unrelated to `home`.
   */
  async find(name: Name, home: string, searchesWidely: boolean): Promise<Exporter | undefined> {
    const { moduleInfo, language } = this.compiler;
    const importable = await this.importableModules(home);
    const known = [...importable.home, ...importable.packages];
    const alreadyImported = this.module.imports
      .filter(({ module, start }) => !isInternal(module) && !this.module.isConditional(start))
      .map(({ module }) => module);
    const distant = searchesWidely ? distantModules([home, ...alreadyImported], importable.packages) : [];
    let pending = unique([...alreadyImported, ...candidateModules(name.base, home, importable), ...distant]);
    // An import of the Prelude would switch the implicit one off.
    const isImplicit = importsInEffect(this.module, language).includes(IMPLICIT_PRELUDE);
    const tried = new Set([this.module.name, ...(isImplicit ? ['Prelude'] : [])]);
    let lastResort: Exporter | undefined;

    for (let module; (module = pending.find((one) => !tried.has(one)));) {
      tried.add(module);
      const entity = await this.namespace.exportedBy(module, name);
      if (entity?.home !== home) continue;
      // The loaded modules can only depend on this one if a boot file breaks the cycle, so skip the check otherwise.
      const isBoot = importable.booted.length > 0 && (await this.importsThisModule(module));
      if (isBoot && !importable.booted.includes(module)) continue;
      if (hasExtension(this.module, language, 'Safe') && !(await moduleInfo.isTrusted(module))) {
        const prefix = `${module}.`;
        pending = [...known.filter((one) => one.startsWith(prefix) && !isInternal(one)), ...pending];
        continue;
      }
      const advice = await moduleInfo.deprecationOf(module);
      if (advice === undefined) return { module, entity, isBoot };
      lastResort ??= { module, entity, isBoot };
      const advised = (advice.match(new RegExp(MODULE_NAME, 'gu')) ?? []).filter((word) =>
        known.includes(word),
      );
      pending = [...advised, ...pending];
    }
    return lastResort;
  }

  /**
   * Limits the project's modules to `home` and those that this module reaches through its imports. GHCi may have
   * others loaded, such as this module's importers, and a new import of one could close a cycle.
   */
  private async importableModules(home: string): Promise<ImportableModules> {
    const loaded = await this.compiler.moduleInfo.importableModules();
    const graph = await this.compiler.moduleGraph();
    const importsOf = (name: string): string[] => graph.find(name)?.imports.map(({ module }) => module) ?? [];
    const reached = closure([home, ...this.module.imports.map(({ module }) => module)], importsOf);
    return { ...loaded, home: loaded.home.filter((name) => reached.has(name)) };
  }

  /** Whether a module imports this one, directly or not, so that importing it would close a cycle. */
  private async importsThisModule(start: string): Promise<boolean> {
    const graph = await this.compiler.moduleGraph();
    const summary = graph.find(start);
    // This module may not be saved yet, so the graph may not have it.
    return (summary ? [summary, ...graph.dependenciesOf(summary)] : []).some(({ imports }) =>
      imports.some(({ module, isBoot }) => module === this.module.name && !isBoot),
    );
  }
}
