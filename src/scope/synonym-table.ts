import { remember } from '../collections';
import type { Compiler } from '../ghc/compiler';
import { admits } from '../syntax/imports';
import type { SourceModule } from '../syntax/module';
import { applicationOf, applyType } from '../types/application';
import { printType } from '../types/print';
import { type Subterm, subtermsOf } from '../types/subterms';
import { type Definition, expandSynonym, matchSynonym, type SynonymDefinition } from '../types/synonyms';
import { bodyOf } from '../types/tidy';
import { mapChildren, type Name, namesOf, partsOf, type Type, variablesOf } from '../types/type';
import { impliedConstraints } from './constraints';
import { DefinitionFinder, parseListed } from './look-up';
import { keyOf, Namespace } from './namespace';

/** A synonym that a signature could use. Its `meaning` is fully expanded. */
export interface Synonym extends SynonymDefinition {
  /** The right-hand side as it was declared, with other synonyms not expanded. */
  written: Type;
  /** The names in `meaning`. A type can only match if it contains all of them, which is a cheap first test. */
  mentions: string[];
  /** Whether it is defined here, in the project or in a package. */
  origin: 'module' | 'project' | 'package';
  /**
   * How easily the module can use it. `importable` means that an imported module exports it, but the import list
   * leaves it out. `far` means that no unconditional import has it.
   */
  reach: 'in-scope' | 'importable' | 'far';
}

/**
 * An expansion with more nodes than this is abandoned. Nobody writes such a type out, and it can grow exponentially.
 */
const MAX_PARTS = 300;

/**
 * The type synonyms that a module defines or could import, and the declarations of the types that those synonyms and
 * the module's bindings mention.
 */
export class SynonymTable {
  private readonly definitions = new Map<string, Definition | undefined>();
  private readonly availabilities = new Map<string, Pick<Synonym, 'origin' | 'reach'>>();
  private readonly synonyms = new Map<string, Synonym | undefined>();
  private readonly expansions = new WeakMap<Type, Type>();
  private readonly finder: DefinitionFinder;

  private constructor(
    readonly namespace: Namespace,
    private readonly compiler: Compiler,
  ) {
    this.finder = new DefinitionFinder(namespace, compiler);
  }

  /** The table for a module, cached for the request. The first call must come while GHCi has that module loaded. */
  static of(module: SourceModule, compiler: Compiler): Promise<SynonymTable> {
    return remember(compiler.scopes, module, () =>
      SynonymTable.open(module, compiler),
    ) as Promise<SynonymTable>;
  }

  private static async open(module: SourceModule, compiler: Compiler): Promise<SynonymTable> {
    const synonymTable = new SynonymTable(await Namespace.open(module, compiler), compiler);
    await synonymTable.readSynonyms();
    return synonymTable;
  }

  /** Resolves a type's names, and fetches their definitions and fixities, which the synchronous methods rely on. */
  async learn(type: Type): Promise<Type> {
    const operators = partsOf(type).flatMap((part) =>
      part.kind === 'infix' ? part.parts.filter((_, index) => index % 2 === 1) : [],
    );
    await this.namespace.learnFixities(operators.filter((operator) => operator.kind === 'name'));
    const resolved = this.namespace.resolve(type);
    await this.define(namesOf(resolved));
    return resolved;
  }

  async learnAll(types: Type[]): Promise<void> {
    for (const type of types) await this.learn(type);
  }

  /**
   * Expands a type's synonyms and qualifies each name by its defining module. Equal types print the same in this form,
   * unless a type family is involved. The type must have been passed to `learn`.
   */
  normalise(type: Type): Type {
    return this.namespace.qualify(this.expand(this.namespace.resolve(type)));
  }

  /** The synonyms that match some part of a fully expanded type. */
  synonymsFor(plain: Type): Synonym[] {
    const names = new Set(namesOf(plain).map(keyOf));
    let subterms: Subterm[] | undefined;
    const fits = ({ parameters, meaning, mentions }: Synonym): boolean => {
      if (!mentions.every((name) => names.has(name))) return false;
      subterms ??= subtermsOf({ type: plain, path: '' });
      return subterms.some(
        (subterm) =>
          matchSynonym({ parameters, meaning }, subterm) ??
          matchSynonym({ parameters, meaning: bodyOf(meaning) }, subterm),
      );
    };
    return this.allSynonyms().filter(fits);
  }

  allSynonyms(): Synonym[] {
    return [...this.availabilities.keys()].flatMap((key) => this.synonymAt(key) ?? []);
  }

  synonymNamed(head: Type): Synonym | undefined {
    return head.kind === 'name' && !head.promoted ? this.synonymAt(keyOf(head)) : undefined;
  }

  definitionOf(name: Name): Definition | undefined {
    return this.definitions.get(keyOf(name));
  }

  /** Fetches the superclasses of the classes in these constraints, and theirs in turn, for `implies`. */
  async learnSuperclasses(constraints: Type[]): Promise<void> {
    const namesIn = (type: Type): Name[] => namesOf(this.expand(type));
    const names = new Map(
      constraints.flatMap((one) => namesIn(this.namespace.resolve(one))).map((name) => [keyOf(name), name]),
    );
    // The loop also visits the names that it adds.
    for (const name of names.values()) {
      await this.define([name]);
      for (const one of this.definitionOf(name)?.superclasses?.flatMap(namesIn) ?? []) {
        names.set(keyOf(one), one);
      }
    }
  }

  /** Whether a constraint has another among its superclasses, as `Ord a` has `Eq a`. */
  implies(constraint: Type, other: Type): boolean {
    const textOf = (type: Type): string => printType(this.normalise(type));
    const wanted = textOf(other);
    const implied = impliedConstraints([this.namespace.resolve(constraint)], this);
    return textOf(constraint) !== wanted && implied.some((one) => textOf(one) === wanted);
  }

  /**
   * Expands the synonyms in a resolved type. Constraint synonyms are kept, and so are those that matching could not
   * recover afterwards, such as `type Id a = a` and `type Const a b = [a]`.
   */
  expand(type: Type): Type {
    if (type.kind === 'variable' || type.kind === 'literal') return type;
    return remember(this.expansions, type, () =>
      type.kind === 'context' ? this.expandContext(type) : this.expandApplication(type),
    );
  }

  private expandEach(types: Type[]): Type[] {
    return types.map((type) => this.expand(type));
  }

  private expandContext({ constraints, body }: Type & { kind: 'context' }): Type {
    const inside = constraints.map((one) => (one.kind === 'name' ? one : this.expandArguments(one)));
    return { kind: 'context', constraints: inside, body: this.expand(body) };
  }

  private expandApplication(type: Type): Type {
    const { head, args } = applicationOf(type);
    const synonym = this.synonymNamed(head);
    const expanded = synonym && expandSynonym(synonym, this.expandEach(args));
    return expanded && partsOf(expanded).length <= MAX_PARTS ? expanded : this.expandArguments(type);
  }

  private expandArguments(type: Type): Type {
    const { head, args } = applicationOf(type);
    if (args.length === 0) return mapChildren(type, (child) => this.expand(child));
    return head.kind === 'name' && type.kind === 'infix'
      ? { kind: 'infix', parts: type.parts.map((part) => (part === head ? head : this.expand(part))) }
      : applyType(head, this.expandEach(args));
  }

  private synonymAt(key: string): Synonym | undefined {
    if (this.synonyms.has(key)) return this.synonyms.get(key);
    const [definition, availability] = [this.definitions.get(key), this.availabilities.get(key)];
    if (!definition?.meaning || !availability) return undefined;
    // This stops the recursion if a half-edited module has a synonym that refers to itself.
    this.synonyms.set(key, undefined);
    const meaning = this.expand(definition.meaning);
    const variables = variablesOf(meaning);
    const isReversible =
      meaning.kind !== 'variable' && definition.parameters.every((one) => variables.includes(one));
    if (!isReversible) return undefined;
    const mentions = namesOf(meaning).map(keyOf);
    const synonym = { ...definition, ...availability, meaning, written: definition.meaning, mentions };
    this.synonyms.set(key, synonym);
    return synonym;
  }

  private async readSynonyms(): Promise<void> {
    const { module, own, imports } = this.namespace;
    const meanings: Type[] = [];
    for (const { from, listing } of imports) {
      for (const [base, listed] of listing.types) {
        const definition = listed.isSynonym ? parseListed(listed) : undefined;
        if (!definition?.meaning) continue;
        const reachSoFar = this.availabilities.get(keyOf(definition.name))?.reach ?? 'far';
        if (reachSoFar === 'in-scope') continue;
        const reach = admits(from, base) ? 'in-scope' : 'importable';
        await this.add(definition, module.isConditional(from.start) ? reachSoFar : reach);
        meanings.push(definition.meaning);
      }
    }
    for (const { name, parameters, meaning } of own.synonyms()) {
      // If an import has a type of the same name, the module's own must be qualified, and GHC prints it that way.
      const written = this.namespace.importOfType(name) ? { ...name, qualifier: module.name } : name;
      await this.add(
        { name: written, parameters, meaning: meaning && (await this.learn(meaning)) },
        'in-scope',
      );
    }
    await this.define(meanings.flatMap(namesOf));
  }

  private async add(definition: Definition, reach: Synonym['reach']): Promise<void> {
    const { name, meaning } = definition;
    this.definitions.set(keyOf(name), definition);
    if (!meaning) return;
    const isOwn = this.namespace.isOwn(name);
    const isProject = !isOwn && (await this.compiler.moduleInfo.sourceOf(name.qualifier ?? '')) !== undefined;
    this.availabilities.set(keyOf(name), {
      reach,
      origin: isOwn ? 'module' : isProject ? 'project' : 'package',
    });
  }

  /** Fetches the definitions of some names and, recursively, of the names in their right-hand sides. */
  private async define(names: Name[]): Promise<void> {
    for (const name of names) {
      if (name.promoted || this.definitions.has(keyOf(name))) continue;
      this.definitions.set(keyOf(name), undefined);
      const definition = await this.finder.find(name);
      if (!definition) continue;
      await this.add({ ...definition, name }, 'far');
      await this.define(definition.meaning ? namesOf(definition.meaning) : []);
    }
  }
}
