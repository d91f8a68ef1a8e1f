import { unique } from '../collections';
import { addPragma } from '../edits/pragmas';
import type { Wanted } from '../selection/selection';
import { infer, type Unsigned } from '../typecheck/infer';
import { recover, type Recovery } from '../typecheck/recover';
import { ofKind } from '../typecheck/scratch-module';
import { onlyPermits } from '../types/extensions';
import type { EditSet, Rejections } from '../verify/edit-set';
import type { AddDrafts } from './narrow/narrow';
import { topLevelDraft } from './top-level';

/**
 * Older GHCs refuse even to infer a type that takes an extension to write, such as `MonadState Int m => m ()`.
 * Such bindings, and those that lean on them, are inferred again with the extension, which their signatures bring.
 */
export async function signWithExtensions(
  editSet: EditSet,
  wanted: Wanted,
  verifyAndAdd: AddDrafts,
): Promise<void> {
  const { scratch, recovery } = editSet;
  const { module } = scratch;
  const lacks = ofKind('lacks-extension', [...recovery.stubbed.values()]);
  if (lacks.length === 0) return;
  const lacked = new Map<string, string>();
  for (const { name, unreliable } of infer(module, recovery).unsigned) {
    const lack =
      unreliable && wanted.includes(name) && lacks.find((error) => error === unreliable.error)?.content;
    // Where the type is a local binding's, no top-level signature needs the extension.
    if (lack && module.clausesOf(lack.name).length > 0) lacked.set(name, lack.extension);
  }
  if (lacked.size === 0) return;

  const extensions = unique([...lacked.values()]);
  const pragmas = extensions.map((name) => addPragma(module, name));
  const afresh = await recover(scratch, [...editSet.edits, ...pragmas]);
  if (!extensions.every(onlyPermits) && hasNewErrors(recovery, afresh)) return;
  const isSolved = ({ name, unreliable }: Unsigned): boolean => lacked.has(name) && !unreliable;
  const drafts = infer(module, afresh)
    .unsigned.filter(isSolved)
    .map((binding) => ({ ...topLevelDraft(editSet, binding), extensions }));
  let rejections: Rejections = new Map();
  const isKept = await editSet.transaction(async () => {
    editSet.rebase(afresh);
    rejections = await verifyAndAdd(drafts, pragmas);
    return rejections.size < drafts.length;
  });
  if (!isKept) for (const [draft, cause] of rejections) editSet.skip(draft, cause);
}

function hasNewErrors(before: Recovery, after: Recovery): boolean {
  const offsets = ({ stubbed, asWritten }: Recovery): number[] =>
    [...stubbed.values(), ...(asWritten?.errors ?? [])].map(({ offset }) => offset);
  const known = new Set(offsets(before));
  return offsets(after).some((offset) => !known.has(offset));
}
