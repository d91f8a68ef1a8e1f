import { topLevelSlot } from '../edits/signatures';
import { notUnderstood } from '../ghc/messages/not-understood';
import type { Refusal } from '../request';
import type { Wanted } from '../selection/selection';
import { type Draft, notUnderstoodBy } from '../typecheck/draft';
import type { Inference, Unsigned } from '../typecheck/infer';
import { saying } from '../typecheck/scratch-module';
import { refusalOver } from '../typecheck/stubbed-declarations';
import { WILDCARD } from '../types/match';
import { parseTypeIfPossible } from '../types/parse';
import { namesOf } from '../types/type';
import type { Ledger } from '../verify/edit-set';
import { varianceOf } from '../verify/variants';
import { isPlaceholder } from '../wording/render';
import type { Settle } from './narrow/narrow';

export async function signTopLevel(
  ledger: Ledger,
  { unsigned }: Inference,
  wanted: Wanted,
  settle: Settle,
): Promise<void> {
  checkNoneMissed(ledger, unsigned, wanted);
  const { casualties } = ledger.recovery;
  const decided = ledger.decidedNames();
  const drafts: Draft[] = [];
  for (const binding of unsigned.filter(({ name }) => wanted.includes(name))) {
    // A broken signature is stubbed out of the copy, but the user's text still has it.
    if (ledger.bench.module.signaturesOf(binding.name).some((signature) => casualties.has(signature))) {
      continue;
    }
    if (decided.has(binding.name)) continue;
    const refusal = binding.doubt ?? varianceIn(ledger, binding);
    if (refusal) ledger.skip(binding, refusal);
    else drafts.push(topLevelDraft(ledger, binding));
  }
  skipUnreported(ledger, unsigned, wanted);
  const undetermined = drafts.filter(isUndetermined);
  await settle(drafts.filter((draft) => !undetermined.includes(draft)));
  if (undetermined.length > 0) await settle(await inferredAgain(ledger, undetermined));
}

function isUndetermined({ inferred }: Draft): boolean {
  return inferred.includes('Any') && namesOf(parseTypeIfPossible(inferred) ?? WILDCARD).some(isPlaceholder);
}

/** Under MonoLocalBinds, GHC 9.0 generalises `tag y = (rate, y)` only once the constant `rate` has its signature. */
async function inferredAgain(ledger: Ledger, drafts: Draft[]): Promise<Draft[]> {
  if (ledger.accepted.length > 0) ledger.findings = await ledger.check([]);
  const stated = saying('missing-signature', ledger.findings);
  return drafts.map((draft) => ({
    ...draft,
    inferred: stated.find(({ says }) => says.name === draft.name)?.says.type ?? draft.inferred,
  }));
}

function varianceIn({ bench, examiner: { variants } }: Ledger, binding: Unsigned): Refusal | undefined {
  if (variants.length === 0) return undefined;
  return varianceOf(variants, binding, topLevelSlot(bench.module, binding.clause).insert([]).start);
}

/** Accounts for the bindings that seem unsigned but are in none of GHC's warnings. */
function skipUnreported(ledger: Ledger, unsigned: Unsigned[], wanted: Wanted): void {
  const { module } = ledger.bench;
  const accounted = new Set(unsigned.map(({ name }) => name));
  for (const declaration of wanted.unsigned) {
    for (const name of declaration.names) {
      if (accounted.has(name) || module.signaturesOf(name).length > 0) continue;
      accounted.add(name);
      const subject = { name, offset: declaration.start };
      const error = module
        .clausesOf(name)
        .map((clause) => ledger.recovery.casualties.get(clause))
        .find(Boolean);
      const unreadable = saying('unreadable', ledger.findings).find((one) => one.declaration === declaration);
      if (error) ledger.skip(subject, refusalOver(error));
      else if (unreadable) ledger.skip(subject, notUnderstoodBy(`GHC's message: ${unreadable.message}`));
      else if (wanted.isExplicit && module.isConditional(declaration.start)) {
        ledger.skip(subject, {
          reason: 'inactive',
          message: 'it is in a branch that the preprocessor leaves out',
        });
      }
    }
  }
}

export function topLevelDraft(ledger: Ledger, binding: Unsigned): Draft {
  const { name, isPattern, offset, clause, type: inferred } = binding;
  const slot = topLevelSlot(ledger.bench.module, clause);
  return {
    name,
    kind: 'top-level',
    isPattern,
    offset,
    declaration: clause,
    inferred,
    place: (type) => ledger.writer.insert(slot, binding, type),
  };
}

/** A GHC whose warnings we failed to recognise must not pass for one that found nothing missing. */
function checkNoneMissed(ledger: Ledger, unsigned: Unsigned[], wanted: Wanted): void {
  const { module } = ledger.bench;
  if (unsigned.length + ledger.recovery.casualties.size + saying('unreadable', ledger.findings).length > 0) {
    return;
  }
  // With a preprocessor, what the text shows need not be what GHC sees.
  const isPlain =
    !ledger.bench.hasExtension('CPP') &&
    module.branches.length === 0 &&
    module.declarations.every(({ node }) => node);
  const missed = wanted.unsigned
    .flatMap(({ names }) => names)
    .find((name) => module.signaturesOf(name).length === 0);
  if (isPlain && missed !== undefined) throw notUnderstood(`no type was reported for ${missed}`);
}
