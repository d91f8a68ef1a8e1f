import { unique } from '../collections';
import { addPragma } from '../edits/pragmas';
import type { Wanted } from '../selection/selection';
import { infer, type Unsigned } from '../typecheck/infer';
import { recover, type Recovery } from '../typecheck/recover';
import { saying } from '../typecheck/scratch-module';
import { onlyPermits } from '../types/extensions';
import type { Ledger } from '../verify/edit-set';
import type { Settle } from './narrow/narrow';
import { topLevelDraft } from './top-level';

/**
 * Older GHCs refuse even to infer a type that takes an extension to write, such as `MonadState Int m => m ()`.
 * Such bindings, and those that lean on them, are inferred again with the extension, which their signatures bring.
 */
export async function signWithExtensions(ledger: Ledger, wanted: Wanted, settle: Settle): Promise<void> {
  const { bench, recovery } = ledger;
  const { module } = bench;
  const lacks = saying('lacks-extension', [...recovery.casualties.values()]);
  if (lacks.length === 0) return;
  const lacked = new Map<string, string>();
  for (const { name, doubt } of infer(module, recovery).unsigned) {
    const lack =
      doubt && wanted.includes(name) && lacks.find(({ message }) => doubt.message.endsWith(message))?.says;
    // Where the type is a local binding's, no top-level signature needs the extension.
    if (lack && module.clausesOf(lack.name).length > 0) lacked.set(name, lack.extension);
  }
  if (lacked.size === 0) return;

  const extensions = unique([...lacked.values()]);
  const pragmas = extensions.map((name) => addPragma(module, name));
  const afresh = await recover(bench, [...ledger.edits, ...pragmas]);
  if (!extensions.every(onlyPermits) && hasNewErrors(recovery, afresh)) return;
  const isMended = ({ name, doubt }: Unsigned): boolean => lacked.has(name) && !doubt;
  const drafts = infer(module, afresh)
    .unsigned.filter(isMended)
    .map((binding) => ({ ...topLevelDraft(ledger, binding), extensions }));
  await ledger.settleInstead(afresh, () => settle(drafts, pragmas));
}

function hasNewErrors(before: Recovery, after: Recovery): boolean {
  const offsets = ({ casualties, asWritten }: Recovery): number[] =>
    [...casualties.values(), ...(asWritten?.errors ?? [])].map(({ offset }) => offset);
  const known = new Set(offsets(before));
  return offsets(after).some((offset) => !known.has(offset));
}
