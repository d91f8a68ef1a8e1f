import { unique } from '../collections';
import { needsNamespace } from '../edits/import-lists';
import { isPlaceholder } from '../ghc-versions/names';
import type { Suggestions } from '../ghc/messages/suggestions';
import { MODULE_NAME, PACKAGE_PREFIX } from '../lexical';
import type { Options } from '../options';
import type { SkipCause } from '../request';
import { keyOf } from '../scope/namespace';
import { isInternal } from '../scope/public-modules';
import { Speller, type Spelling } from '../scope/spelling';
import { SynonymTable } from '../scope/synonym-table';
import { type Draft, readInferred } from '../typecheck/draft';
import type { ScratchModule } from '../typecheck/scratch-module';
import { forallExtension, lexicalExtensions } from '../types/extensions';
import { printName, printType } from '../types/print';
import { dropImpliedQuantifiers, keepKinds, sortConstraints } from '../types/tidy';
import { type Name, namesOf, transform, type Type } from '../types/type';
import { candidates } from './candidates';
import { groupResult, nameVariables } from './conventions';
import { type Evidence, EvidenceCollector } from './evidence';
import { FIRST_WORDING, type Proposal, type Wording, wordingsAfter } from './proposal';
import { classOf } from './synonym-classes';

/**
 * Rewrites a type that GHC printed with names that are valid in this module, the way a person would write it.
 */
export class TypeRenderer {
  private tools: Promise<{ speller: Speller; collector: EvidenceCollector }> | undefined;

  constructor(
    private readonly scratch: ScratchModule,
    private readonly options: Options,
  ) {}

  async render(draft: Draft, wording: Wording = FIRST_WORDING): Promise<Proposal | SkipCause> {
    const inferred = readInferred(draft.inferred);
    if ('reason' in inferred) return inferred;
    if (namesOf(inferred).some(isPlaceholder)) {
      return { reason: 'cannot-name', message: 'part of its type is left undetermined (GHC calls it Any)' };
    }
    const { collector } = await this.open();
    const quantified = wording.hasKinds ? keepKinds : dropImpliedQuantifiers;
    const printed = await collector.synonymTable.learn(
      draft.keepsShape ? inferred : quantified(inferred, draft.isPattern),
    );
    const evidence = await collector.collect(draft, printed);

    // A name that cannot or should not be written is barred, and the type is worded again without it. If that
    // never succeeds, an earlier wording with such a name is better than no signature.
    const barred = new Set<string>();
    let fallback: Proposal | SkipCause | undefined;
    for (;;) {
      const ranked = candidates(printed, evidence, { barred, keepsShape: draft.keepsShape ?? false });
      const candidate = ranked[Math.min(wording.rank, ranked.length - 1)] as Type;
      const { outcome, unfit } = await this.spell(draft, wording, candidate, evidence);
      if (unfit.length === 0) return outcome;
      if (!fallback || (!('type' in fallback) && 'type' in outcome)) fallback = outcome;
      if (unfit.every((name) => barred.has(keyOf(name)))) {
        const last = 'type' in outcome ? outcome : fallback;
        const isUnnamed = 'reason' in last && last.reason === 'cannot-name';
        return isUnnamed && !wording.searchesWidely
          ? this.render(draft, { ...wording, searchesWidely: true })
          : last;
      }
      for (const name of unfit) barred.add(keyOf(name));
    }
  }

  /**
   * The next proposal after GHC has rejected one: with the extension that it suggests, or else reworded.
   * Undefined if nothing is left to try.
   */
  async renderAgain(proposal: Proposal, suggestions: Suggestions): Promise<Proposal | SkipCause | undefined> {
    const hinted = suggestions.wantsForall ? forallExtension(proposal.type) : suggestions.extensions[0];
    if (hinted !== undefined && !proposal.extensions.includes(hinted) && !this.scratch.hasExtension(hinted)) {
      return this.ifAllowed({ ...proposal, extensions: [...proposal.extensions, hinted] });
    }
    for (const wording of wordingsAfter(proposal.wording, suggestions)) {
      const next = await this.render(proposal.draft, wording);
      if ('type' in next && printType(next.type) !== printType(proposal.type)) return next;
    }
    return undefined;
  }

  /** Creates the speller and the collector on first use, because GHCi must have loaded the module first. */
  private open(): NonNullable<typeof this.tools> {
    const { module, compiler } = this.scratch;
    return (this.tools ??= SynonymTable.of(module, compiler).then((table) => ({
      speller: new Speller(table.namespace, compiler),
      collector: new EvidenceCollector(table),
    })));
  }

  /**
   * Spells each name of a candidate as this module can, with new imports if need be. `unfit` lists the names
   * to avoid: those that cannot be imported, need an unwanted import, or are deprecated synonyms.
   */
  private async spell(
    draft: Draft,
    wording: Wording,
    candidate: Type,
    evidence: Evidence,
  ): Promise<{ outcome: Proposal | SkipCause; unfit: Name[] }> {
    const named = nameVariables(candidate, evidence, draft.variables);
    const tidied = draft.keepsShape
      ? named
      : groupResult(sortConstraints(named), draft.isPattern || draft.isLocal ? [] : evidence.neighbours);
    const { speller } = await this.open();
    const spellings = new Map<Type, Spelling>();
    const unfit: Name[] = [];
    for (const name of namesOf(tidied)) {
      const spelling = await speller.spell(name, draft.offset, {
        mayImportPlain: !wording.isQualified,
        searchesWidely: wording.searchesWidely,
      });
      if (!spelling) {
        return { outcome: cannotName(name, draft), unfit: [name] };
      }
      const hasUnwantedImport = addsInternalImport(spelling) || (spelling.need && !this.options.add_imports);
      const synonym = evidence.synonymTable.synonymNamed(name);
      if (
        hasUnwantedImport ||
        (synonym && classOf(synonym) !== 'standard' && (await speller.isDeprecated(spelling)))
      ) {
        unfit.push(name);
      }
      spellings.set(name, spelling);
    }
    const type = transform(tidied, (part) => spellings.get(part)?.name ?? part);
    const needs = unique([...spellings.values()].flatMap(({ need }) => need ?? []));
    // An operator that is imported as `type (+)` needs the extension, and GHC's parse error would not suggest
    // it.
    const forImports = needs.some(({ name }) => needsNamespace(name)) ? ['TypeOperators'] : [];
    const lexical = [...lexicalExtensions(type), ...forImports].filter(
      (extension) => !this.scratch.hasExtension(extension),
    );
    const extensions = [...lexical, ...(draft.extensions ?? [])];
    return { outcome: this.ifAllowed({ draft, wording, type, needs, extensions }), unfit };
  }

  private ifAllowed(proposal: Proposal): Proposal | SkipCause {
    const [need] = proposal.needs;
    const [extension] = proposal.extensions;
    if (need && !this.options.add_imports) {
      return {
        reason: 'needs-import',
        message: `import ${need.name} from ${need.module}, or turn add_imports on`,
      };
    }
    if (extension !== undefined && !this.options.add_pragmas) {
      return {
        reason: 'needs-pragma',
        message: `enable ${extension}, or turn add_pragmas on`,
      };
    }
    return proposal;
  }
}

/**
 * Says why a name cannot be written. If its package is not among the dependencies, GHC prints that too, as in
 * `text-2.0:Data.Text.Internal.Text`, and the message names it.
 */
function cannotName(name: Name, { inferred }: Draft): SkipCause {
  const units = [...inferred.matchAll(new RegExp(`(${PACKAGE_PREFIX})(${MODULE_NAME})`, 'gu'))];
  const unit = units.find(([, , written]) => written === `${name.qualifier}.${name.base}`)?.[1];
  const message = unit
    ? `add ${unit.replace(/(-[\d.]+(-\w+)?)?:$/, '')} to build-depends, since its type mentions ${name.base}`
    : `its type mentions ${printName(name)}, which no module that can be imported here exports`;
  return { reason: 'cannot-name', message };
}

function addsInternalImport({ need }: Spelling): boolean {
  return typeof need?.through === 'string' && isInternal(need.module);
}
