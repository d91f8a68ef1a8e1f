import { remember } from '../collections';
import type { ImportNeed } from '../edits/imports';
import { ALWAYS_UNQUALIFIED } from '../ghc-versions/names';
import type { Compiler } from '../ghc/compiler';
import type { Entity } from '../ghc/messages/info';
import type { Import } from '../syntax/imports';
import { importsInEffect, possiblyAbsentImports } from '../syntax/imports-in-effect';
import type { SourceModule } from '../syntax/module';
import type { Name } from '../types/type';
import { Exporters } from './exporters';
import type { Namespace } from './namespace';
import { isInternal } from './public-modules';

/** A way to write a name in this module, and the new import that it needs, if any. */
export interface Spelling {
  name: Name;
  /** The module that it is imported from. Missing for the module's own names. */
  from?: string;
  need?: ImportNeed;
}

export interface SpellingOptions {
  /** Whether a new import may bring the name in unqualified. */
  mayImportPlain: boolean;
  /** Whether to spend time on modules that are unlikely to export the name. */
  searchesWidely: boolean;
}

/** Works out how a module can spell each name of a type. */
export class Speller {
  /** Sorted by `rank`, best first. */
  private readonly imports: Import[];
  private readonly exporters: Exporters;
  private readonly module: SourceModule;
  private readonly spellings = new Map<string, Promise<Spelling | undefined>>();
  private readonly deprecations = new Map<string, Promise<boolean>>();
  /** Maps each unqualified name that a planned import brings in to its defining module, so that no two clash. */
  private readonly claimed = new Map<string, string>();

  constructor(
    private readonly namespace: Namespace,
    private readonly compiler: Compiler,
  ) {
    this.module = namespace.module;
    this.imports = importsInEffect(this.module, compiler.language).toSorted(
      (left, right) => rank(left) - rank(right),
    );
    this.exporters = new Exporters(namespace, compiler);
  }

  /** How to write a resolved name at an offset. Undefined if nothing that the module may import exports it. */
  spell(name: Name, offset: number, options: SpellingOptions): Promise<Spelling | undefined> {
    const absent = possiblyAbsentImports(this.module, offset, name.base);
    const key = JSON.stringify([
      name.qualifier,
      name.base,
      name.promoted,
      options,
      absent.map(({ start }) => start),
    ]);
    return remember(this.spellings, key, () => this.choose(name, absent, options));
  }

  isDeprecated({ name: { base }, from }: Spelling): Promise<boolean> {
    return remember(this.deprecations, `${from} ${base}`, async () =>
      from === undefined
        ? this.namespace.own.isDeprecated(base)
        : (await this.compiler.moduleInfo.deprecationOf(from, base)) !== undefined,
    );
  }

  private async choose(
    name: Name,
    absent: Import[],
    options: SpellingOptions,
  ): Promise<Spelling | undefined> {
    const { module } = this;
    const builtIn =
      name.qualifier === undefined && !module.mentionsInDefinitions(name)
        ? ALWAYS_UNQUALIFIED[name.base]
        : undefined;
    const qualifier = builtIn ?? name.qualifier;
    if (qualifier === undefined || qualifier === module.name) return { name };

    const imported = (await this.namespace.importsOf(name)).sort(
      (left, right) => rank(left.from) - rank(right.from),
    );
    // If GHC printed the name through an import that we added, its qualifier may only re-export it.
    const isKnown = imported.some(({ entity }) => entity.home === qualifier);
    const home = isKnown
      ? qualifier
      : ((await this.namespace.exportedBy(qualifier, name))?.home ?? qualifier);
    const providers = imported.filter(({ entity }) => entity.home === home).map(({ from }) => from);
    const clashing = imported.filter(({ entity }) => entity.home !== home).map(({ from }) => from);
    const hasClash = clashing.some(({ qualified }) => !qualified);
    const present = providers.filter((from) => !absent.includes(from));

    const plain = present.find(({ qualified }) => !qualified);
    if (plain && !hasClash && !this.namespace.own.defines(name)) {
      return { name: { ...name, qualifier: undefined }, from: plain.module };
    }
    const unambiguous = present.find((from) => !clashing.some((other) => other.qualifier === from.qualifier));
    if (unambiguous) return { name: { ...name, qualifier: unambiguous.qualifier }, from: unambiguous.module };
    const isFree = options.mayImportPlain && !hasClash && !module.mentionsInDefinitions(name);
    return this.planImport(name, home, isFree, providers, options.searchesWidely);
  }

  /**
   * Plans an import of a name, by extending an existing import list or else by adding an import. `isFree` says that
   * the name may be imported unqualified. `conditionalImports` already import it, but cannot be relied on here,
   * usually because they are inside an `#if`.
   */
  private async planImport(
    name: Name,
    home: string,
    isFree: boolean,
    conditionalImports: Import[],
    searchesWidely: boolean,
  ): Promise<Spelling | undefined> {
    const claim = `${name.promoted ? "'" : ''}${name.base}`;
    const reexported = this.module.exports?.modules ?? [];
    const mayBePlain = (qualifier: string): boolean =>
      isFree && (this.claimed.get(claim) ?? home) === home && !reexported.includes(qualifier);
    const plan = ({ parent }: Entity, need: Omit<ImportNeed, 'name'>, qualifier?: string): Spelling => {
      if (qualifier === undefined) this.claimed.set(claim, home);
      const wanted =
        parent === undefined ? { name: name.base } : { name: parent, dataConstructor: name.base };
      return { name: { ...name, qualifier }, from: need.module, need: { ...wanted, ...need } };
    };

    for (const from of this.imports) {
      const mayExtend = this.canExtendList(from) && (from.qualified || mayBePlain(from.qualifier));
      const entity = mayExtend ? await this.namespace.exportedBy(from.module, name) : undefined;
      const qualifier = from.qualified ? from.qualifier : undefined;
      if (entity?.home === home) return plan(entity, { module: from.module, through: from }, qualifier);
    }
    const found = await this.exporters.find(name, home, searchesWidely);
    if (!found) return undefined;
    const { module, entity, isBoot } = found;
    if (mayBePlain(module)) return plan(entity, { module, through: 'plain', isBoot });
    // If a conditional import has the same qualifier, GHC would call one of the two redundant, so use an alias.
    if (conditionalImports.some(({ qualifier }) => qualifier === module)) {
      const alias = this.freeAlias(module);
      return plan(entity, { module, through: 'qualified', isBoot, alias }, alias);
    }
    // With `module M` in the export list, importing all of M qualified could change the exports, so list the name.
    const through = reexported.includes(module) ? 'qualified-list' : 'qualified';
    return plan(entity, { module, through, isBoot }, module);
  }

  private freeAlias(imported: string): string {
    const taken = [this.module.name, ...this.imports.map(({ qualifier }) => qualifier)];
    let alias = imported.slice(imported.lastIndexOf('.') + 1);
    while (taken.includes(alias)) alias += "'";
    return alias;
  }

  /**
   * Whether names can be added to an import's list. An import inside or around an `#if` is left alone, because the
   * signature must compile in every configuration.
   */
  private canExtendList(entry: Import): boolean {
    const isConditional = this.module.branches.some(
      ({ start, end }) => start < entry.end && entry.start < end,
    );
    return entry.list !== undefined && !entry.hiding && !isConditional;
  }
}

/** Ranks an import, and lower is better. It prefers unqualified imports, and then public ones. */
function rank({ qualified, module }: Import): number {
  return (qualified ? 2 : 0) + Number(isInternal(module));
}
