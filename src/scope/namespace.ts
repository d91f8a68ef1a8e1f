import { remember, unique } from '../collections';
import { ALWAYS_UNQUALIFIED } from '../ghc-versions/names';
import type { Compiler } from '../ghc/compiler';
import { entitiesIn, type Listing, typeOf } from '../ghc/messages/browse';
import type { Entity } from '../ghc/messages/info';
import type { ModuleInfo } from '../ghc/module-info';
import { Definitions } from '../syntax/definitions';
import { admits, type Import } from '../syntax/imports';
import { importsInEffect } from '../syntax/imports-in-effect';
import type { SourceModule } from '../syntax/module';
import { DEFAULT_FIXITY, type Fixity, nestOperators } from '../types/fixity';
import { parseTypeIfPossible } from '../types/parse';
import { type Name, transform, type Type } from '../types/type';

/** An import, and all that its module exports. */
export interface ImportedModule {
  from: Import;
  listing: Listing;
}

/** An entity, and the import that brings it into scope. */
export interface ImportedName {
  from: Import;
  entity: Entity;
}

/** The declared type of a value, with its names resolved. */
export interface Declared {
  type: Type;
  /** The module that declares it. Undefined for this one. */
  home?: string;
  /** For a record constructor, its field names in the order of its parameters. */
  fields?: string[];
}

/** A name as it is written in the source, such as `Map.Map`. */
export type Written = Pick<Name, 'qualifier' | 'base'>;

/** The fixities of operators that are built-in syntax, which GHCi cannot look up in any module. */
const BUILT_IN = new Map<string, Fixity>(
  Object.entries({
    ':': { side: 'r', precedence: 5 },
    '~': { side: '', precedence: 4 },
  } as const),
);

/**
 * Resolves the names in a module. A resolved name is qualified by the module that defines it, so `Map.Map` becomes
 * `Data.Map.Internal.Map`, and two resolved names are equal exactly when they mean the same thing. Names that the
 * module itself defines are left as they are.
 */
export class Namespace {
  readonly own: Definitions;
  private readonly declarations = new Map<string, Declared | undefined>();
  private readonly fixities = new Map<string, Fixity | undefined>();

  private constructor(
    readonly module: SourceModule,
    private readonly moduleInfo: ModuleInfo,
    /** The imports outside CPP conditionals come first. */
    readonly imports: ImportedModule[],
  ) {
    this.own = new Definitions(module);
  }

  static async open(module: SourceModule, { moduleInfo, language }: Compiler): Promise<Namespace> {
    // `import M ()` brings in only instances, so there is no need to list the module.
    const listed = importsInEffect(module, language).filter(
      ({ list, hiding }) => list?.items.length !== 0 || hiding,
    );
    const imports = await Promise.all(
      listed.map(async (from) => ({ from, listing: await moduleInfo.browse(from.module) })),
    );
    const rank = ({ from }: ImportedModule): number => Number(module.isConditional(from.start));
    imports.sort((left, right) => rank(left) - rank(right));
    return new Namespace(module, moduleInfo, imports);
  }

  /** The import through which a type's name, as it is written, is in scope. */
  importOfType(name: Written): ImportedModule | undefined {
    const imports = this.importsMatchingQualifier(name).filter(({ listing }) => listing.types.has(name.base));
    // GHC may print a name through an import whose list we extended in the scratch copy, so fall back to any list.
    return imports.find(({ from }) => admits(from, name.base)) ?? (this.isOwn(name) ? undefined : imports[0]);
  }

  /** Whether a resolved name can be written without any new import. */
  isInScope({ qualifier, base }: Name): boolean {
    return (
      this.isOwn({ qualifier, base }) ||
      this.imports.some(
        ({ from, listing }) => listing.types.get(base)?.home === qualifier && admits(from, base),
      )
    );
  }

  resolve(type: Type): Type {
    const resolved = transform(type, (part) => {
      if (part.kind !== 'name') return part;
      const home = part.promoted
        ? this.importOfValue(part)?.listing.values.get(part.base)?.home
        : this.importOfType(part)?.listing.types.get(part.base)?.home;
      return home === undefined ? part : { ...part, qualifier: home };
    });
    return nestOperators(resolved, (operator) => this.fixityOfType(operator));
  }

  /** Qualifies the module's own names in a resolved type too, so that another module can compare it with its types. */
  qualify(resolved: Type): Type {
    return transform(resolved, (part) =>
      part.kind === 'name' ? { ...part, qualifier: part.qualifier ?? this.module.name } : part,
    );
  }

  /** The type, class or promoted constructor that a module exports under a name. */
  async exportedBy(module: string, name: Name): Promise<Entity | undefined> {
    // Reuse the listing of an imported module, except for names such as `Type`. GHC never qualifies those, so the
    // listing does not say where they are defined.
    const listing =
      name.base in ALWAYS_UNQUALIFIED
        ? undefined
        : this.imports.find(({ from }) => from.module === module)?.listing;
    const entities = listing
      ? entitiesIn(listing, name.base)
      : await this.moduleInfo.lookUp(module, name.base);
    return entities.find(({ parent }) => (parent !== undefined) === name.promoted);
  }

  /** Every entity that some import brings into scope with this base name, under any qualifier. */
  async importsOf(name: Name): Promise<ImportedName[]> {
    const imported: ImportedName[] = [];
    // Whether a list admits a data constructor depends on its type, which only GHCi knows.
    for (const { from } of this.imports.filter(({ from }) => name.promoted || admits(from, name.base))) {
      const entity = await this.exportedBy(from.module, name);
      if (entity && admits(from, name.base, entity.parent)) imported.push({ from, entity });
    }
    return imported;
  }

  /** Whether a name, as it is written or as GHC prints it, is that of a type family or a data family. */
  async isFamily(name: Written): Promise<boolean> {
    if (this.isOwn(name) && this.own.isFamily(name.base)) return true;
    // An import list can bring in an associated type without naming it, as `IsList (..)` does.
    const imported = this.importsMatchingQualifier(name).find(({ listing }) => listing.types.has(name.base));
    const exporter = imported?.from.module ?? (this.isOwn(name) ? undefined : name.qualifier);
    const entities = exporter === undefined ? [] : await this.moduleInfo.lookUp(exporter, name.base);
    return entities.some(({ isFamily }) => isFamily);
  }

  /** Parses and resolves a type from the module's source. Undefined if it does not parse. */
  read(text: string | undefined): Type | undefined {
    const type = text === undefined ? undefined : parseTypeIfPossible(text);
    return type && this.resolve(type);
  }

  /** The declared type of a function, field or constructor. */
  declared(name: Written): Declared | undefined {
    return remember(this.declarations, keyOf(name), () => {
      const member = this.isOwn(name) ? this.own.member(name.base) : undefined;
      const ownType = this.read(member?.type);
      if (ownType) return { type: ownType, fields: member?.fields };
      const value = this.importOfValue(name)?.listing.values.get(name.base);
      const type = value && typeOf(value);
      return type && { type, home: value.home };
    });
  }

  /** Whether a name could refer to the module's own definition: it has no qualifier, or the module's name as one. */
  isOwn({ qualifier }: Written): boolean {
    return qualifier === undefined || qualifier === this.module.name;
  }

  /**
   * Looks up fixities ahead of time, because `fixityOf` and `resolve` are synchronous and cannot ask GHCi. The
   * operators' names may be resolved or as written.
   */
  async learnFixities(operators: Written[]): Promise<void> {
    for (const operator of operators) {
      if (this.fixities.has(keyOf(operator))) continue;
      const fixity = await this.findFixity(operator);
      const home = this.importOfType(operator)?.listing.types.get(operator.base)?.home;
      for (const qualifier of unique([operator.qualifier, home ?? operator.qualifier])) {
        this.fixities.set(keyOf({ ...operator, qualifier }), fixity);
      }
    }
  }

  fixityOf(operator: Written): Fixity | undefined {
    return this.fixities.get(keyOf(operator));
  }

  fixityOfType(operator: Type): Fixity | undefined {
    return operator.kind === 'name' ? this.fixityOf(operator) : undefined;
  }

  private async findFixity(operator: Written): Promise<Fixity | undefined> {
    const { qualifier, base } = operator;
    const known = BUILT_IN.get(base) ?? (this.isOwn(operator) ? this.own.fixity(base) : undefined);
    if (known) return known;
    const provider =
      this.importOfType(operator) ??
      this.importOfValue(operator) ??
      this.imports.find(
        ({ listing }) => qualifier !== undefined && listing.types.get(base)?.home === qualifier,
      );
    const exporter = provider?.from.module ?? (this.isOwn(operator) ? undefined : qualifier);
    return exporter === undefined ? DEFAULT_FIXITY : this.moduleInfo.fixityOf(exporter, base);
  }

  private importOfValue(name: Written): ImportedModule | undefined {
    const lists = ({ list, hiding }: Import): boolean =>
      list?.items.some(
        ({ name: item, children = [] }) =>
          item === name.base || children.includes(name.base) || (!hiding && children.includes('..')),
      ) ?? false;
    return this.importsMatchingQualifier(name).find(
      ({ from, listing }) => listing.values.has(name.base) && (!from.list || lists(from) !== from.hiding),
    );
  }

  private importsMatchingQualifier({ qualifier }: Written): ImportedModule[] {
    return this.imports.filter(({ from }) =>
      qualifier === undefined ? !from.qualified : from.qualifier === qualifier,
    );
  }
}

export function keyOf({ qualifier, base }: Written): string {
  return `${qualifier ?? ''} ${base}`;
}
