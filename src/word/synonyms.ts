import { readFileSync } from 'node:fs';
import { remember, unique } from '../collections';
import type { Compiler } from '../ghci/compiler';
import type { Entity } from '../messages/info';
import { decode } from '../read/encoding';
import { SourceModule } from '../read/module';
import { parseType, parseTypeIfPossible } from '../types/parse';
import { printName, printType } from '../types/print';
import { expandSynonym, foldSynonyms, type Synonym } from '../types/synonyms';
import { type Name, named, namesOf, spineOf, transform, type Type } from '../types/type';
import { Scope } from './scope';

const STANDARD: Synonym[] = [
  { name: named('String'), parameters: [], meaning: parseType('[Char]') },
  { name: named('Rational'), parameters: [], meaning: parseType('Ratio Integer') },
];

/** A type constructor with this many arguments is too particular to be there by chance. */
const TELLING_ARITY = 3;
const COMMON_TYPES = 'Bool Char Double Either Float IO Int Integer Maybe String'.split(' ');

/** Writes types with the synonyms that are certainly meant. */
export class Synonyms {
  private readonly privateSynonyms = new Map<string, Promise<Synonym | undefined>>();
  private own: Promise<Synonym[]> | undefined;

  constructor(
    private readonly module: SourceModule,
    private readonly compiler: Compiler,
    private readonly scope: Scope,
  ) {}

  async apply(type: Type): Promise<Type> {
    const standard = await this.applyStandard(type);
    const own = foldSynonyms(standard, await (this.own ??= this.readOwn()));
    return foldSynonyms(own, await this.transformerSynonymsFor(own));
  }

  /** GHC keeps a synonym even if no public module exports it. Its meaning may well have a name here. */
  async expandPrivate(type: Type, name: Name): Promise<Type | undefined> {
    const synonym = await remember(this.privateSynonyms, printName(name), () => this.readPrivate(name));
    if (!synonym) return undefined;
    const expanded = transform(type, (part) => {
      const { head, args } = spineOf(part);
      const isUse = head.kind === 'name' && printName(head) === printName(name);
      return (isUse ? expandSynonym(synonym, args) : undefined) ?? part;
    });
    return printType(expanded) === printType(type) ? undefined : expanded;
  }

  private async readPrivate({ qualifier, base }: Name): Promise<Synonym | undefined> {
    if (qualifier === undefined) return undefined;
    const [entity] = await this.compiler.catalogue.lookUp(qualifier, base);
    return entity ? synonymOf(entity) : this.readUnexported(qualifier, base);
  }

  /** GHCi cannot describe what is not exported, so this reads the definition and qualifies its names as GHC would. */
  private async readUnexported(qualifier: string, base: string): Promise<Synonym | undefined> {
    const file = await this.compiler.catalogue.sourceOf(qualifier);
    const home = file === undefined ? undefined : new SourceModule(file, decode(readFileSync(file)).text);
    const synonym = home && synonymsIn(home).find(({ name }) => name.base === base);
    if (!synonym) return undefined;
    const scope = new Scope(home, this.compiler);
    const qualified = new Map<Type, Name>();
    for (const name of namesOf(synonym.meaning)) {
      qualified.set(name, { ...name, qualifier: (await scope.meaningOf(name))?.home ?? home.name });
    }
    return { ...synonym, meaning: transform(synonym.meaning, (part) => qualified.get(part) ?? part) };
  }

  private async applyStandard(type: Type): Promise<Type> {
    let result = type;
    for (const synonym of STANDARD) {
      const folded = foldSynonyms(result, [synonym]);
      const differs = namesOf(folded).some((name) => name === synonym.name);
      if (differs && (await this.scope.hasStandard(synonym.name.base))) result = folded;
    }
    return result;
  }

  /** By convention `State s` is `StateT s Identity`, and so for every monad transformer. */
  private async transformerSynonymsFor(type: Type): Promise<Synonym[]> {
    if (!mentionsIdentity(type)) return [];
    const synonyms: Synonym[] = [];
    const transformers = unique(namesOf(type).map(({ base }) => base)).filter((base) => /.T$/.test(base));
    for (const transformer of transformers) {
      const found = await this.scope.findImported(transformer.slice(0, -1));
      const synonym = found && synonymOf(found.entity);
      if (synonym && mentionsIdentity(synonym.meaning)) synonyms.push({ ...synonym, name: found.name });
    }
    return synonyms;
  }

  /** The module's own synonyms, each as written and also with the imported synonym at its head expanded. */
  private async readOwn(): Promise<Synonym[]> {
    const synonyms: Synonym[] = [];
    for (const synonym of synonymsIn(this.module)) {
      for (const meaning of [synonym.meaning, await this.expandHead(synonym.meaning)]) {
        if (meaning && isTelling(meaning, synonym.parameters)) {
          synonyms.push({ ...synonym, meaning: await this.applyStandard(meaning) });
        }
      }
    }
    return synonyms;
  }

  private async expandHead(type: Type): Promise<Type | undefined> {
    const { head, args } = spineOf(type);
    const synonym = head.kind === 'name' ? synonymOf(await this.scope.meaningOf(head)) : undefined;
    return synonym && expandSynonym(synonym, args);
  }
}

function mentionsIdentity(type: Type): boolean {
  return namesOf(type).some(({ base }) => base === 'Identity');
}

export function synonymOf(entity: Entity | undefined): Synonym | undefined {
  return entity?.synonym === undefined ? undefined : parseSynonym(entity.synonym);
}

export function synonymsIn(module: SourceModule): Synonym[] {
  // The grammar misspells this node's name.
  const declarations = module.declarations.filter(({ node }) => node?.type === 'type_synomym');
  return declarations.flatMap(
    (declaration) => parseSynonym(module.codeOf(declaration).slice('type'.length)) ?? [],
  );
}

/** `type Age = Int` and `type Pair a = (a, a)` are just one reading of a common type, and are never guessed. */
function isTelling(meaning: Type, parameters: string[]): boolean {
  const { head, args } = spineOf(meaning);
  const isAlias = head.kind === 'name' && args.every(({ kind }) => kind === 'variable');
  // A function's synonym would swallow the last arguments of any type that happens to end like it.
  if (isAlias || meaning.kind === 'function') return false;
  if (head.kind === 'name' && args.length >= TELLING_ARITY) return true;
  return parameters.length > 0 && namesOf(meaning).some(({ base }) => !COMMON_TYPES.includes(base));
}

/** Reads `Name a b = meaning`. */
function parseSynonym(equation: string): Synonym | undefined {
  const [left, meaning] = equation.split(/\s=\s/).map(parseTypeIfPossible);
  if (!left || !meaning) return undefined;
  const { head, args } = spineOf(left);
  const parameters = args.flatMap((arg) => (arg.kind === 'variable' ? arg.name : []));
  return head.kind === 'name' && parameters.length === args.length
    ? { name: head, parameters, meaning: meaning.kind === 'annotated' ? meaning.type : meaning }
    : undefined;
}
