import { indexBy, unique } from '../collections';
import { importChanges } from '../edits/imports';
import { addPragma } from '../edits/pragmas';
import type { TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import type { Draft } from '../typecheck/draft';
import { substitute } from '../types/match';
import { freeVariablesOf, quantify, type Type } from '../types/type';
import type { Proposal } from '../wording/proposal';

/** The text edits for a set of proposals: their signatures, and the imports and pragmas that those need. */
export interface Plan {
  edits: TextEdit[];
  imports: string[];
  pragmas: string[];
  signatures: Map<Proposal, { type: Type; edits: TextEdit[] }>;
  /** The proposals that need an edit. An import or a pragma can serve several. */
  ownersOf(edit: TextEdit): Proposal[];
}

export function plan(module: SourceModule, proposals: Proposal[]): Plan {
  const quantified = indexBy(proposals, ({ draft }) => draft.needsForallOn ?? []);
  const signatures: Plan['signatures'] = new Map();
  const owners = new Map<TextEdit, Proposal[]>();
  const own = (edits: TextEdit[], by: Proposal[]): void => {
    for (const edit of edits) owners.set(edit, by);
  };

  const byExtension = indexBy(proposals, ({ extensions }) => extensions);
  const pragmas = [...byExtension.keys()].sort();
  for (const extension of pragmas) own([addPragma(module, extension)], byExtension.get(extension) ?? []);

  const byNeed = indexBy(proposals, ({ needs }) => needs);
  const changes = importChanges(module, [...byNeed.keys()]);
  for (const { needs, edits } of changes) own(edits, unique(needs.flatMap((need) => byNeed.get(need) ?? [])));

  for (const proposal of proposals) {
    const { draft } = proposal;
    const ordered = withVariableOrder(wholeType(proposal), draft);
    const type = quantified.has(draft) ? withForall(ordered, draft) : ordered;
    const edits = draft.place(type);
    signatures.set(proposal, { type, edits });
    own(edits, [proposal, ...(quantified.get(draft) ?? [])]);
  }
  for (const [target, by] of quantified) if ('text' in target) own([target], by);

  return {
    edits: [...owners.keys()],
    imports: changes.map(({ description }) => description),
    pragmas,
    signatures,
    ownersOf: (edit) => owners.get(edit) ?? [],
  };
}

/** A proposal's full type, with the parts that are kept from the user's signature substituted back in. */
export function wholeType({ type, draft }: Proposal): Type {
  return draft.kept ? substitute(type, draft.kept) : type;
}

/**
 * Adds a `forall` where that keeps the order of the old variables. Without one, type arguments go to the variables in the
 * order in which they appear, and a new constraint can change that.
 */
function withVariableOrder(type: Type, { replaced }: Draft): Type {
  const now = freeVariablesOf(type);
  const kept = (replaced?.variableOrder ?? []).filter((one) => now.includes(one));
  return kept.every((one, index) => one === now[index]) ? type : quantify(unique([...kept, ...now]), type);
}

/** Adds an explicit `forall`, so that local signatures can refer to the binding's type variables. */
function withForall(type: Type, draft: Draft): Type {
  if (type.kind === 'forall') return type;
  const own = freeVariablesOf(type).filter((name) => !draft.outerVariables?.includes(name));
  return quantify(own, type);
}
