import { remember } from '../collections';
import type { Compiler } from '../ghci/compiler';
import type { Entity } from '../messages/info';
import type { ImportNeed } from '../place/imports';
import { admits, type Import } from '../read/imports';
import { importsInEffect, importsToDoWithout } from '../read/imports-in-effect';
import type { SourceModule } from '../read/module';
import { printType } from '../types/print';
import { type Name, named } from '../types/type';
import { Exporters } from './exporters';
import { isInternal } from './public-modules';

/** A way to write a name in this module, and the import that it takes. */
export interface Spelling {
  name: Name;
  need?: ImportNeed;
}

/** What an import's module exports under some name. */
interface Offer {
  from: Import;
  entity: Entity;
}

/** GHC prints these as if they were in scope, whether or not they are. */
const ALWAYS_UNQUALIFIED: Partial<Record<string, string>> = {
  Type: 'Data.Kind',
  Constraint: 'Data.Kind',
  Coercible: 'Data.Coerce',
  '~~': 'Data.Type.Equality',
  TYPE: 'GHC.Exts',
  RuntimeRep: 'GHC.Exts',
  Multiplicity: 'GHC.Exts',
};

/** Works out how a module can spell each name of a type. */
export class Scope {
  /** The preferred first. */
  private readonly imports: Import[];
  private readonly exporters: Exporters;
  private readonly spellings = new Map<string, Promise<Spelling | undefined>>();
  /** The plain names that planned imports bring in, and the modules that define them. */
  private readonly claimed = new Map<string, string>();
  /** The qualified ones. Once such an import is in the copy, GHC prints the name in this form. */
  private readonly planned = new Map<string, Spelling>();

  constructor(
    private readonly module: SourceModule,
    compiler: Compiler,
  ) {
    this.imports = importsInEffect(module, compiler.language).toSorted(
      (left, right) => rank(left) - rank(right),
    );
    this.exporters = new Exporters(module, compiler);
  }

  /** How to write a name at an offset. Undefined if nothing that the module may import exports it. */
  spell(name: Name, offset: number, mayImportPlain: boolean): Promise<Spelling | undefined> {
    const absent = importsToDoWithout(this.module, offset, name.base);
    const key = JSON.stringify([
      name.qualifier,
      name.base,
      name.promoted,
      mayImportPlain,
      absent.map(({ start }) => start),
    ]);
    return remember(this.spellings, key, () => this.choose(name, absent, mayImportPlain));
  }

  /** Whether one of the Prelude's type names can be written as it is. */
  async hasStandard(base: string): Promise<boolean> {
    const open = this.imports.filter((entry) => !entry.qualified && admits(entry, base));
    if (open.some(({ module }) => module === 'Prelude')) return true;
    const offers = await this.inScope(open, named(base));
    return offers.some(({ entity }) => entity.home.startsWith('GHC.'));
  }

  /** What a name means, if it is one that is imported. */
  async meaningOf(name: Name, imports = this.imports): Promise<Entity | undefined> {
    const fitting = imports.filter((entry) =>
      name.qualifier === undefined ? !entry.qualified : entry.qualifier === name.qualifier,
    );
    return (await this.inScope(fitting, name))[0]?.entity;
  }

  /** How an imported name can be written, qualified if it must be, and what it means. */
  async findImported(base: string): Promise<{ name: Name; entity: Entity } | undefined> {
    const [offer] = await this.inScope(this.imports, named(base));
    if (!offer) return undefined;
    const { from, entity } = offer;
    return { name: { ...named(base), qualifier: from.qualified ? from.qualifier : undefined }, entity };
  }

  private async choose(name: Name, absent: Import[], mayImportPlain: boolean): Promise<Spelling | undefined> {
    const { module } = this;
    const planned = this.planned.get(printType(name));
    if (planned) return planned;
    const builtIn = name.qualifier === undefined ? ALWAYS_UNQUALIFIED[name.base] : undefined;
    if (builtIn !== undefined && !(await this.meaningOf(name)) && !module.mentionsInDefinitions(name)) {
      return this.choose({ ...name, qualifier: builtIn }, absent, mayImportPlain);
    }
    // GHC qualifies a name by an import that has it or, if there is none, by the module that defines it.
    if (name.qualifier === module.name || (name.qualifier === undefined && absent.length === 0))
      {return { name };}
    const certain = this.imports.filter((entry) => !absent.includes(entry));
    if (await this.meaningOf(name, certain)) return { name };
    const meant = await this.meaningOf(name);
    const home =
      meant?.home ??
      (name.qualifier && ((await this.exporters.entity(name.qualifier, name))?.home ?? name.qualifier));
    if (home === undefined) return { name };

    const inScope = await this.inScope(this.imports, name);
    const hasRival = inScope.some(({ from, entity }) => !from.qualified && entity.home !== home);
    const written = (qualifier?: string): Name => ({ ...name, qualifier });
    const present = inScope.find(({ from, entity }) => entity.home === home && certain.includes(from))?.from;
    if (present) return { name: written(present.qualified || hasRival ? present.qualifier : undefined) };

    const claim = `${name.promoted ? "'" : ''}${name.base}`;
    const isFree =
      mayImportPlain &&
      !hasRival &&
      !module.mentionsInDefinitions(name) &&
      (this.claimed.get(claim) ?? home) === home;
    const reexported = module.exports?.modules ?? [];
    const mayBePlain = (qualifier: string): boolean => isFree && !reexported.includes(qualifier);
    const plan = (
      from: string,
      { parent }: Entity,
      through: ImportNeed['through'],
      qualifier?: string,
      isBoot = false,
    ): Spelling => {
      const wanted =
        parent === undefined ? { name: name.base } : { name: parent, dataConstructor: name.base };
      const spelling = { name: written(qualifier), need: { ...wanted, module: from, through, isBoot } };
      if (qualifier === undefined) this.claimed.set(claim, home);
      else this.planned.set(printType(spelling.name), spelling);
      return spelling;
    };

    for (const from of this.imports) {
      const mayGrow = this.canGrow(from) && (from.qualified || mayBePlain(from.qualifier));
      const entity = mayGrow ? await this.exporters.entity(from.module, name) : undefined;
      if (entity?.home === home) {
        return plan(from.module, entity, from, from.qualified ? from.qualifier : undefined);
      }
    }
    const found = await this.exporters.find(name, home);
    if (!found) return undefined;
    const { module: exporter, entity, isBoot } = found;
    if (mayBePlain(exporter)) return plan(exporter, entity, 'plain', undefined, isBoot);
    // Under `module M` in the export list, importing all of M qualified could export more.
    return plan(
      exporter,
      entity,
      reexported.includes(exporter) ? 'qualified-list' : 'qualified',
      exporter,
      isBoot,
    );
  }

  /** An import under CPP is left alone: the signature must also compile where that import is not there. */
  private canGrow(entry: Import): boolean {
    const isConditional = this.module.branches.some(
      ({ start, end }) => start < entry.end && entry.start < end,
    );
    return entry.list !== undefined && !entry.hiding && !isConditional;
  }

  /** What these imports bring into scope under a name. */
  private async inScope(imports: Import[], name: Name): Promise<Offer[]> {
    const offers: Offer[] = [];
    // Whether a list admits a data constructor depends on its type, which only GHCi knows.
    for (const from of imports.filter((entry) => name.promoted || admits(entry, name.base))) {
      const entity = await this.exporters.entity(from.module, name);
      if (entity && admits(from, name.base, entity.parent)) offers.push({ from, entity });
    }
    return offers;
  }
}

/** Unqualified imports are preferred, and then public ones. */
function rank({ qualified, module }: Import): number {
  return (qualified ? 2 : 0) + Number(isInternal(module));
}
