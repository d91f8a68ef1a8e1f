import { groupBy } from '../collections';
import { type Draft, parseInferred } from '../infer/draft';
import { infer } from '../infer/infer';
import { recover, type Recovery } from '../infer/recover';
import { removeSignedName, writtenType } from '../place/revise';
import type { Declaration } from '../read/declarations';
import type { TextEdit } from '../read/edits';
import type { SourceModule } from '../read/module';
import type { Refusal } from '../request';
import type { Signed } from '../slice/selection';
import { overlay } from '../slice/stubs';
import { printType } from '../types/print';
import { callStackOf, withConstraints } from '../types/tidy';
import type { Type } from '../types/type';
import type { Ledger } from '../verify/ledger';
import { topLevelDraft } from './top-level';

/** Replaces the signatures that their bodies no longer fit. */
export async function replaceStale(ledger: Ledger, signed: Signed[]): Promise<void> {
  const { module } = ledger.bench;
  const waiting = new Set(signed);
  for (;;) {
    const { casualties } = ledger.recovery;
    const stale = [...waiting].filter(({ name }) =>
      module.clausesOf(name).some((clause) => casualties.has(clause)),
    );
    // Names that share a signature go one at a time.
    const next = [...new Map(firstGroup(module, stale).map((one) => [one.signature, one])).values()];
    if (next.length === 0) return;
    for (const one of next) waiting.delete(one);
    await replaceTogether(ledger, next);
  }
}

/**
 * A binding may fail only because one that it uses is stale, so the used go first:
 * one that uses none of the others, or else a few that are recursive together.
 */
function firstGroup(module: SourceModule, stale: Signed[]): Signed[] {
  const byName = groupBy(stale, ({ name }) => name);
  let smallest = stale;
  for (const one of stale) {
    if (smallest.length === 1) break;
    const reached = new Set([one]);
    for (const { name } of reached) {
      const uses = module.clausesOf(name).flatMap((clause) => module.usesOf(clause));
      for (const used of uses.flatMap((use) => byName.get(use) ?? [])) reached.add(used);
    }
    if (reached.size < smallest.length) smallest = [...reached];
  }
  return smallest;
}

/** Infers the types afresh, from a copy without these signatures. */
async function replaceTogether(ledger: Ledger, stale: Signed[]): Promise<void> {
  const { bench } = ledger;
  const removals = stale.flatMap((one) => {
    const { start, end } = one.signature;
    return unshare(ledger, one) ?? { start, end, text: '' };
  });
  const afresh = await recover(bench, overlay(ledger.edits, removals));
  const { unsigned } = infer(bench.module, afresh);
  const breakage = newBreakage(ledger, afresh, stale);

  const drafts: Draft[] = [];
  for (const one of stale) {
    const binding = unsigned.find(({ name }) => name === one.name);
    const refusal = binding?.doubt ?? breakage;
    if (refusal) ledger.skip({ name: one.name, offset: one.signature.start }, refusal);
    if (refusal || !binding) continue;
    const type = withCallStackOf(writtenType(bench.module, one.node), binding.type);
    const draft = topLevelDraft(ledger, { ...binding, type });
    const removal = unshare(ledger, one);
    drafts.push({
      ...draft,
      kind: 'updated',
      place: (written) =>
        removal ? [...removal, ...draft.place(written)] : ledger.writer.replace(one.node, written),
    });
  }
  if (drafts.length === stale.length) await ledger.settleInstead(afresh, drafts);
}

/** Takes the name out of its signature, if others still share that. */
function unshare({ accepted }: Ledger, { name, signature, node }: Signed): TextEdit[] | undefined {
  const gone = accepted.map(({ draft }) => draft.name).filter((other) => signature.names.includes(other));
  return signature.names.length - gone.length > 1 ? removeSignedName(node, name, gone) : undefined;
}

/** The first declaration that was sound with the old signatures and is not without them. */
function newBreakage({ bench, recovery }: Ledger, afresh: Recovery, stale: Signed[]): Refusal | undefined {
  const troubled = ({ casualties, lifts }: Recovery): Declaration[] => [
    ...casualties.keys(),
    ...lifts.map(({ clause }) => clause),
  ];
  const known = troubled(recovery);
  const excused = [...known.flatMap(({ names }) => names), ...stale.map(({ name }) => name)];
  const victim = troubled(afresh).find(
    (one) => !known.includes(one) && !one.names.some((name) => excused.includes(name)),
  );
  if (!victim) return undefined;
  const error = afresh.casualties.get(victim);
  const line = bench.module.lines.lineAt(error?.offset ?? victim.start);
  return {
    reason: 'breaks-users',
    message: `its new type would break line ${line}${error ? `: ${error.message}` : ''}`,
  };
}

/** GHC never infers `HasCallStack`, so it is carried over from the old signature. */
function withCallStackOf(old: Type | undefined, inferred: string): string {
  const callStack = old ? callStackOf(old) : [];
  const type = callStack.length > 0 && parseInferred(inferred);
  return type ? printType(withConstraints(callStack, type)) : inferred;
}
