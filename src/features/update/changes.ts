import { groupBy, unique } from '../../collections';
import { retype } from '../../edits/retype';
import type { SkipCause } from '../../request';
import type { TextEdit } from '../../syntax/edits';
import { signedNameNodes } from '../../syntax/names';
import type { Draft } from '../../typecheck/draft';
import { type WildcardAnswer, WildcardAnswers } from '../../typecheck/wildcard-answers';
import { canonicalText } from '../../types/canonical';
import { fromFunctionType, functionOf } from '../../types/function-type';
import { WILDCARD } from '../../types/match';
import { printType } from '../../types/print';
import { constraintsOf } from '../../types/tidy';
import { freeVariablesOf, quantify, type Type, variablesOf } from '../../types/type';
import type { OuterVariables } from '../outer-variables';
import { fill } from './fill';
import type { PartialSignature } from './partial-signatures';
import { type StaleSignature, unshare } from './stale-signatures';
import type { Trial, Trials } from './trials';
import type { Unit } from './units';
import { withOuterVariables } from './wildcards';

/** A signature that gets another type. */
export interface Change {
  unit: Unit;
  signature: StaleSignature;
  partial: PartialSignature;
  answers: WildcardAnswer[];
  /** The new type, before any wording. */
  type: Type;
}

/** The signatures whose types in a trial differ from the written ones, the outer ones first. */
export async function changesIn(trials: Trials, trial: Trial): Promise<Change[]> {
  const { synonymTable, units } = trials;
  // The qualifiers count, since they are all that tells a lazy ByteString from a strict one.
  const meaningOf = (type: Type): string => canonicalText(synonymTable.normalise(type), printType);
  const changes: Change[] = [];
  for (const [signature, partial] of trial.partials) {
    const [unit] = units.at(signature.declaration) as [Unit];
    const written = fromFunctionType(signature.written);
    const type = trials.typeIn(trial, signature) ?? WILDCARD;
    await synonymTable.learnAll([written, type]);
    await synonymTable.learnSuperclasses(constraintsOf(type));
    const isSame =
      printType(type) === printType(written) ||
      (signature.old === signature.written && meaningOf(type) === meaningOf(written));
    if (!isSame) {
      changes.push({ unit, signature, partial, answers: trial.answers.get(signature) ?? [], type });
    }
  }
  return changes.sort(
    ({ signature: left }, { signature: right }) =>
      (left.local?.depth ?? -1) - (right.local?.depth ?? -1) ||
      (left.clauses[0]?.start ?? 0) - (right.clauses[0]?.start ?? 0),
  );
}

/** What a draft must keep to, beyond the module's own text. */
export interface DraftContext {
  trials: Trials;
  outer: OuterVariables;
  /** Whether some use gives a binding a type argument, as `pair @Int` does. */
  isAppliedToType(name: string): boolean;
}

/** `all` are the changes that are made together, of which this is one. */
export function draftOf(change: Change, all: Change[], context: DraftContext): Draft | SkipCause {
  const { signature, partial, answers } = change;
  const { name, node, kind, declaration, local, slot, old, range } = signature;
  const { editSet, module, synonymTable } = context.trials;
  const subject = { name, isPattern: false };
  const removal = unshare(
    signature,
    all.slice(0, all.indexOf(change)).map((one) => one.signature),
  );
  const filled = fill(name, keepingOrder(change, context), answers, {
    missing: partial.missing,
    mayUnbind: (one) => variablesOf(functionOf(old)).includes(one),
    implies: (constraint, other) => synonymTable.implies(constraint, other),
  });
  const draft: Draft = {
    ...subject,
    ...filled,
    kind: 'updated',
    previous:
      kind === 'instance' ? `instance ${module.codeOf(range)}` : editSet.writer.asWritten(subject, node),
    offset: local?.start ?? declaration.start,
    declaration,
    place(type) {
      if (kind === 'instance') return retype(module, range, printType(type, editSet.writer.style.symbols));
      if (!removal) return editSet.writer.replace(node, type, partial.isBlank ? undefined : partial.sources);
      // Names that all get one type go on sharing their signature, which the last of them revises.
      return isUnanimous(change, all) ? [] : [...removal, ...editSet.writer.insert(slot, subject, type)];
    },
  };
  return local ? withOuterVariables(draft, context.outer, local, answers) : draft;
}

/**
 * Without a `forall`, type arguments go to the variables in the order in which they appear, and a new constraint can
 * change that.
 */
function keepingOrder({ signature: { name, written }, partial, type }: Change, context: DraftContext): Type {
  const before = freeVariablesOf(fromFunctionType(written));
  const after = freeVariablesOf(type);
  const kept = before.filter((one) => after.includes(one) && variablesOf(partial.type).includes(one));
  const isInOrder = kept.every((one, index) => one === after[index]);
  return written.binders || isInOrder || !context.isAppliedToType(name)
    ? partial.type
    : quantify(kept, partial.type);
}

function isUnanimous({ signature: { node } }: Change, all: Change[]): boolean {
  const types = all.flatMap(({ signature, type }) => (signature.node.id === node.id ? printType(type) : []));
  return types.length === signedNameNodes(node).length && unique(types).length === 1;
}

interface Rejection {
  unit: Unit;
  cause: SkipCause;
}

/** Adds all the changes to the edit set, or none. If none, it returns the first unit that was at fault. */
export async function addChanges(
  changes: Change[],
  trial: Trial,
  context: DraftContext,
): Promise<Rejection | undefined> {
  const { editSet } = context.trials;
  const { recovery, retypings } = trial;
  const editsOf = (some: Change[]): TextEdit[] =>
    some.flatMap(({ signature }) => retypings.get(signature) ?? []);
  let rejection: Rejection | undefined;
  await editSet.transaction(async () => {
    // A local signature can only name the variables of the one around it once that is written.
    let rest = changes;
    for (const level of groupBy(changes, ({ signature }) => signature.local?.depth).values()) {
      if (rest !== changes) {
        editSet.rebase(recovery);
        const answers = new WildcardAnswers(await editSet.check(editsOf(rest)));
        for (const change of level) change.answers = answers.inEdit(editsOf([change])[0]);
      }
      rest = rest.slice(level.length);
      editSet.rebase({ ...recovery, stubs: [...recovery.stubs, ...editsOf(rest)] });
      rejection = await addLevel(level, changes, context);
      if (rejection) return false;
    }
    // The types of the unsigned callers follow the new signatures, and not the partial ones.
    editSet.rebase({ ...recovery, diagnostics: editSet.diagnostics });
    return true;
  });
  return rejection;
}

async function addLevel(
  level: Change[],
  all: Change[],
  context: DraftContext,
): Promise<Rejection | undefined> {
  const drafts = new Map<Draft, Unit>();
  context.outer.refresh();
  for (const change of level) {
    const draft = draftOf(change, all, context);
    if ('reason' in draft) return { unit: change.unit, cause: draft };
    drafts.set(draft, change.unit);
  }
  const [[draft, cause] = []] = await context.trials.editSet.verifyAndAdd([...drafts.keys()], {
    allOrNone: true,
  });
  return draft && cause && { unit: drafts.get(draft) as Unit, cause };
}
