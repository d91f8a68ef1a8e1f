// Writes the partial signatures of a trial into the copy of one module, and reads GHC's answers for them.

import { unique } from '../../../collections';
import { contains, insertion, type TextEdit } from '../../../syntax/edits';
import type { Draft } from '../../../typecheck/draft';
import type { Recovery } from '../../../typecheck/recover';
import { type MappedDiagnostic, ofKind, type ScratchModule } from '../../../typecheck/scratch-module';
import { overlay, replaceCode, stubDefinition, stubsFor } from '../../../typecheck/stubs';
import type { WildcardAnswer, WildcardAnswers } from '../../../typecheck/wildcard-answers';
import { printType } from '../../../types/print';
import { needsSpelling, prefixForm, type Type } from '../../../types/type';
import type { EditSet } from '../../../verify/edit-set';
import { WRONG_TYPE } from '../../methods';
import { fill } from '../fill';
import type { PartialSignature, PartialSignatures } from '../partial-signatures';
import { type StaleSignature, takesWildcards, unshare } from '../stale-signatures';
import { holds, type Unit } from '../units';

/**
 * Without this, GHC before 9.6 infers no constraint such as `MonadReader Env m`. Verifying adds it where it is needed.
 */
export const FLEXIBLE_CONTEXTS = insertion(0, '{-# LANGUAGE FlexibleContexts #-}\n');

export interface Retyping {
  /** For each signature, the edits that give it another type. The first of them holds the type. */
  retypings: Map<StaleSignature, TextEdit[]>;
  /** Those edits, and the imports and pragmas that they need. */
  edits: TextEdit[];
  /** The signatures that have a name which the module cannot write. */
  unwritable: StaleSignature[];
}

/** `openEditSet` is only called if some name comes from GHC, and so has to be spelt and perhaps imported. */
export async function retype(
  partials: PartialSignatures,
  openEditSet: () => Promise<EditSet>,
): Promise<Retyping> {
  const drafts = new Map<Draft, StaleSignature>();
  for (const [signature, { type, missing = [] }] of partials) {
    const { name, declaration, range } = signature;
    const subject = { name, declaration, offset: range.start, kind: 'updated', isPattern: false } as const;
    if (missing.length > 0 || needsSpelling(type)) {
      drafts.set({ ...subject, ...fill(name, type, [], { missing }), place: () => [] }, signature);
    }
  }
  const plan = drafts.size > 0 ? await (await openEditSet()).unverifiedPlan([...drafts.keys()]) : undefined;
  const spelt = new Map(
    [...(plan?.signatures ?? [])].map(([{ draft }, { type }]) => [drafts.get(draft), type]),
  );
  const unwritable = [...drafts.values()].filter((signature) => !spelt.has(signature));
  const retypings = new Map<StaleSignature, TextEdit[]>();
  for (const [signature, partial] of partials) {
    if (unwritable.includes(signature)) continue;
    const edits = editsFor(signature, partial, spelt.get(signature) ?? partial.type, [...retypings.keys()]);
    retypings.set(signature, edits);
  }
  return { retypings, unwritable, edits: overlay(plan?.edits ?? [], unique([...retypings.values()].flat())) };
}

/** Where a wildcard is not allowed, GHC states a type in its error about a wrong one, or its warning about none. */
function editsFor(
  signature: StaleSignature,
  partial: PartialSignature,
  type: Type,
  earlier: StaleSignature[],
): TextEdit[] {
  const { module, name, kind, range, slot, local, renames } = signature;
  const isAsked = isAskedWithoutWildcard(signature, partial);
  if (isAsked && kind === 'pattern') return module.signaturesOf(name).map((one) => replaceCode(module, one));
  const text = isAsked ? WRONG_TYPE : printType(type);
  const removal = unshare(signature, earlier);
  const own = removal ? [slot.insert([`${prefixForm(name)} :: ${text}`]), ...removal] : [{ ...range, text }];
  const stubs = isAsked && local ? [stubDefinition(module, local, [name])] : [];
  return [...own, ...renames, ...stubs];
}

function isAskedWithoutWildcard(signature: StaleSignature, { type }: PartialSignature): boolean {
  return !takesWildcards(signature) && printType(type) === '_';
}

/** GHC's answers for a partial signature, in the order of its wildcards. */
export function answersFor(
  signature: StaleSignature,
  partial: PartialSignature,
  [edit]: TextEdit[],
  diagnostics: MappedDiagnostic[],
  wildcards: WildcardAnswers,
): WildcardAnswer[] {
  if (!isAskedWithoutWildcard(signature, partial)) return wildcards.inEdit(edit);
  const stated =
    signature.kind === 'method'
      ? ofKind('method-type', diagnostics).filter((one) => one.edit === edit)
      : ofKind('missing-signature', diagnostics).filter(({ content }) => content.name === signature.name);
  return stated.slice(0, 1).map((one) => ({
    ...one,
    content: { kind: 'wildcard', type: one.content.type, bindings: new Map(), origins: new Map() },
  }));
}

/** Takes the stubs off the `active` units, and puts some on the code that these errors are in. */
export function recoveryFor(
  scratch: ScratchModule,
  original: Recovery,
  active: Unit[],
  errors: MappedDiagnostic[],
): Recovery {
  const renames = active.flatMap(({ signatures }) => signatures.flatMap((one) => one.renames));
  const isActive = (offset: number): boolean => active.some((unit) => holds(unit, offset));
  let stubs = original.stubs.filter(
    (stub) => !isActive(stub.start) && !renames.some(({ start }) => contains(stub, start)),
  );
  for (const error of errors) {
    const more = error.declaration
      ? stubsFor(scratch, error.declaration, { ...error, edit: undefined }, false)
      : [];
    for (const stub of more) stubs = overlay(stubs, [stub]);
  }
  return {
    stubs,
    stubbed: new Map([...original.stubbed].filter(([{ start }]) => !isActive(start))),
    overrides: original.overrides,
    diagnostics: [],
  };
}

/** The stubs for the bodies that a trial hides. */
export function hiddenBodies(partials: PartialSignatures): TextEdit[] {
  return [...partials]
    .filter(([, { hidesBody }]) => hidesBody)
    .flatMap(([{ module, name, clauses }]) =>
      clauses.map((clause, index) =>
        index === 0 ? stubDefinition(module, clause, [name]) : replaceCode(module, clause),
      ),
    );
}
