// Adds signatures to top-level bindings and pattern synonyms. Their types come from GHC's warnings about
// missing signatures.
//
//     +greet :: String -> IO ()
//      greet name = putStrLn ("Hello, " ++ name)

import { topLevelSlot } from '../edits/signatures';
import { hasPlaceholder } from '../ghc-versions/names';
import { notUnderstood } from '../ghc/messages/not-understood';
import type { SkipCause } from '../request';
import type { Wanted } from '../selection/selection';
import { cannotRead, type Draft } from '../typecheck/draft';
import type { Inference, Unsigned } from '../typecheck/infer';
import { ofKind } from '../typecheck/scratch-module';
import { skipCauseOf } from '../typecheck/stubbed-declarations';
import type { EditSet } from '../verify/edit-set';
import { varianceOf } from '../verify/variants';
import type { AddDrafts } from './narrow/narrow';

export async function signTopLevel(
  editSet: EditSet,
  { unsigned }: Inference,
  wanted: Wanted,
  verifyAndAdd: AddDrafts,
): Promise<void> {
  checkNoneMissed(editSet, unsigned, wanted);
  const { stubbed } = editSet.recovery;
  const decided = editSet.decidedNames();
  const drafts: Draft[] = [];
  for (const binding of unsigned.filter(({ name }) => wanted.includes(name))) {
    // GHC takes a binding for unsigned if its broken signature was stubbed out, but the user's text has one.
    if (editSet.scratch.module.signaturesOf(binding.name).some((signature) => stubbed.has(signature))) {
      continue;
    }
    if (decided.has(binding.name)) continue;
    if (binding.unreliable) editSet.skip(binding, binding.unreliable);
    else drafts.push({ ...topLevelDraft(editSet, binding), caution: varianceIn(editSet, binding) });
  }
  skipUnreported(editSet, unsigned, wanted);
  const undetermined = drafts.filter(({ inferred }) => hasPlaceholder(inferred));
  await verifyAndAdd(drafts.filter((draft) => !undetermined.includes(draft)));
  if (undetermined.length > 0) await verifyAndAdd(await inferredAgain(editSet, undetermined));
}

/**
 * Infers types that contained `Any` again, now that the other signatures are in. Under MonoLocalBinds, GHC
 * 9.0 generalises `tag y = (rate, y)` only once the constant `rate` has a signature.
 */
async function inferredAgain(editSet: EditSet, drafts: Draft[]): Promise<Draft[]> {
  if (editSet.accepted.length > 0) {
    editSet.rebase({ ...editSet.recovery, diagnostics: await editSet.check([]) });
  }
  const stated = ofKind('missing-signature', editSet.diagnostics);
  return drafts.map((draft) => ({
    ...draft,
    inferred: stated.find(({ content }) => content.name === draft.name)?.content.type ?? draft.inferred,
  }));
}

function varianceIn({ scratch, verifier: { variants } }: EditSet, binding: Unsigned): SkipCause | undefined {
  if (variants.length === 0) return undefined;
  return varianceOf(variants, binding, topLevelSlot(scratch.module, binding.clause).insert([]).start);
}

/** Gives a reason for each binding that has no signature in the text but for which GHC reported no type. */
function skipUnreported(editSet: EditSet, unsigned: Unsigned[], wanted: Wanted): void {
  const { module } = editSet.scratch;
  const accounted = new Set([...unsigned.map(({ name }) => name), ...editSet.decidedNames()]);
  for (const declaration of wanted.unsigned) {
    for (const name of declaration.names) {
      if (accounted.has(name) || module.hasSignature(name)) continue;
      accounted.add(name);
      const subject = { name, offset: declaration.start };
      const error = module
        .clausesOf(name)
        .map((clause) => editSet.recovery.stubbed.get(clause))
        .find(Boolean);
      const unreadable = ofKind('unreadable', editSet.diagnostics).find(
        (one) => one.declaration === declaration,
      );
      if (error) editSet.skip(subject, skipCauseOf(error));
      else if (unreadable) editSet.skip(subject, cannotRead(`GHC's message: ${unreadable.message}`));
      else if (wanted.isExplicit && module.isConditional(declaration.start)) {
        editSet.skip(subject, {
          reason: 'inactive',
          message: 'it is in a branch that the preprocessor leaves out',
        });
      }
    }
  }
}

export function topLevelDraft(editSet: EditSet, binding: Unsigned): Draft {
  const { name, isPattern, offset, clause, type: inferred } = binding;
  const slot = topLevelSlot(editSet.scratch.module, clause);
  return {
    name,
    kind: 'top-level',
    isPattern,
    offset,
    declaration: clause,
    inferred,
    place: (type) => editSet.writer.insert(slot, binding, type),
  };
}

/**
 * Throws if GHC reported nothing although a signature is plainly missing. A new GHC whose warnings have
 * changed must not lead to "nothing to add".
 */
function checkNoneMissed(editSet: EditSet, unsigned: Unsigned[], wanted: Wanted): void {
  const { module } = editSet.scratch;
  if (unsigned.length > 0 || editSet.recovery.stubbed.size > 0) return;
  if (ofKind('unreadable', editSet.diagnostics).length > 0) return;
  // With a preprocessor, what the text shows need not be what GHC sees.
  const isPlain =
    !editSet.scratch.hasExtension('CPP') &&
    module.branches.length === 0 &&
    module.declarations.every(({ node }) => node);
  const decided = editSet.decidedNames();
  const missed = wanted.unsigned
    .flatMap(({ names }) => names)
    .find((name) => !module.hasSignature(name) && !decided.has(name));
  if (isPlain && missed !== undefined) throw notUnderstood(`no type was reported for ${missed}`);
}
