// An unsigned binding can stand on the type that was last inferred for it, as if that were its signature, for as
// long as nothing that the type depends on has changed. A slice then needs no body for it.

import { indexBy, stronglyConnected, unique } from '../../collections';
import { hasPlaceholder } from '../../ghc-versions/names';
import { PACKAGE_PREFIX, UPPER_NAME } from '../../lexical';
import type { Annotation } from '../../request';
import type { Declaration } from '../../syntax/declarations';
import { applyEdits } from '../../syntax/edits';
import { SourceModule } from '../../syntax/module';
import { directivesIn } from '../../syntax/preprocessor';
import { digest } from '../../system/files';
import { isConservativeExtension } from '../../types/extensions';
import { parseTypeIfPossible } from '../../types/parse';
import type { Type } from '../../types/type';
import type { Recovery } from '../recover';
import {
  type EarlierTypes,
  isError,
  ofKind,
  restrictedDeclarations,
  type ScratchModule,
} from '../scratch-module';
import { canLoseBody, isPlainClause, splicedDeclarations } from './contents';

/** Edits leave old entries behind. At this size the memory starts again. */
const MAX_ENTRIES = 20_000;

/** What earlier requests have learnt about one module. */
export class TypeMemory {
  /** The types of a recursive group by name, under a digest of all that they depend on. */
  readonly groups = new Map<string, Map<string, string>>();
  /** The types that GHC did not accept as signatures, such as those that name a hidden module. */
  readonly unwritable = new Set<string>();
  /** For a signature or a list of imports that addsig wrote, what it is as good as. */
  readonly equivalents = new Map<string, string>();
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
  /** Each comes after those that it uses. */
  private readonly groups: Group[];
  private readonly groupsByName: Map<string, Group[]>;
  private readonly types = new Map<string, string>();

  /** `inputs` must change whenever the flags or an imported module do. */
  constructor(
    private readonly memory: TypeMemory,
    private readonly whole: ScratchModule,
    inputs: string,
  ) {
    const { module } = whole;
    this.module = module;
    const shared = module.declarations.filter(
      ({ kind, isPattern }) => kind === 'other' || kind === 'instance' || isPattern,
    );
    this.context = digest([
      inputs,
      whole.macros,
      this.headerOf(module),
      shared.map((one) => module.codeOf(one)),
    ]);
    const unsigned = new Set(
      module.declarations
        .flatMap(({ kind, names }) => (kind === 'binding' ? names : []))
        .filter((name) => !canLoseBody(module, name)),
    );
    const uses = (name: string): string[] =>
      this.mentionedIn(module.clausesOf(name)).filter((one) => unsigned.has(one));
    this.groups = stronglyConnected([...unsigned], uses).map((names) => ({
      names: names.sort(),
      clauses: unique(names.flatMap((name) => module.clausesOf(name))),
    }));
    this.groupsByName = indexBy(this.groups, ({ names }) => names);
    for (const group of this.groups) this.recall(group);
  }

  typeOf(name: string): Type | undefined {
    const text = this.types.get(name);
    return text === undefined || this.memory.unwritable.has(text) ? undefined : asSignature(text);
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
    if (this.memory.groups.size > MAX_ENTRIES) this.memory.groups.clear();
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

    for (const group of this.groups.filter(({ names }) => !this.types.has(names[0] ?? ''))) {
      const types = new Map(
        group.names.flatMap((name) =>
          !this.module.hasSignature(name) && inferred.has(name)
            ? [[name, inferred.get(name) ?? ''] as const]
            : [],
        ),
      );
      const isComplete =
        types.size === group.names.length &&
        group.clauses.every(hasOwnType) &&
        ![...types.values()].some(hasPlaceholder);
      const key = isComplete ? this.keyOf(group) : undefined;
      if (key !== undefined) this.memory.groups.set(key, types);
      this.recall(group, key);
    }
  }

  /**
   * Verified signatures and their imports change no type, so what depends on them stays known once they are written.
   */
  noteWritten({ signatures, edits, pragmas }: Annotation): void {
    const { module, memory } = this;
    for (const { name, kind, narrowed, text } of signatures) {
      const type = this.types.get(name);
      if (kind === 'top-level' && !narrowed && type !== undefined) {
        memory.equivalents.set(this.signatureKey(text), type);
      }
    }
    const own = new Set(signatures.flatMap((one) => one.edits));
    const end =
      module.declarations.find(
        ({ kind, names }) => !['header', 'import', 'pragma'].includes(kind) || names.length > 0,
      )?.start ?? 0;
    const inHeader = edits.filter((edit) => !own.has(edit) && edit.end <= end);
    if (inHeader.length === 0 || !pragmas.every(isConservativeExtension)) return;
    const edited = new SourceModule(module.path, applyEdits(module.text.slice(0, end), inHeader));
    memory.equivalents.set(this.headerOf(edited), this.headerOf(module));
  }

  private recall(group: Group, key = this.keyOf(group)): void {
    for (const [name, type] of this.memory.groups.get(key ?? '') ?? []) this.types.set(name, type);
  }

  /** Undefined if the type of something that the group uses is not known. */
  private keyOf({ names, clauses }: Group): string | undefined {
    const { module } = this;
    const own = new Set(names);
    const used = this.mentionedIn(clauses).filter((name) => !own.has(name));
    const types = used.map((name) => {
      if (this.groupsByName.has(name)) return this.types.get(name);
      const written = module
        .signaturesOf(name)
        .map((one) => module.codeOf(one))
        .join('\n');
      return this.memory.equivalents.get(this.signatureKey(written)) ?? written;
    });
    if (types.includes(undefined) || names.some((name) => module.hasSignature(name))) {
      return undefined;
    }
    return digest([this.context, clauses.map((one) => module.codeOf(one)), used, types]);
  }

  private signatureKey(text: string): string {
    return `${this.context} ${text.replace(/\s+/g, ' ')}`;
  }

  private headerOf(module: SourceModule): string {
    const text = JSON.stringify([
      module.name,
      ...[...module.pragmas, ...module.imports].map((one) => module.codeOf(one)),
      directivesIn(module.program),
    ]);
    return this.memory.equivalents.get(text) ?? text;
  }

  private mentionedIn(clauses: Declaration[]): string[] {
    return unique(clauses.flatMap((clause) => this.module.mentions.inDeclaration(clause)));
  }
}

/** GHC's `forall {a}.` is not valid in every module, and a name with its package is valid in none. */
function asSignature(text: string): Type | undefined {
  const type = new RegExp(PACKAGE_PREFIX + UPPER_NAME, 'u').test(text)
    ? undefined
    : parseTypeIfPossible(text);
  return type?.kind === 'forall' ? type.body : type;
}
