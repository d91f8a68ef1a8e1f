// The signatures that an update tries for one unit, in order, from the least change to the greatest.

import { isFatal } from '../../../ghc/messages/diagnostics';
import { contains } from '../../../syntax/edits';
import type { MappedDiagnostic } from '../../../typecheck/scratch-module';
import { functionOf } from '../../../types/function-type';
import { isWildcard } from '../../../types/match';
import { parseTypeIfPossible } from '../../../types/parse';
import { printType } from '../../../types/print';
import { bodyOf } from '../../../types/tidy';
import { partsOf } from '../../../types/type';
import { filledType } from '../fill';
import {
  BLANK_BODY,
  guesses,
  missingConstraints,
  type PartialSignature,
  type PartialSignatures,
  polymorphicArgumentsOnly,
  withClosedContext,
  withOpenContext,
} from '../partial-signatures';
import { parametersOf, type StaleSignature, takesWildcards } from '../stale-signatures';
import type { Trial } from '../trial/trial';
import { outerSignatures, type Unit } from '../units';

export interface Attempt {
  partials: PartialSignatures;
  /** The signatures for which it only asks the most general type, from which a new one is then chosen. */
  probed: StaleSignature[];
  /** The bindings that it uses and that compile, whose types are asked for too. */
  helpers?: Unit[];
  /** The signature that it makes one change to, on the chance that this fits. */
  guessed?: StaleSignature;
  /** Whether it leaves the constraints to GHC, and keeps all else. */
  asksConstraints?: boolean;
}

function attemptOf(
  signatures: StaleSignature[],
  partialOf: (one: StaleSignature) => PartialSignature,
): Attempt {
  return { partials: new Map(signatures.map((signature) => [signature, partialOf(signature)])), probed: [] };
}

function repairedSignatures({ signatures }: Unit): StaleSignature[] {
  return signatures.filter(({ old, written, renames }) => old !== written || renames.length > 0);
}

/**
 * The signatures as they are written, apart from the names that no longer exist. One whose new names are all known gets no
 * wildcard, since GHC may answer that with a constraint which an instance would solve.
 */
export function unchanged(unit: Unit): Attempt {
  return attemptOf(repairedSignatures(unit), (one) =>
    partsOf(functionOf(one.old)).some(isWildcard) ? withOpenContext(one) : withClosedContext(one),
  );
}

/** The old types, open to new constraints. Where GHC allows no wildcard, its errors have to say what is missing. */
export function withNewConstraints(unit: Unit): Attempt {
  const signatures = [...outerSignatures(unit), ...repairedSignatures(unit)];
  const partialOf = (one: StaleSignature): PartialSignature =>
    takesWildcards(one) ? withOpenContext(one) : withClosedContext(one);
  return { ...attemptOf(signatures, partialOf), asksConstraints: true };
}

/** Leaves the types of some of a unit's signatures to GHC. */
export function probeOf(unit: Unit, signatures = outerSignatures(unit), hidesBody = false): Attempt {
  const probed = signatures.filter(({ kind }) => kind !== 'instance');
  const blanks = attemptOf(probed, (one) => ({ ...withOpenContext(one, BLANK_BODY), hidesBody }));
  return { partials: new Map([...withNewConstraints(unit).partials, ...blanks.partials]), probed };
}

/** What to try for a helper. If GHC cannot infer its type, its uses may still say what that should be. */
export function helperAttempts(unit: Unit): Attempt[] {
  return [false, true].map((hidesBody) => probeOf(unit, outerSignatures(unit), hidesBody));
}

/** The attempts that change nothing but constraints. */
export function constraintAttempts(unit: Unit, errors: MappedDiagnostic[]): Attempt[] {
  const open = withNewConstraints(unit);
  const locals = failingSignatures(unit, errors).filter(({ kind }) => kind === 'local');
  return [
    open,
    attemptOf([...open.partials.keys()], withClosedContext),
    ...locals.map((local) => ({
      partials: new Map(open.partials).set(local, withOpenContext(local)),
      probed: [],
    })),
  ].filter(({ partials }) => partials.size > 0);
}

/** What to try for a unit that fails with these errors. `helpers` are the bindings that may be too narrow for it. */
export function attemptsAfter(unit: Unit, errors: MappedDiagnostic[], helpers: Unit[]): Attempt[] {
  const open = withNewConstraints(unit);
  const failing = failingSignatures(unit, errors);
  const all = unit.signatures.filter(({ kind }) => kind !== 'instance' && kind !== 'alias');
  const instead = (signature: StaleSignature, partial: PartialSignature): Attempt => ({
    partials: new Map(open.partials).set(signature, partial),
    probed: [],
  });
  const guessesAt = (signature: StaleSignature): Attempt[] =>
    takesWildcards(signature)
      ? guesses(signature).map((guess) => ({ ...instead(signature, guess), guessed: signature }))
      : [];
  // GHC infers no polymorphic argument. It would find a narrower type if the body happens to allow one.
  const higherRank = failing.filter(takesWildcards).flatMap((signature) => {
    const partial = polymorphicArgumentsOnly(signature);
    return partial ? { signature, probe: { ...instead(signature, partial), probed: [signature] } } : [];
  });
  const probes = [
    ...higherRank.flatMap(({ signature, probe }) => [probe, ...guessesAt(signature)]),
    ...failing.map((signature) => probeOf(unit, [signature])),
    ...(failing.length > 1 ? [probeOf(unit, failing)] : []),
    ...(all.length > failing.length ? [probeOf(unit, all)] : []),
  ];
  const withHelpers = (attempt: Attempt): Attempt[] =>
    helpers.length > 0 ? [{ ...attempt, helpers, asksConstraints: false }] : [];
  const outer = outerSignatures(unit).filter(takesWildcards);
  const lacksInstance = lacksOnlyInstances(errors);
  const constraints = constraintAttempts(unit, errors);
  const aliases = unit.signatures.filter(({ kind }) => kind === 'alias');
  return [
    ...(lacksInstance ? [...aliases.map((alias) => probeOf(unit, [alias])), ...constraints] : []),
    ...(mayBeRight(unit, errors) && !lacksInstance ? withHelpers(open) : []),
    ...probes,
    ...(lacksInstance ? [] : constraints),
    ...failing.filter((one) => !higherRank.some(({ signature }) => signature === one)).flatMap(guessesAt),
    ...(outer.length > 0 ? withHelpers(probeOf(unit)) : []),
    ...outer.map((guessed) => ({ ...probeOf(unit, [guessed], true), guessed })),
  ];
}

/** Whether a constraint could be all that is missing. */
export function lacksOnlyInstances(errors: MappedDiagnostic[]): boolean {
  return errors.every(({ content }) => content.kind === 'no-instance' || content.kind === 'ambiguous-type');
}

/** Whether an attempt keeps nothing of a unit's signatures, so that none of its errors can be due to them. */
export function isAllBlank({ partials, guessed }: Attempt, { signatures }: Unit): boolean {
  const isBlank = (signature: StaleSignature): boolean =>
    signature.kind === 'alias' ||
    isWildcard(bodyOf(partials.get(signature)?.type ?? signature.written.result));
  return partials.size > 0 && !guessed && signatures.every(isBlank);
}

/** The signatures that the errors may be due to, the innermost first. An inner one without an error fits its body. */
function failingSignatures({ signatures }: Unit, errors: MappedDiagnostic[]): StaleSignature[] {
  const hasError = ({ clauses, range }: StaleSignature): boolean =>
    errors.some(({ offset }) => [...clauses, range].some((one) => contains(one, offset)));
  return signatures
    .filter((one) => one.kind === 'top-level' || one.kind === 'pattern' || (one.local && hasError(one)))
    .toReversed();
}

/** Whether a unit's errors leave its own signature possibly right. */
function mayBeRight(unit: Unit, errors: MappedDiagnostic[]): boolean {
  const fitsItsClause = (signature: StaleSignature): boolean =>
    signature.old === signature.written && parametersOf(signature).length <= signature.old.arguments.length;
  return outerSignatures(unit).every(fitsItsClause) && !errors.some(isFatal);
}

/**
 * A failed guess with its wildcards filled in. A wildcard rules out polymorphic recursion, and GHC will not solve it
 * inside a match on a GADT, although the error then says which type it would have to be.
 */
export function completedGuess(
  { partials, guessed }: Attempt,
  errors: MappedDiagnostic[],
  trial: Trial,
): Attempt | undefined {
  const partial = guessed && partials.get(guessed);
  if (!guessed || !partial || partial.hidesBody) return undefined;
  const equal = errors.flatMap(({ content }) => ('types' in content && content.types ? [content.types] : []));
  const answers = (trial.answers.get(guessed) ?? []).map((answer) => {
    const { content } = answer;
    const isUnsolved = parseTypeIfPossible(content.type)?.kind === 'variable';
    const solution = equal
      .find((types) => isUnsolved && types.includes(content.type))
      ?.find((type) => type !== content.type);
    return { ...answer, content: { ...content, type: solution ?? content.type } };
  });
  const type = filledType(guessed.name, partial, answers);
  if (!type || partsOf(type).some(isWildcard)) return undefined;
  return {
    partials: new Map(partials).set(guessed, { type, sources: partial.sources, missing: [] }),
    probed: [],
  };
}

/** The same closed types, with the constraints that they failed for. Undefined if there are no new ones. */
export function withMissing(attempt: Attempt, errors: MappedDiagnostic[], trial: Trial): Attempt | undefined {
  for (const [signature, partial] of attempt.partials) {
    const { missing } = partial;
    if (!missing || signature.kind === 'pattern') continue;
    const known = [...missing.map((one) => printType(one)), ...trial.implausible];
    const further = missingConstraints(signature, errors).filter((one) => !known.includes(printType(one)));
    if (further.length === 0) continue;
    const partials = new Map(attempt.partials).set(signature, {
      ...partial,
      missing: [...missing, ...further],
    });
    return { ...attempt, partials };
  }
  return undefined;
}
