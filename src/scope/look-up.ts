import { remember } from '../collections';
import type { Compiler } from '../ghc/compiler';
import type { ListedType } from '../ghc/messages/browse';
import { Definitions } from '../syntax/definitions';
import { SourceModule } from '../syntax/module';
import { type Definition, parseDefinition } from '../types/synonyms';
import { type Name, transform } from '../types/type';
import { Namespace } from './namespace';

/** Parsed definitions are cached here, because `:browse` listings are reused across requests. */
const parsed = new WeakMap<ListedType, Definition | undefined>();

/** Finds the declaration of a resolved name, from the cheapest source that has it. */
export class DefinitionFinder {
  private readonly parsedModules = new Map<string, SourceModule>();

  constructor(
    private readonly namespace: Namespace,
    private readonly compiler: Compiler,
  ) {}

  async find(name: Name): Promise<Definition | undefined> {
    const { qualifier: home, base } = name;
    const { own, imports } = this.namespace;
    if (home === undefined || this.namespace.isOwn(name)) {
      const definition = parseDefinition(own.head(base) ?? '');
      const superclasses = definition?.superclasses?.map((one) => this.namespace.resolve(one));
      return definition && { ...definition, superclasses };
    }
    const listed = imports.map(({ listing }) => listing.types.get(base)).find((type) => type?.home === home);
    if (listed) return parseListed(listed);
    const entities = await this.compiler.moduleInfo.lookUp(home, base);
    const entity = entities.find(({ parent }) => parent === undefined);
    return entity ? parseDefinition(entity.equation ?? '') : this.readUnexported(home, base);
  }

  /** GHCi cannot describe a synonym that is not exported, so this reads it from the source of its module. */
  private async readUnexported(home: string, base: string): Promise<Definition | undefined> {
    const file = await this.compiler.moduleInfo.sourceOf(home);
    if (file === undefined) return undefined;
    const module = remember(
      this.parsedModules,
      file,
      () => new SourceModule(file, this.compiler.textOf(file)),
    );
    const synonym = new Definitions(module).synonyms().find(({ name }) => name.base === base);
    if (!synonym?.meaning) return undefined;
    const meaning = transform(
      (await Namespace.open(module, this.compiler)).resolve(synonym.meaning),
      (part) => (part.kind === 'name' ? { qualifier: home, ...part } : part),
    );
    return { ...synonym, meaning };
  }
}

export function parseListed(listed: ListedType): Definition | undefined {
  return remember(parsed, listed, () => parseDefinition(listed.equation));
}
