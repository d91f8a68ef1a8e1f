// Invariant: no other binding's type changes.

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
 * Reports unsigned bindings whose inferred types differ after the edits. Here `item` is a `Bool -> String`,
 * but a signature on `encode` alone would let GHC generalise it:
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
  // Narrowing a binding is expected to narrow its unsigned callers too.
  const mayNarrow = pending.some(({ draft }) => draft.isNarrowed);
  const oldTypes = new Map(
    statedTypes(before).map(({ offset, content }) => [`${offset} ${content.name}`, content.type]),
  );
  const violations: Violation[] = [];
  for (const { offset, content, declaration } of statedTypes(after)) {
    const old = oldTypes.get(`${offset} ${content.name}`);
    if (old === content.type) continue;
    // GHC reports a local binding's type only if it is polymorphic, so a new report means that it was
    // generalised. That is only checked for the siblings of a local binding that is being signed.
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

/** How a printed type has changed, ignoring synonyms, qualifiers and the names of variables. */
async function changeBetween(
  oldText: string,
  newText: string,
  { module, compiler }: ScratchModule,
): Promise<'generalised' | 'narrowed' | undefined> {
  const [old, now] = [parseTypeIfPossible(oldText), parseTypeIfPossible(newText)];
  // A type that contained `Any` may change, since no code can depend on a part that GHC left undetermined.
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
