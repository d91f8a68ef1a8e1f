import { unique } from '../collections';
import { notUnderstood } from '../ghci/diagnostics';
import type { Options } from '../options';
import { hintedExtension, lexicalExtensions } from '../types/extensions';
import { MAX_NESTING, parseType, TypeTooDeepError } from '../types/parse';
import { printName, printType } from '../types/print';
import { dropImpliedQuantifiers, keepKinds, sortConstraints } from '../types/tidy';
import { TypeSyntaxError } from '../types/tokens';
import { type Name, namesOf, transform, type Type } from '../types/type';
import { conventionalVariables } from '../types/variables';
import { type Draft, type Proposal, type Wording, WORDINGS } from './proposal';
import type { Refusal } from './request';
import { Scope, type Spelling } from './scope';
import { Synonyms } from './synonyms';
import type { Workbench } from './workbench';

/** Turns what GHC printed into what this module can say, and a person would. */
export class Phraser {
  private readonly scope: Scope;
  private readonly synonyms: Synonyms;

  constructor(
    private readonly bench: Workbench,
    private readonly options: Options,
  ) {
    this.scope = new Scope(bench);
    this.synonyms = new Synonyms(bench.module, this.scope);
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
      const spelling = await this.scope.spell(name, wording !== 'qualified');
      if (!spelling) {
        const message = `its type mentions ${printName(name)}, which no module that can be imported here exports`;
        return { reason: 'cannot-name', message };
      }
      spellings.set(name, spelling);
    }
    const type = transform(tidied, (part) => spellings.get(part)?.name ?? part);
    const needs = unique([...spellings.values()].flatMap(({ need }) => need ?? []));
    const lexical = lexicalExtensions(type).filter((extension) => !this.bench.setting(extension));
    return this.ifAllowed({
      draft,
      wording,
      type,
      needs,
      extensions: [...lexical, ...(draft.extensions ?? [])],
    });
  }

  /** Another try at a proposal that GHC complained about, or undefined if there is none left. */
  async rephrase(proposal: Proposal, complaint: string): Promise<Proposal | Refusal | undefined> {
    const hinted = hintedExtension(complaint, proposal.type);
    if (hinted !== undefined && !proposal.extensions.includes(hinted) && !this.bench.setting(hinted)) {
      return this.ifAllowed({ ...proposal, extensions: [...proposal.extensions, hinted] });
    }
    for (const wording of WORDINGS.slice(WORDINGS.indexOf(proposal.wording) + 1)) {
      const next = await this.phrase(proposal.draft, wording);
      if ('type' in next && printType(next.type) !== printType(proposal.type)) return next;
    }
    return undefined;
  }

  private async tidy(
    { isPattern, variables, keepsShape }: Draft,
    type: Type,
    wording: Wording,
  ): Promise<Type> {
    if (keepsShape)
      return conventionalVariables(wording === 'tidy' ? await this.synonyms.apply(type) : type, variables);
    const shaped =
      wording === 'tidy'
        ? await this.synonyms.apply(dropImpliedQuantifiers(type, isPattern))
        : keepKinds(type, isPattern);
    return sortConstraints(conventionalVariables(shaped, variables));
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

/** Undefined if the type is past the limit. */
export function parseInferred(text: string): Type | undefined {
  try {
    return parseType(text);
  } catch (error) {
    if (error instanceof TypeTooDeepError) return undefined;
    throw error instanceof TypeSyntaxError ? notUnderstood(`${error.message} in the type ${text}`) : error;
  }
}

/** GHC's stand-in for a type that nothing determines. It could be imported, but it would say nothing true. */
function isPlaceholder({ qualifier = '', base }: Name): boolean {
  return /^GHC\.(Internal\.)?Types$/.test(qualifier) && (base === 'Any' || base === 'ZonkAny');
}
