import { unique } from '../../collections';
import type { SkipCause } from '../../request';
import { SynonymTable } from '../../scope/synonym-table';
import { signedNameNodes } from '../../syntax/names';
import type { Node } from '../../syntax/parse';
import type { Draft } from '../../typecheck/draft';
import type { Recovery } from '../../typecheck/recover';
import { functionOf } from '../../types/function-type';
import { variablesOf } from '../../types/type';
import type { OuterVariables } from '../outer-variables';
import { type Candidate, candidatesFor } from './candidates';
import type { PartialSignatures, UpdateContext } from './diagnose';
import { fill } from './fill';
import { type StaleSignature, unshare } from './stale-signatures';
import { withOuterVariables } from './wildcards';

const NOTHING_FITS: SkipCause = {
  reason: 'rejected',
  message: 'GHC accepts no type in place of its signature',
};

/**
 * Mends all the `opened` signatures or none, since the declarations only compile with all of them. They go one at
 * a time, the outer ones first, while the others stay open. `recovery` is that of the copy with all of them open.
 */
export async function replaceAll(
  context: UpdateContext,
  outer: OuterVariables,
  opened: PartialSignatures,
  recovery: Recovery,
): Promise<SkipCause | undefined> {
  const { editSet, updated } = context;
  const open = new Map(opened);
  let skipCause: SkipCause | undefined;
  await editSet.transaction(async () => {
    for (const suspect of opened.keys()) {
      skipCause = await replaceOne(context, outer, suspect, open, recovery);
      if (skipCause) return false;
      open.delete(suspect);
    }
    // The types of the unsigned callers follow the new signatures, not the open ones.
    editSet.rebase({ ...recovery, diagnostics: editSet.diagnostics });
    return true;
  });
  if (skipCause) for (const one of opened.keys()) updated.delete(one);
  return skipCause;
}

async function replaceOne(
  context: UpdateContext,
  outer: OuterVariables,
  suspect: StaleSignature,
  open: PartialSignatures,
  recovery: Recovery,
): Promise<SkipCause | undefined> {
  const { editSet, updated } = context;
  const others = [...context.editsFor(open)].flatMap(([other, edits]) => (other === suspect ? [] : edits));
  const synonymTable = await SynonymTable.of(editSet.scratch.module, editSet.scratch.compiler);
  let skipCause: SkipCause | undefined;
  for await (const candidate of candidatesFor(suspect, open, recovery, context, synonymTable)) {
    const draft = updatedDraft(context, outer, suspect, candidate);
    if ('reason' in draft) {
      skipCause ??= draft;
      continue;
    }
    updated.set(suspect, JSON.stringify([draft.inferred, [...(draft.kept ?? [])]]));
    const isKept = await editSet.transaction(async () => {
      editSet.rebase({ ...recovery, stubs: [...recovery.stubs, ...others] });
      const rejection = (await editSet.verifyAndAdd([draft])).get(draft);
      skipCause ??= rejection;
      return !rejection;
    });
    if (isKept) return undefined;
    updated.delete(suspect);
  }
  return skipCause ?? NOTHING_FITS;
}

function updatedDraft(
  { editSet: { writer }, updated }: UpdateContext,
  outer: OuterVariables,
  suspect: StaleSignature,
  { partial, answers }: Candidate,
): Draft | SkipCause {
  const { name, signature, declaration, local, slot, old } = suspect;
  const subject = { name, isPattern: false };
  const removal = unshare(suspect, [...updated.keys()]);
  const wasUsed = (variable: string): boolean => variablesOf(functionOf(old)).includes(variable);
  const draft: Draft = {
    ...subject,
    ...fill(name, partial.type, answers, wasUsed),
    kind: 'updated',
    offset: local?.start ?? declaration.start,
    declaration,
    place(type) {
      if (!removal) return writer.replace(signature, type, partial.isBlank ? undefined : partial.sources);
      // Names that all get one type go on sharing their signature, which the last of them revises.
      return isUnanimous(signature, updated) ? [] : [...removal, ...writer.insert(slot, subject, type)];
    },
  };
  return local ? withOuterVariables(draft, outer, local, answers) : draft;
}

function isUnanimous(signature: Node, updated: UpdateContext['updated']): boolean {
  const types = [...updated].flatMap(([suspect, type]) =>
    suspect.signature.id === signature.id ? type : [],
  );
  return types.length === signedNameNodes(signature).length && unique(types).length === 1;
}
