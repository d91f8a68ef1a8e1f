import { indexBy, unique } from '../collections';
import type { SourceModule } from '../syntax/module';
import type { MappedDiagnostic } from '../typecheck/scratch-module';
import type { Proposal } from '../wording/proposal';
import type { Plan } from './plan';

/**
 * Finds the proposals that caused the new diagnostics. Their positions usually tell. If none does, this
 * finds one culprit by bisection, at the cost of several loads.
 */
export async function blame(
  module: SourceModule,
  proposals: Proposal[],
  trialPlan: Plan,
  newDiagnostics: MappedDiagnostic[],
  verify: (some: Proposal[]) => Promise<{ newDiagnostics: MappedDiagnostic[] }>,
): Promise<Map<Proposal, MappedDiagnostic>> {
  const suspectsOf = causeFinder(module, trialPlan, proposals);
  const blamed = new Map<Proposal, MappedDiagnostic>();
  for (const newDiagnostic of newDiagnostics) {
    const { suspects, certain } = suspectsOf(newDiagnostic);
    for (const suspect of certain ? suspects : []) {
      if (!blamed.has(suspect)) blamed.set(suspect, newDiagnostic);
    }
  }
  if (blamed.size > 0) return blamed;

  const newDiagnostic = newDiagnostics[0] as MappedDiagnostic;
  const culprit = await bisect(proposals, suspectsOf(newDiagnostic).suspects, async (some) => {
    const result = await verify(some);
    return result.newDiagnostics.some(({ declaration }) => declaration === newDiagnostic.declaration);
  });
  return blamed.set(culprit, newDiagnostic);
}

/**
 * Returns a function that lists the proposals that may have caused a diagnostic. If `certain` is set, all of
 * them are to blame.
 */
function causeFinder(
  module: SourceModule,
  plan: Plan,
  proposals: Proposal[],
): (newDiagnostic: MappedDiagnostic) => { suspects: Proposal[]; certain: boolean } {
  const pending = new Set(proposals);
  const byDeclaration = indexBy(proposals, ({ draft }) =>
    unique(draft.isLocal ? [draft.declaration] : [draft.declaration, ...module.clausesOf(draft.name)]),
  );
  const byName = indexBy(proposals, ({ draft }) => (draft.isLocal ? [] : [draft.name]));
  return ({ edit, declaration }) => {
    const owners = edit ? plan.ownersOf(edit).filter((owner) => pending.has(owner)) : [];
    if (owners.length > 0 || !declaration) return { suspects: owners, certain: owners.length > 0 };
    // An error in a body can come from its own new signature, or from that of a binding that it calls.
    const callees = module.usesOf(declaration).flatMap((name) => byName.get(name) ?? []);
    const own = byDeclaration.get(declaration) ?? [];
    const suspects = unique([...callees.filter((callee) => !own.includes(callee)), ...own]);
    return { suspects, certain: suspects.length === 1 };
  };
}

/**
 * Finds the shortest prefix of the proposals that fails, and returns its last proposal. The whole list must
 * be known to fail. The suspects go first and are tried as a group, which usually saves loads.
 */
async function bisect(
  proposals: Proposal[],
  suspects: Proposal[],
  fails: (some: Proposal[]) => Promise<boolean>,
): Promise<Proposal> {
  const ordered = unique([...suspects, ...proposals]);
  let [passing, failing] = [0, ordered.length];
  while (failing - passing > 1) {
    const triesSuspects = passing < suspects.length && suspects.length < failing;
    const size = triesSuspects ? suspects.length : Math.floor((passing + failing) / 2);
    if (await fails(ordered.slice(0, size))) failing = size;
    else passing = size;
  }
  return ordered[failing - 1] as Proposal;
}
