// Remembers the types of unsigned bindings between requests, so that a slice can have a signature in place of a body.
// A type is remembered only in the forms that are known to be safe, and under a key of all that it depends on.

import { LRUCache } from 'lru-cache';
import { indexBy, stronglyConnected, unique } from '../../collections';
import { hasPlaceholder } from '../../ghc-versions/names';
import { PACKAGE_PREFIX, UPPER_NAME } from '../../lexical';
import type { Annotation } from '../../request';
import { type Declaration, hidesNames } from '../../syntax/declarations';
import { applyEdits } from '../../syntax/edits';
import { SourceModule } from '../../syntax/module';
import { digest } from '../../system/files';
import { parseTypeIfPossible } from '../../types/parse';
import { partsOf, type Type } from '../../types/type';
import type { Recovery } from '../recover';
import {
  type EarlierTypes,
  isError,
  ofKind,
  restrictedDeclarations,
  type ScratchModule,
} from '../scratch-module';
import { canLoseBody, isPlainClause, splicedDeclarations } from './contents';
import { writtenPart } from './stand-ins';

/** What earlier requests have learnt about one module. */
export class TypeMemory {
  /** The types of each recursive group, under a digest of all that they depend on. An edit only adds new keys. */
  readonly groups = new LRUCache<string, Map<string, string>>({ max: 20_000 });
  /** The types that did not mean the same to GHC as signatures, such as those that name a hidden module. */
  readonly unwritable = new Set<string>();
}

/** Bindings that are inferred together. */
interface Group {
  names: string[];
  clauses: Declaration[];
}

/** The remembered types that hold for one text of a module. */
export class KnownTypes implements EarlierTypes {
  private readonly module: SourceModule;
  private readonly context: string;
  /** The unsigned groups, each after those that it uses. */
  private readonly groups: Group[];
  private readonly groupsByName: Map<string, Group[]>;
  private readonly types = new Map<string, string>();

  /** `inputs` must change whenever the flags or an imported module do. */
  constructor(
    private readonly memory: TypeMemory,
    private readonly whole: ScratchModule,
    private readonly inputs: string,
  ) {
    this.module = whole.module;
    this.context = this.contextWith(this.module);
    this.groups = mayRememberTypes(whole) ? unsignedGroups(this.module) : [];
    this.groupsByName = indexBy(this.groups, ({ names }) => names);
    for (const group of this.groups) this.recall(this.keyOf(group));
  }

  typeOf(name: string): Type | undefined {
    const text = this.types.get(name);
    return text === undefined || this.memory.unwritable.has(text) ? undefined : writableType(text);
  }

  groupOf(name: string): Declaration[] {
    return this.groupsByName.get(name)?.[0]?.clauses ?? [];
  }

  markUnwritable(name: string): void {
    this.memory.unwritable.add(this.types.get(name) ?? '');
  }

  /** Remembers the types from a load. They are only trusted if it had no errors. */
  learn(scratch: ScratchModule, { diagnostics, stubs, overrides }: Recovery): void {
    if (stubs.length + overrides.length + this.whole.importErrors.length > 0 || diagnostics.some(isError)) {
      return;
    }
    const inferred = new Map(
      ofKind('missing-signature', diagnostics).map(({ content }) => [content.name, content.type]),
    );
    const restricted = restrictedDeclarations(diagnostics);
    // What a splice makes may depend on any file, and so may the types of all that can see it.
    const { spliced, firstSplice } = splicedDeclarations(this.whole);
    const hasOwnType = (clause: Declaration): boolean =>
      scratch.keeps(clause) &&
      !restricted.has(clause) &&
      clause.start < firstSplice &&
      !spliced.includes(clause) &&
      isPlainClause(this.module, clause);

    for (const group of this.groups.filter(({ names }) => !names.some((name) => this.types.has(name)))) {
      const types = new Map(
        group.names.flatMap((name) => {
          const type = inferred.get(name);
          return type === undefined || hasPlaceholder(type) ? [] : [[name, type] as const];
        }),
      );
      const isComplete = types.size === group.names.length && group.clauses.every(hasOwnType);
      const key = isComplete ? this.keyOf(group) : undefined;
      if (key !== undefined) this.memory.groups.set(key, types);
      this.recall(key);
    }
  }

  /**
   * Remembers the known types for the text with these signatures and their imports too, since verified edits change no
   * type. The reverse does not hold: a name that GHC prints after an import may mean another type without it.
   */
  noteWritten({ signatures, edits, pragmas }: Annotation): void {
    if (edits.length === 0 || pragmas.length > 0 || this.types.size === 0) return;
    const { module, memory } = this;
    const added = signatures.filter(({ kind, narrowed }) => kind === 'top-level' && !narrowed);
    const written = new Map(added.map(({ name, text }) => [name, text]));
    const own = new Set(signatures.flatMap((one) => one.edits));
    const end = module.declarations.find(({ kind }) => !HEADER_KINDS.includes(kind))?.start ?? 0;
    const imports = edits.filter((edit) => !own.has(edit) && edit.end <= end);
    const context = this.contextWith(
      new SourceModule(module.path, applyEdits(module.text.slice(0, end), imports)),
    );
    if (context === this.context && written.size === 0) return;
    for (const group of this.groups) {
      const types = memory.groups.get(this.keyOf(group) ?? '');
      const key = types && this.keyOf(group, context, written);
      if (key !== undefined) memory.groups.set(key, types);
    }
  }

  private recall(key: string | undefined): void {
    for (const [name, type] of this.memory.groups.get(key ?? '') ?? []) this.types.set(name, type);
  }

  /**
   * Digests a group's text with the types of all that it uses, or returns undefined if one of those is unknown.
   * `written` has signatures that are not in the text yet.
   */
  private keyOf(
    { names, clauses }: Group,
    context = this.context,
    written: ReadonlyMap<string, string> = new Map(),
  ): string | undefined {
    const { module } = this;
    const own = new Set(names);
    const used = mentionedIn(module, clauses).filter((name) => !own.has(name));
    const types = used.map((name) => {
      const signatures = module.signaturesOf(name).map((one) => module.codeOf(one));
      const type = this.groupsByName.has(name) ? this.types.get(name) : signatures.join('\n');
      return type && (written.get(name) ?? type).replace(/\s+/g, ' ');
    });
    if (types.includes(undefined) || names.some((name) => module.hasSignature(name))) return undefined;
    return digest([context, clauses.map((one) => module.codeOf(one)), used, types]);
  }

  /** Digests what every type may depend on. The name, pragmas and imports are those of `header`. */
  private contextWith(header: SourceModule): string {
    const { module } = this;
    const shared = module.declarations.filter(
      ({ kind, isPattern }) => kind === 'other' || kind === 'instance' || isPattern,
    );
    return digest([
      this.inputs,
      header.name,
      [...header.pragmas, ...header.imports].map((one) => header.codeOf(one)),
      shared.map((one) => module.codeOf(one)),
    ]);
  }
}

const HEADER_KINDS: Declaration['kind'][] = ['pragma', 'header', 'import'];

/**
 * Whether the text shows every name that the module defines and uses. Macros and record wildcards hide names, and so
 * may a pattern synonym, whose fields only have a fixed type if it has a signature.
 */
function mayRememberTypes(whole: ScratchModule): boolean {
  const { module } = whole;
  const showsNames = (one: Declaration): boolean =>
    one.kind !== 'binding' ||
    (one.names.length > 0 &&
      !hidesNames(one) &&
      (!one.isPattern || one.names.every((name) => module.hasSignature(name))));
  return !whole.hasExtension('CPP') && module.declarations.every(showsNames);
}

/** The bindings that lack a complete signature, in recursive groups, each after those that it uses. */
function unsignedGroups(module: SourceModule): Group[] {
  const unsigned = new Set(
    module.declarations
      .flatMap(({ kind, names }) => (kind === 'binding' ? names : []))
      .filter((name) => !canLoseBody(module, name)),
  );
  const uses = (name: string): string[] =>
    mentionedIn(module, module.clausesOf(name)).filter((one) => unsigned.has(one));
  return stronglyConnected([...unsigned], uses).map((names) => ({
    names: names.sort(),
    clauses: unique(names.flatMap((name) => module.clausesOf(name))),
  }));
}

function mentionedIn({ mentions }: SourceModule, clauses: Declaration[]): string[] {
  return unique(clauses.flatMap((clause) => mentions.inDeclaration(clause)));
}

/** Parses a type, if its text says all about it. A name with its package is valid in no module. */
function writableType(text: string): Type | undefined {
  const hasPackage = new RegExp(PACKAGE_PREFIX + UPPER_NAME, 'u').test(text);
  const type = hasPackage ? undefined : parseTypeIfPossible(text);
  return type && partsOf(writtenPart(type)).every(hasEvidentKind) ? type : undefined;
}

/** GHC does not print the kind of a promoted constructor, and a slice only checks those of the outermost `forall`. */
function hasEvidentKind(part: Type): boolean {
  if (part.kind === 'name') return !part.promoted;
  if (part.kind === 'brackets') return part.opening === '(' || part.opening === '[';
  return ['variable', 'literal', 'apply', 'infix', 'function', 'context'].includes(part.kind);
}
