// The second invariant: no other binding's type changes.

import { isPlaceholder } from '../../ghc-versions/names';
import { SynonymTable } from '../../scope/synonym-table';
import { localGroupAt } from '../../syntax/locals';
import type { Draft } from '../../typecheck/draft';
import {
  type DiagnosticOfKind,
  type MappedDiagnostic,
  ofKind,
  type ScratchModule,
} from '../../typecheck/scratch-module';
import { canonicalText } from '../../types/canonical';
import { matchPrinted } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { bodyOf } from '../../types/tidy';
import { namesOf } from '../../types/type';
import type { Proposal } from '../../wording/proposal';
import { type Violation, violation } from './violation';

/**
 * The bindings without a signature whose types differ after an edit. Here `item` is a `Bool -> String`, and a signature
 * on `encode` alone would let GHC generalise it:
 *
 *     encode xs = concatMap item (xs :: [Bool])
 *     item x = if x == x then show x else encode []
 */
export async function changedTypes(
  scratch: ScratchModule,
  pending: Proposal[],
  before: MappedDiagnostic[],
  after: MappedDiagnostic[],
): Promise<Violation[]> {
  const { module } = scratch;
  // Whoever narrows a binding accepts that its unsigned callers follow, as far as all their uses agree.
  const mayNarrow = pending.some(({ draft }) => draft.isNarrowed);
  const oldTypes = new Map(
    statedTypes(before).map(({ offset, content }) => [`${offset} ${content.name}`, content.type]),
  );
  const violations: Violation[] = [];
  for (const { offset, content, declaration } of statedTypes(after)) {
    const old = oldTypes.get(`${offset} ${content.name}`);
    if (old === content.type) continue;
    // GHC states the type of a local binding only if it generalises it.
    const isLocal = content.kind === 'missing-local-signature';
    if (
      isLocal &&
      !pending.some(
        ({ draft }) => draft.isLocal && draft.declaration === declaration && areSiblings(draft, offset),
      )
    ) {
      continue;
    }
    const change =
      old === undefined ? isLocal && 'generalised' : await changeBetween(old, content.type, scratch);
    if (change === 'generalised' || (change === 'narrowed' && !mayNarrow)) {
      violations.push(
        violation(module, offset, `the type of ${content.name} would change; sign the two together`),
      );
    }
  }
  return violations;
}

function statedTypes(
  diagnostics: MappedDiagnostic[],
): DiagnosticOfKind<'missing-signature' | 'missing-local-signature'>[] {
  return [...ofKind('missing-signature', diagnostics), ...ofKind('missing-local-signature', diagnostics)];
}

function areSiblings({ declaration, offset }: Draft, other: number): boolean {
  return localGroupAt(declaration, offset)?.id === localGroupAt(declaration, other)?.id;
}

/** Two printings of one type may differ in their synonyms, their qualifiers and the names of their variables. */
async function changeBetween(
  oldText: string,
  newText: string,
  { module, compiler }: ScratchModule,
): Promise<'generalised' | 'narrowed' | undefined> {
  const [old, now] = [parseTypeIfPossible(oldText), parseTypeIfPossible(newText)];
  // Nothing can depend on a part that GHC left undetermined.
  if (!old || !now || canonicalText(old) === canonicalText(now) || namesOf(old).some(isPlaceholder)) {
    return undefined;
  }
  const synonymTable = await SynonymTable.of(module, compiler);
  await synonymTable.learnAll([old, now]);
  const [oldBody, newBody] = [synonymTable.normalise(bodyOf(old)), synonymTable.normalise(bodyOf(now))];
  const [coversOld, coversNew] = [matchPrinted(newBody, oldBody), matchPrinted(oldBody, newBody)];
  if (coversOld && !coversNew) return 'generalised';
  return coversNew && !coversOld ? 'narrowed' : undefined;
}
