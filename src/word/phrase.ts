import { unique } from '../collections';
import { type Draft, parseInferred } from '../infer/draft';
import type { Complaint } from '../messages/complaints';
import type { Options } from '../options';
import { needsNamespace } from '../place/import-lists';
import type { Refusal } from '../request';
import type { Workbench } from '../slice/workbench';
import { forallExtension, lexicalExtensions } from '../types/extensions';
import { MAX_NESTING } from '../types/parse';
import { printName, printType } from '../types/print';
import { dropImpliedQuantifiers, keepKinds, sortConstraints } from '../types/tidy';
import { type Name, namesOf, transform, type Type } from '../types/type';
import { conventionalVariables } from '../types/variables';
import type { Proposal, Wording } from './proposal';
import { isInternal } from './public-modules';
import { Scope, type Spelling } from './scope';
import { Synonyms } from './synonyms';

/** The other ways to word a signature, in the order that they are tried, and the complaints that each may cure. */
const FALLBACKS: { wording: Wording; cures: (complaint: Complaint) => boolean }[] = [
  { wording: 'no-synonyms', cures: () => true },
  { wording: 'qualified', cures: ({ isAboutScope }) => isAboutScope },
  { wording: 'with-kinds', cures: ({ isAboutKinds }) => isAboutKinds },
];

/** Turns what GHC printed into what this module can say, and a person would. */
export class Phraser {
  private readonly scope: Scope;
  private readonly synonyms: Synonyms;

  constructor(
    private readonly bench: Workbench,
    private readonly options: Options,
  ) {
    this.scope = new Scope(bench.module, bench.compiler);
    this.synonyms = new Synonyms(bench.module, bench.compiler, this.scope);
  }

  async phrase(draft: Draft, wording: Wording = 'tidy'): Promise<Proposal | Refusal> {
    const inferred = parseInferred(draft.inferred);
    if (!inferred) return { reason: 'too-deep', message: `its type is nested more than ${MAX_NESTING} deep` };
    if (namesOf(inferred).some(isPlaceholder)) {
      return { reason: 'cannot-name', message: 'part of its type is left undetermined (GHC calls it Any)' };
    }
    const tidied = await this.tidy(draft, inferred, wording);

    const spellings = new Map<Type, Spelling>();
    for (const name of namesOf(tidied)) {
      const spelling = await this.scope.spell(name, draft.offset, wording !== 'qualified');
      if (!spelling || addsInternalImport(spelling)) {
        const expanded = await this.synonyms.expandPrivate(inferred, name);
        const other = expanded && (await this.phrase({ ...draft, inferred: printType(expanded) }, wording));
        if (other && (!spelling || 'type' in other)) return other;
      }
      if (!spelling) {
        const message = `its type mentions ${printName(name)}, which no module that can be imported here exports`;
        return { reason: 'cannot-name', message };
      }
      spellings.set(name, spelling);
    }
    const type = transform(tidied, (part) => spellings.get(part)?.name ?? part);
    const needs = unique([...spellings.values()].flatMap(({ need }) => need ?? []));
    // Such an operator is imported as `type (+)`, which is a bare parse error without the extension.
    const forImports = needs.some(({ name }) => needsNamespace(name)) ? ['TypeOperators'] : [];
    const lexical = [...lexicalExtensions(type), ...forImports].filter(
      (extension) => !this.bench.hasExtension(extension),
    );
    return this.ifAllowed({
      draft,
      wording,
      type,
      needs,
      extensions: [...lexical, ...(draft.extensions ?? [])],
    });
  }

  /** Another try at a proposal that GHC complained about, or undefined if there is none left. */
  async rephrase(proposal: Proposal, complaint: Complaint): Promise<Proposal | Refusal | undefined> {
    const hinted = complaint.wantsForall ? forallExtension(proposal.type) : complaint.extensions[0];
    if (hinted !== undefined && !proposal.extensions.includes(hinted) && !this.bench.hasExtension(hinted)) {
      return this.ifAllowed({ ...proposal, extensions: [...proposal.extensions, hinted] });
    }
    const tried = FALLBACKS.findIndex(({ wording }) => wording === proposal.wording);
    for (const { wording, cures } of FALLBACKS.slice(tried + 1)) {
      const next = cures(complaint) && (await this.phrase(proposal.draft, wording));
      if (next && 'type' in next && printType(next.type) !== printType(proposal.type)) return next;
    }
    return undefined;
  }

  private async tidy(
    { isPattern, variables, keepsShape }: Draft,
    type: Type,
    wording: Wording,
  ): Promise<Type> {
    const quantified = wording === 'with-kinds' ? keepKinds : dropImpliedQuantifiers;
    const shaped = keepsShape ? type : quantified(type, isPattern);
    const named = conventionalVariables(
      wording === 'no-synonyms' ? shaped : await this.synonyms.apply(shaped),
      variables,
    );
    return keepsShape ? named : sortConstraints(named);
  }

  private ifAllowed(proposal: Proposal): Proposal | Refusal {
    const [need] = proposal.needs;
    const [extension] = proposal.extensions;
    if (need && !this.options.add_imports) {
      return {
        reason: 'needs-import',
        message: `it needs ${need.name} from ${need.module}, and add_imports is off`,
      };
    }
    if (extension !== undefined && !this.options.add_pragmas) {
      return {
        reason: 'needs-pragma',
        message: `it needs the extension ${extension}, and add_pragmas is off`,
      };
    }
    return proposal;
  }
}

function addsInternalImport({ need }: Spelling): boolean {
  return typeof need?.through === 'string' && isInternal(need.module);
}

/** GHC's stand-in for a type that nothing determines. It could be imported, but it would say nothing true. */
export function isPlaceholder({ qualifier = '', base }: Name): boolean {
  return /^GHC\.(Internal\.)?Types$/.test(qualifier) && (base === 'Any' || base === 'ZonkAny');
}
