// Signs bindings whose type takes a language extension to write. Older GHCs refuse even to infer such a type,
// so these bindings, and those that depend on them, are inferred again with the extension on.
//
//     +{-# LANGUAGE FlexibleContexts #-}
//     +store :: MonadState Int m => Int -> m ()
//      store n = put (n :: Int)

import { unique } from '../collections';
import { addPragma } from '../edits/pragmas';
import type { Wanted } from '../selection/selection';
import { infer, type Unsigned } from '../typecheck/infer';
import { errorsOf, recover } from '../typecheck/recover';
import { isNew, ofKind } from '../typecheck/scratch-module';
import { isConservativeExtension } from '../types/extensions';
import type { EditSet, Rejections } from '../verify/edit-set';
import type { AddDrafts } from './narrow/narrow';
import { topLevelDraft } from './top-level';

export async function signWithExtensions(
  editSet: EditSet,
  wanted: Wanted,
  verifyAndAdd: AddDrafts,
): Promise<void> {
  const { scratch, recovery } = editSet;
  const { module } = scratch;
  const extensionErrors = ofKind('lacks-extension', [...recovery.stubbed.values()]);
  if (extensionErrors.length === 0) return;
  const neededBy = new Map<string, string>();
  for (const { name, unreliable } of infer(module, recovery).unsigned) {
    const missing =
      unreliable &&
      wanted.includes(name) &&
      extensionErrors.find((error) => error === unreliable.error)?.content;
    // If the error is about a local binding, no top-level signature would justify the pragma.
    if (missing && module.clausesOf(missing.name).length > 0) neededBy.set(name, missing.extension);
  }
  if (neededBy.size === 0) return;

  const extensions = unique([...neededBy.values()]);
  const pragmas = extensions.map((name) => addPragma(module, name));
  const withPragmas = await recover(scratch, [...editSet.edits, ...pragmas]);
  const hasNewErrors = errorsOf(withPragmas).some((error) => isNew(error, errorsOf(recovery)));
  if (hasNewErrors && !extensions.every(isConservativeExtension)) return;
  const isSolved = ({ name, unreliable }: Unsigned): boolean => neededBy.has(name) && !unreliable;
  // A binding that only depends on such a one brings no pragma along, unless GHC then asks for it.
  const needsExtension = (name: string): boolean =>
    extensionErrors.some(({ content }) => content.name === name);
  const drafts = infer(module, withPragmas)
    .unsigned.filter(isSolved)
    .map((binding) => ({
      ...topLevelDraft(editSet, binding),
      ...(needsExtension(binding.name) && { extensions }),
    }));
  let rejections: Rejections = new Map();
  const isKept = await editSet.transaction(async () => {
    editSet.rebase(withPragmas);
    rejections = await verifyAndAdd(drafts, pragmas);
    return rejections.size < drafts.length;
  });
  if (!isKept) for (const [draft, cause] of rejections) editSet.skip(draft, cause);
}
