import { matchPrinted } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { bodyOf } from '../../types/tidy';
import { type Type, variablesOf } from '../../types/type';
import type { Binding, UseSite } from './call-graph';
import type { Usage, Use } from './solve';
import type { UseType } from './use-types';

/** Rewrites a part of a use's type, which GHC printed for the site's module, in the form that the solver needs. */
export type Translate = (type: Type, site: UseSite, answer: UseType) => Type;

/**
 * Turns the type of each use into a substitution for the binding's variables. A caller that is not in `types`
 * is added, with the inferred type that GHC's message quotes for it.
 */
export function readUsages(
  types: Map<Binding, Type>,
  answers: Map<UseSite, UseType>,
  translate: Translate,
): Map<Binding, Usage> {
  const usageOf = (type: Type): Usage => ({ type, uses: [], hasAllUses: false });
  const usages = new Map([...types].map(([binding, type]) => [binding, usageOf(type)]));

  const ownerOf = (printed: string, site: UseSite, { origins, bindings }: UseType): Use['owners'] => {
    const origin = origins.get(printed);
    if (origin?.kind !== 'inferred') return new Map();
    // For a mutually recursive group GHC names only the first binding, so the other callers are tried too.
    const named = site.callers.filter(({ name }) => name === origin.binding);
    for (const binding of [...named, ...site.callers]) {
      const cited = parseTypeIfPossible(bindings.get(binding.name) ?? '');
      if (!cited || !variablesOf(cited).includes(printed)) continue;
      const caller = usages.get(binding) ?? usageOf(cited);
      usages.set(binding, caller);
      const there = matchPrinted(bodyOf(cited), bodyOf(caller.type))?.get(printed);
      if (there?.kind === 'variable') return new Map([[printed, { caller, name: there.name }]]);
    }
    return new Map();
  };

  const useAt = (site: UseSite, type: Type): Use | undefined => {
    const answer = answers.get(site);
    const values = answer && matchPrinted(bodyOf(type), answer.type);
    if (!values) return undefined;
    const owners = variablesOf(answer.type).flatMap((printed) => [...ownerOf(printed, site, answer)]);
    const translated = [...values].map(([name, value]) => [name, translate(value, site, answer)] as const);
    return { values: new Map(translated), owners: new Map(owners) };
  };

  for (const [{ sites, hasAllSites }, usage] of usages) {
    usage.uses = sites.flatMap((site) => useAt(site, usage.type) ?? []);
    usage.hasAllUses = hasAllSites && usage.uses.length === sites.length;
  }
  return usages;
}
