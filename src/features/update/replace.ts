import { unique } from '../../collections';
import type { Refusal } from '../../request';
import { NormalForms } from '../../scope/normal-form';
import { signedNameNodes } from '../../syntax/names';
import type { Node } from '../../syntax/parse';
import type { Draft } from '../../typecheck/draft';
import type { Recovery } from '../../typecheck/recover';
import { functionOf } from '../../types/function-type';
import { variablesOf } from '../../types/type';
import type { OuterVariables } from '../outer-variables';
import { type Candidate, candidatesFor } from './candidates';
import type { Clinic, Sketches } from './diagnose';
import { fill } from './fill';
import { type Suspect, unshare } from './stale-signatures';
import { withBorrowing } from './wildcards';

const NOTHING_FITS: Refusal = {
  reason: 'rejected',
  message: 'GHC accepts no type in place of its signature',
};

/**
 * Mends all the `opened` signatures or none, since the declarations only compile with all of them. They go one at
 * a time, the outer ones first, while the others stay open. `recovery` is that of the copy with all of them open.
 */
export async function mendAll(
  clinic: Clinic,
  outer: OuterVariables,
  opened: Sketches,
  recovery: Recovery,
): Promise<Refusal | undefined> {
  const { ledger, mended } = clinic;
  const takeBack = ledger.mark();
  const open = new Map(opened);
  for (const suspect of opened.keys()) {
    const refusal = await mendOne(clinic, outer, suspect, open, recovery);
    if (refusal) {
      takeBack();
      for (const one of opened.keys()) mended.delete(one);
      return refusal;
    }
    open.delete(suspect);
  }
  // The types of the unsigned callers follow the mended signatures, not the open ones.
  ledger.recovery = { ...recovery, findings: ledger.findings };
  return undefined;
}

async function mendOne(
  clinic: Clinic,
  outer: OuterVariables,
  suspect: Suspect,
  open: Sketches,
  recovery: Recovery,
): Promise<Refusal | undefined> {
  const { ledger, mended } = clinic;
  const others = [...clinic.editsFor(open)].flatMap(([other, edits]) => (other === suspect ? [] : edits));
  const forms = new NormalForms(ledger.bench.module, ledger.bench.compiler);
  let refusal: Refusal | undefined;
  for await (const candidate of candidatesFor(suspect, open, recovery, clinic, forms)) {
    const draft = mendedDraft(clinic, outer, suspect, candidate);
    if ('reason' in draft) {
      refusal ??= draft;
      continue;
    }
    const [takeBack, acceptedBefore] = [ledger.mark(), ledger.accepted.length];
    mended.set(suspect, JSON.stringify([draft.inferred, [...(draft.kept ?? [])]]));
    await ledger.settleInstead({ ...recovery, stubs: [...recovery.stubs, ...others] }, () =>
      ledger.settle([draft]),
    );
    if (ledger.accepted.length > acceptedBefore) return undefined;
    const { reason, message } = ledger.skipped.at(-1) ?? NOTHING_FITS;
    refusal ??= { reason, message };
    mended.delete(suspect);
    takeBack();
  }
  return refusal ?? NOTHING_FITS;
}

function mendedDraft(
  { ledger: { writer }, mended }: Clinic,
  outer: OuterVariables,
  suspect: Suspect,
  { sketch, answers }: Candidate,
): Draft | Refusal {
  const { name, signature, declaration, local, slot, old } = suspect;
  const subject = { name, isPattern: false };
  const removal = unshare(suspect, [...mended.keys()]);
  const wasUsed = (variable: string): boolean => variablesOf(functionOf(old)).includes(variable);
  const draft: Draft = {
    ...subject,
    ...fill(name, sketch.type, answers, wasUsed),
    kind: 'updated',
    offset: local?.start ?? declaration.start,
    declaration,
    place(type) {
      if (!removal) return writer.replace(signature, type, sketch.isBlank ? undefined : sketch.sources);
      // Names that all get one type go on sharing their signature, which the last of them revises.
      return isUnanimous(signature, mended) ? [] : [...removal, ...writer.insert(slot, subject, type)];
    },
  };
  return local ? withBorrowing(draft, outer, local, answers) : draft;
}

function isUnanimous(signature: Node, mended: Clinic['mended']): boolean {
  const types = [...mended].flatMap(([suspect, type]) => (suspect.signature.id === signature.id ? type : []));
  return types.length === signedNameNodes(signature).length && unique(types).length === 1;
}
