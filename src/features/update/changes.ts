import { unique } from '../../collections';
import { retype } from '../../edits/retype';
import type { Subject } from '../../edits/writer';
import type { SkipCause } from '../../request';
import type { SynonymTable } from '../../scope/synonym-table';
import type { TextEdit } from '../../syntax/edits';
import { bareName, signedNameNodes } from '../../syntax/names';
import type { Draft, Replaced } from '../../typecheck/draft';
import type { WildcardAnswer } from '../../typecheck/wildcard-answers';
import { canonicalText } from '../../types/canonical';
import { fromFunctionType, functionOf } from '../../types/function-type';
import { printType } from '../../types/print';
import { bodyOf } from '../../types/tidy';
import { type Type, variablesOf } from '../../types/type';
import type { EditSet } from '../../verify/edit-set';
import type { OuterVariables } from '../outer-variables';
import { fill } from './fill';
import type { PartialSignature } from './partial-signatures';
import { type StaleSignature, unshare } from './stale-signatures';
import type { Trial } from './trial/trial';
import type { Unit, Units } from './units';
import { withOuterVariables } from './wildcards';

/** A signature that gets another type. */
export interface Change {
  unit: Unit;
  signature: StaleSignature;
  partial: PartialSignature;
  answers: WildcardAnswer[];
  /** The new type, before any wording. */
  type: Type;
  synonymTable: SynonymTable;
}

/** The signatures whose types in a trial differ from the written ones, the outer ones first. */
export function changesIn(trial: Trial, units: Units): Change[] {
  const changes = [...trial.types].flatMap(([signature, { type, synonymTable }]): Change[] => {
    // The qualifiers count, since they are all that tells a lazy ByteString from a strict one.
    const meaningOf = (one: Type): string => canonicalText(synonymTable.normalise(one), printType);
    const written = fromFunctionType(signature.written);
    const isSame =
      printType(type) === printType(written) ||
      (signature.old === signature.written && meaningOf(type) === meaningOf(written));
    if (isSame && signature.renames.length === 0) return [];
    const [partial, answers] = [
      trial.partials.get(signature) as PartialSignature,
      trial.answers.get(signature) ?? [],
    ];
    return [{ unit: units.of(signature), signature, partial, answers, type, synonymTable }];
  });
  return changes.sort(
    ({ signature: left }, { signature: right }) =>
      (left.local?.depth ?? -1) - (right.local?.depth ?? -1) ||
      (left.clauses[0]?.start ?? 0) - (right.clauses[0]?.start ?? 0),
  );
}

export function changesOnlyConstraints({ signature, type, synonymTable }: Change): boolean {
  const [before, after] = [functionOf(signature.written), bodyOf(type)].map((one) =>
    canonicalText(bodyOf(synonymTable.normalise(one)), printType),
  );
  return before === after;
}

/** What a draft needs to know beyond its own change. */
export interface DraftContext {
  editSet: EditSet;
  outer: OuterVariables;
  /** The changes that are made together in its module. */
  all: Change[];
  factsOf(change: Change): Pick<Draft, 'isUnsafe'> & { replaced: Replaced };
}

export function draftOf(change: Change, context: DraftContext): Draft | SkipCause {
  const { signature, partial, answers, synonymTable } = change;
  const { module, name, node, kind, local, slot, written, range, renames } = signature;
  const {
    editSet: { writer },
    all,
  } = context;
  const subject = subjectOf(signature);
  const removal = unshare(
    signature,
    all.slice(0, all.indexOf(change)).map((one) => one.signature),
  );
  const filled = fill(name, partial.type, answers, {
    missing: partial.missing,
    mayUnbind: (one) => variablesOf(functionOf(written)).includes(one),
    implies: (constraint, other) => synonymTable.implies(constraint, other),
  });
  // With CPP, the binding's first clause may be in another branch than this signature.
  const declaration =
    (!local && change.unit.clauses.find(({ start }) => start >= node.startIndex)) || signature.declaration;
  const place = (type: Type): TextEdit[] => {
    if (kind === 'instance') return retype(module, range, printType(type, writer.style.symbols));
    if (!removal) return writer.replace(node, type, partial.isBlank ? undefined : partial.sources);
    // Names that all get one type go on sharing their signature, which the last of them revises.
    return kind !== 'alias' && isUnanimous(change, all)
      ? []
      : [...removal, ...writer.insert(slot, subject, type)];
  };
  const draft: Draft = {
    ...subject,
    ...filled,
    ...(kind === 'alias'
      ? { kind: 'top-level' }
      : { kind: 'updated', previous: previousOf(signature, context.editSet) }),
    ...context.factsOf(change),
    isPartOfUpdate: true,
    offset: local?.start ?? declaration.start,
    declaration,
    ...(kind === 'method' && { isLocal: true }),
    place: (type) => [...place(type), ...renames],
  };
  return local && kind === 'local' ? withOuterVariables(draft, context.outer, local, answers) : draft;
}

export function subjectOf({ name, kind }: StaleSignature): Subject {
  return { name, isPattern: kind === 'pattern', isInstance: kind === 'instance' };
}

function previousOf({ module, name, kind, node, range }: StaleSignature, { writer }: EditSet): string {
  if (kind === 'instance') return `instance ${module.codeOf(range).replace(/\s+/g, ' ')}`;
  const [first, second] = signedNameNodes(node);
  const former = first && !second && kind === 'top-level' ? bareName(first.text) : name;
  return writer.asWritten({ name: former, isPattern: kind === 'pattern' }, node);
}

function isUnanimous({ signature: { node } }: Change, all: Change[]): boolean {
  const types = all.flatMap(({ signature, type }) => (signature.node.id === node.id ? printType(type) : []));
  return types.length === signedNameNodes(node).length && unique(types).length === 1;
}
