import type { ComponentSources } from '../../ghc/launch';
import type { TextEdit } from '../../syntax/edits';
import type { Draft } from '../../typecheck/draft';
import { infer } from '../../typecheck/infer';
import { parseType, parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { bodyOf } from '../../types/tidy';
import { applied, spineOf } from '../../types/type';
import type { EditSet } from '../../verify/edit-set';
import type { NarrowingLimit } from './agree';
import { analyseUses, type UseAnalysis } from './use-analysis';
import { Visibility } from './visibility';

/** Puts the drafts of new signatures to the ledger. `pragmas` are those without which GHC cannot infer their types. */
export type AddDrafts = (drafts: Draft[], pragmas?: TextEdit[]) => Promise<void>;

/** Each round restrains all that failed in the last, so few are needed however many bindings there are. */
const MAX_ROUNDS = 5;
const UNIT = parseType('()');

/** Settles drafts at the types that their bindings are used at. */
export function narrowing(editSet: EditSet, sources: ComponentSources): AddDrafts {
  const { module, compiler } = editSet.scratch;
  const visibility = new Visibility(module, sources, (path) => compiler.textOf(path));
  return async (general, pragmas = []) => {
    const drafts = module.name === 'Main' ? general.map(narrowMain) : general;
    const { recovery } = editSet;
    editSet.recovery = { ...recovery, stubs: [...recovery.stubs, ...pragmas] };
    const analysis = await analyseUses(editSet, infer(module, recovery), visibility, drafts);
    editSet.recovery = recovery;
    const isAdded = await addNarrowed(editSet, analysis, drafts);
    if (!isAdded) await editSet.verifyAndAdd(drafts);
  };
}

/** A program's result is thrown away, so a `main` that never returns is `IO ()` like any other. */
function narrowMain(draft: Draft): Draft {
  const type = draft.name === 'main' && !draft.isLocal ? parseTypeIfPossible(draft.inferred) : undefined;
  const { head, args } = spineOf(bodyOf(type ?? UNIT));
  if (head.kind !== 'name' || head.base !== 'IO' || args[0]?.kind !== 'variable') return draft;
  return { ...draft, inferred: printType(applied(head, [UNIT])), isNarrowed: true, fallback: draft };
}

/** A caller that cannot be narrowed holds back what it calls, so after any failure all types are worked out anew. */
async function addNarrowed(editSet: EditSet, analysis: UseAnalysis, drafts: Draft[]): Promise<boolean> {
  const limits = new Map<Draft, NarrowingLimit>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const types = analysis.narrow(limits);
    if (types.size === 0) return false;
    const takeBack = editSet.mark();
    await editSet.verifyAndAdd(drafts.map((draft) => types.get(draft) ?? draft));
    const narrowed = [...types.keys()];
    const refused = refusedAmong(editSet, drafts, narrowed);
    const failed = refused.length > 0 ? refused : await analysis.breakingImporters(narrowed);
    if (failed.length === 0) return true;
    takeBack();

    // A value with variables in it may need constraints on those. One without may still do.
    const grounded = analysis.narrow(
      new Map([...limits, ...failed.map((draft) => [draft, 'ground'] as const)]),
    );
    for (const draft of failed) {
      const [before, after] = [types, grounded].map((all) => all.get(draft)?.inferred);
      limits.set(draft, limits.has(draft) || before === after ? 'none' : 'ground');
    }
  }
  return false;
}

/** The narrowed drafts that the ledger has refused, or whose callers it has. */
function refusedAmong(
  { scratch: { module }, skipped }: EditSet,
  drafts: Draft[],
  narrowed: Draft[],
): Draft[] {
  const reasonFor = ({ name, offset }: Draft): string | undefined =>
    skipped.find((skip) => skip.name === name && skip.line === module.lines.lineAt(offset))?.reason;
  const own = narrowed.filter(reasonFor);
  if (own.length > 0) return own;
  const rejected = drafts.filter((draft) => ['rejected', 'adds-warning'].includes(reasonFor(draft) ?? ''));
  const words = new Set(
    rejected
      .flatMap(({ name, declaration }) => [declaration, ...module.clausesOf(name)])
      .flatMap((clause) => module.wordsOf(clause)),
  );
  return narrowed.filter(({ name }) => words.has(name));
}
