// The second invariant: no other binding's type changes.

import { NormalForms } from '../../scope/normal-form';
import { localGroupAt } from '../../syntax/locals';
import type { Draft } from '../../typecheck/draft';
import { type Finding, saying, type Saying, type Workbench } from '../../typecheck/scratch-module';
import { essenceOf } from '../../types/canonical';
import { matchPrinted } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { bodyOf } from '../../types/tidy';
import { namesOf } from '../../types/type';
import type { Proposal } from '../../wording/proposal';
import { isPlaceholder } from '../../wording/render';
import { type Violation, violation } from './violation';

/**
 * The bindings without a signature whose types differ after an edit. Here `item` is a `Bool -> String`, and a signature
 * on `encode` alone would let GHC generalise it:
 *
 *     encode xs = concatMap item (xs :: [Bool])
 *     item x = if x == x then show x else encode []
 */
export async function changedTypes(
  bench: Workbench,
  pending: Proposal[],
  before: Finding[],
  after: Finding[],
): Promise<Violation[]> {
  const { module } = bench;
  // Whoever narrows a binding accepts that its unsigned callers follow, as far as all their uses agree.
  const mayNarrow = pending.some(({ draft }) => draft.isNarrowed);
  const forms = new NormalForms(module, bench.compiler);
  const oldTypes = new Map(
    statedTypes(before).map(({ offset, says }) => [`${offset} ${says.name}`, says.type]),
  );
  const violations: Violation[] = [];
  for (const { offset, says, declaration } of statedTypes(after)) {
    const old = oldTypes.get(`${offset} ${says.name}`);
    if (old === says.type) continue;
    // GHC states the type of a local binding only if it generalises it.
    const isLocal = says.kind === 'missing-local-signature';
    if (
      isLocal &&
      !pending.some(
        ({ draft }) => draft.isLocal && draft.declaration === declaration && areSiblings(draft, offset),
      )
    ) {
      continue;
    }
    const change = old === undefined ? isLocal && 'generalised' : await changeBetween(old, says.type, forms);
    if (change === 'generalised' || (change === 'narrowed' && !mayNarrow)) {
      violations.push(
        violation(module, offset, `the type of ${says.name} would change; sign the two together`),
      );
    }
  }
  return violations;
}

function statedTypes(findings: Finding[]): Saying<'missing-signature' | 'missing-local-signature'>[] {
  return [...saying('missing-signature', findings), ...saying('missing-local-signature', findings)];
}

function areSiblings({ declaration, offset }: Draft, other: number): boolean {
  return localGroupAt(declaration, offset)?.id === localGroupAt(declaration, other)?.id;
}

/** Two printings of one type may differ in their synonyms, their qualifiers and the names of their variables. */
async function changeBetween(
  oldText: string,
  newText: string,
  forms: NormalForms,
): Promise<'generalised' | 'narrowed' | undefined> {
  const [old, now] = [parseTypeIfPossible(oldText), parseTypeIfPossible(newText)];
  // Nothing can depend on a part that GHC left undetermined.
  if (!old || !now || essenceOf(old) === essenceOf(now) || namesOf(old).some(isPlaceholder)) return undefined;
  await forms.learn([old, now]);
  const [oldBody, newBody] = [forms.of(bodyOf(old)), forms.of(bodyOf(now))];
  const [coversOld, coversNew] = [matchPrinted(newBody, oldBody), matchPrinted(oldBody, newBody)];
  if (coversOld && !coversNew) return 'generalised';
  return coversNew && !coversOld ? 'narrowed' : undefined;
}
