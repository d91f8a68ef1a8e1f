import type { Compiler } from '../ghci/compiler';
import type { SourceModule } from '../read/module';
import { applicationOf, fromApplication, substitute } from '../types/match';
import { printType } from '../types/print';
import type { Synonym } from '../types/synonyms';
import { mapChildren, type Name, namesOf, transform, type Type } from '../types/type';
import { Scope } from './scope';
import { synonymOf, synonymsIn } from './synonyms';

interface Definition {
  /** Qualified by the module that defines it. */
  name: Name;
  synonym?: Synonym;
}

/** Tells when two spellings are one type, in the scope of one module. It knows the names that it has been shown. */
export class NormalForms {
  private readonly scope: Scope;
  private readonly definitions = new Map<string, Definition>();
  private readonly ownSynonyms: Synonym[];

  constructor(
    private readonly module: SourceModule,
    private readonly compiler: Compiler,
  ) {
    this.scope = new Scope(module, compiler);
    this.ownSynonyms = synonymsIn(module);
  }

  async learn(types: Type[]): Promise<void> {
    const pending = types.flatMap(namesOf);
    for (const name of pending) {
      if (this.definitions.has(printType(name))) continue;
      const definition = await this.define(name);
      this.definitions.set(printType(name), definition);
      if (definition.synonym) pending.push(...namesOf(definition.synonym.meaning));
    }
  }

  /** The type with each name qualified by the module that defines it. */
  qualified(type: Type): Type {
    return transform(type, (part) => (part.kind === 'name' ? (this.definitionOf(part)?.name ?? part) : part));
  }

  /** The type without synonyms. Equal types print alike in this form, unless a type family is involved. */
  of(type: Type): Type {
    return this.qualified(this.expanded(type, []));
  }

  /** `within` holds the synonyms that are being expanded, since a module with errors may have a circle of them. */
  private expanded(type: Type, within: Synonym[]): Type {
    const { head, args: given } = applicationOf(type);
    const args = given.map((arg) => this.expanded(arg, within));
    const synonym = head.kind === 'name' ? this.definitionOf(head)?.synonym : undefined;
    if (!synonym || args.length < synonym.parameters.length || within.includes(synonym)) {
      return fromApplication({ head: mapChildren(head, (child) => this.expanded(child, within)), args });
    }
    const { parameters, meaning } = synonym;
    const values = new Map(parameters.map((parameter, index) => [parameter, args[index] as Type]));
    const body = applicationOf(substitute(meaning, values));
    const whole = fromApplication({
      head: body.head,
      args: [...body.args, ...args.slice(parameters.length)],
    });
    return this.expanded(whole, [...within, synonym]);
  }

  private definitionOf(name: Name): Definition | undefined {
    return this.definitions.get(printType(name));
  }

  private async define(name: Name): Promise<Definition> {
    const { module, compiler } = this;
    const lookUp = async (home: string): Promise<Definition | undefined> => {
      const [entity] = name.promoted ? [] : await compiler.catalogue.lookUp(home, name.base);
      return entity && { name: { ...name, qualifier: entity.home }, synonym: synonymOf(entity) };
    };
    const entity = await this.scope.meaningOf(name);
    if (entity) return { name: { ...name, qualifier: entity.home }, synonym: synonymOf(entity) };
    if ((name.qualifier ?? module.name) !== module.name) {
      return (await lookUp(name.qualifier ?? '')) ?? { name };
    }
    const synonym = this.ownSynonyms.find((one) => one.name.base === name.base);
    return { name: { ...name, qualifier: module.name }, synonym };
  }
}
