import type { Compiler } from '../ghc/compiler';
import type { SourceModule } from '../syntax/module';
import { transform, type Type } from '../types/type';
import { SynonymTable } from './synonym-table';

/** Tells when two spellings are one type, in the scope of one module. It knows the names that it has been shown. */
export class NormalForms {
  private synonymTable: SynonymTable | undefined;

  constructor(
    private readonly module: SourceModule,
    private readonly compiler: Compiler,
  ) {}

  async learn(types: Type[]): Promise<void> {
    this.synonymTable ??= await SynonymTable.open(this.module, this.compiler);
    for (const type of types) await this.synonymTable.learn(type);
  }

  /** The type with each name qualified by the module that defines it. */
  qualified(type: Type): Type {
    return this.withOwnQualified(this.synonymTable?.namespace.resolve(type) ?? type);
  }

  /** The type without synonyms. Equal types print alike in this form, unless a type family is involved. */
  of(type: Type): Type {
    return this.withOwnQualified(
      this.synonymTable?.expand(this.synonymTable.namespace.resolve(type)) ?? type,
    );
  }

  private withOwnQualified(type: Type): Type {
    return transform(type, (part) =>
      part.kind === 'name' ? { ...part, qualifier: part.qualifier ?? this.module.name } : part,
    );
  }
}
