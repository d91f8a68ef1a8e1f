// The types that an update tries for one unit, in order, from the least change to the greatest.

import { argumentsOf, splitSignature } from '../../edits/signature-parts';
import { wordsIn } from '../../lexical';
import { contains } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { MappedDiagnostic } from '../../typecheck/scratch-module';
import { fromFunctionType, functionOf, hasFreeResult } from '../../types/function-type';
import { printUnqualified, substitute } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { constraintsOf } from '../../types/tidy';
import { partsOf, type Type } from '../../types/type';
import { align, type Alignment } from './align';
import { isWildcard } from './fill';
import {
  BLANK_BODY,
  type Body,
  guesses,
  missingConstraints,
  parametersOf,
  type PartialSignature,
  type PartialSignatures,
  partialsOf,
  polymorphicArgumentsOnly,
  withClosedContext,
  withOpenContext,
} from './partial-signatures';
import { implausibleAmong } from './plausible';
import type { StaleSignature } from './stale-signatures';
import type { Trial, Trials } from './trials';
import { outerSignatures, type Unit } from './units';

export interface Attempt {
  partials: PartialSignatures;
  /** Whether it only asks for the most general types, to which the old ones are then aligned. */
  isProbe?: boolean;
  /** The signature that it makes one change to, on the chance that this fits. */
  guessed?: StaleSignature;
  /** Whether it keeps types that are instances of the most general ones, which makes them right in themselves. */
  isRight?: boolean;
  /** For an aligned attempt, the most general type of each signature and what is kept of the old one. */
  alignments?: Map<StaleSignature, { general: Type; body: Body }>;
  /** The instances that it takes for granted, such as `Fractional Int`. */
  instances?: string[];
}

/** Each may take a load. After so many, the most general type is written. */
const MAX_ALIGNMENTS = 12;

function attemptOf(
  signatures: StaleSignature[],
  partialOf: (signature: StaleSignature) => PartialSignature,
): Attempt {
  return { partials: new Map(signatures.map((signature) => [signature, partialOf(signature)])) };
}

/** The types as they are, open to new constraints. This settles a whole chain of callers in one load. */
export function firstAttempt(unit: Unit): Attempt {
  const edited = unit.signatures.filter(({ kind, old, written }) => kind === 'local' && old !== written);
  return attemptOf([...outerSignatures(unit), ...edited], (signature) =>
    // GHC allows no wildcard in the context of an instance, so its errors have to say what is missing.
    signature.kind === 'instance' ? withClosedContext(signature) : withOpenContext(signature),
  );
}

/** Leaves the types of these signatures to GHC. */
export function probeOf(signatures: StaleSignature[], base?: Attempt): Attempt {
  const blanks = signatures
    .filter(({ kind }) => kind !== 'instance')
    .map((signature) => [signature, withOpenContext(signature, BLANK_BODY)] as const);
  return { partials: new Map([...(base?.partials ?? []), ...blanks]), isProbe: blanks.length > 0 };
}

/** What to try once the first attempt has failed with these errors. */
export function laterAttempts(unit: Unit, errors: MappedDiagnostic[]): Attempt[] {
  const first = firstAttempt(unit);
  const bindings = unit.signatures.filter(({ kind }) => kind !== 'instance');
  // A body without an error fits its signature, unless another error hides its own.
  const failing = bindings.filter(
    ({ kind, clauses }) =>
      kind !== 'local' || errors.some(({ offset }) => clauses.some((one) => contains(one, offset))),
  );
  const innermostFirst = failing.toReversed();
  const instead = (signature: StaleSignature, partial: PartialSignature, isProbe = false): Attempt => ({
    partials: new Map(first.partials).set(signature, partial),
    isProbe,
  });
  const guessesAt = (signature: StaleSignature): Attempt[] =>
    guesses(signature).map((guess) => ({ ...instead(signature, guess), guessed: signature }));
  // GHC infers no polymorphic argument. It would find a narrower type if the body happens to allow one.
  const higherRank = innermostFirst.flatMap((signature) => {
    const partial = polymorphicArgumentsOnly(signature);
    return partial ? { signature, probe: instead(signature, partial, true) } : [];
  });
  return [
    attemptOf([...first.partials.keys()], withClosedContext),
    ...innermostFirst
      .filter(({ kind }) => kind === 'local')
      .map((local) => instead(local, withOpenContext(local))),
    ...higherRank.flatMap(({ signature, probe }) => [probe, ...guessesAt(signature)]),
    ...innermostFirst.map((signature) => probeOf([signature], first)),
    ...(failing.length > 1 ? [probeOf(failing, first)] : []),
    ...(bindings.length > failing.length ? [probeOf(bindings, first)] : []),
    ...innermostFirst
      .filter((one) => !higherRank.some(({ signature }) => signature === one))
      .flatMap(guessesAt),
  ];
}

/**
 * A failed guess with its wildcards filled in. A wildcard rules out polymorphic recursion, and GHC will not solve it
 * inside a match on a GADT, although the error then says which type it would have to be.
 */
export function completedGuess(
  { partials, guessed }: Attempt,
  errors: MappedDiagnostic[],
  trial: Trial,
  trials: Trials,
): Attempt | undefined {
  const partial = guessed && partials.get(guessed);
  if (!guessed || !partial) return undefined;
  const equal = errors.flatMap(({ content }) => {
    if (content.kind === 'mismatch') return [content.types];
    return content.kind === 'no-instance'
      ? [content.constraint.replace(/^\((.*)\)$/, '$1').split(' ~ ')]
      : [];
  });
  const answers = (trial.answers.get(guessed) ?? []).map((answer) => {
    const { content } = answer;
    const isUnsolved = parseTypeIfPossible(content.type)?.kind === 'variable';
    const solution = equal
      .find((types) => isUnsolved && types.includes(content.type))
      ?.find((type) => type !== content.type);
    return { ...answer, content: { ...content, type: solution ?? content.type } };
  });
  const type = trials.typeIn({ ...trial, answers: new Map([[guessed, answers]]) }, guessed);
  if (!type || partsOf(type).some(isWildcard)) return undefined;
  return { partials: new Map(partials).set(guessed, { type, sources: partial.sources, missing: [] }) };
}

/** The same closed types, with the constraints that they failed for. Undefined if there are no new ones. */
export async function withMissing(
  { partials }: Attempt,
  errors: MappedDiagnostic[],
  { synonymTable }: Trials,
): Promise<Attempt | undefined> {
  for (const [signature, partial] of partials) {
    const { missing } = partial;
    if (!missing) continue;
    const known = missing.map((one) => printType(one));
    const called = missingConstraints(signature, errors).filter((one) => !known.includes(printType(one)));
    const implausible = await implausibleAmong(called, synonymTable.namespace);
    const further = called.filter((one) => !implausible.includes(one));
    if (further.length === 0) continue;
    return { partials: new Map(partials).set(signature, { ...partial, missing: [...missing, ...further] }) };
  }
  return undefined;
}

/** After a probe has succeeded: the ways to keep parts of the old types, and then the most general types themselves. */
export async function alignedAttempts(probe: Attempt, trial: Trial, trials: Trials): Promise<Attempt[]> {
  const { synonymTable, module } = trials;
  const normalise = (type: Type): Type => synonymTable.normalise(type);
  const probed = [...probe.partials].filter(([, { isBlank }]) => isBlank).map(([signature]) => signature);
  const choices: {
    signature: StaleSignature;
    general: Type;
    options: { alignment: Alignment; partial: PartialSignature }[];
  }[] = [];
  for (const signature of probed) {
    const general = trials.typeIn(trial, signature);
    if (!general) return [{ partials: probe.partials }];
    await synonymTable.learnAll([general, fromFunctionType(signature.old)]);
    // The variables of `a -> b -> c`, the type of an unwritten body, are not worth keeping.
    const isPlaceholder =
      hasFreeResult(functionOf(signature.old)) &&
      signature.old.arguments.every(({ kind }) => kind === 'variable');
    const options = align(signature.old, general, { normalise, resembles: namesakeTest(module, signature) })
      .slice(0, isPlaceholder ? 0 : MAX_ALIGNMENTS)
      .flatMap((alignment) => partialsOf(signature, alignment).map((partial) => ({ alignment, partial })));
    choices.push({ signature, general, options });
  }

  const count = Math.max(...choices.map(({ options }) => options.length));
  const attempts = Array.from({ length: count }, (_, index): Attempt => {
    const chosen = choices.flatMap(({ options, ...choice }) => {
      const option = options[index] ?? options[0];
      return option ? { ...choice, ...option } : [];
    });
    return {
      partials: new Map([
        ...probe.partials,
        ...chosen.map(({ signature, partial }) => [signature, partial] as const),
      ]),
      isRight: chosen.every(
        ({ signature, alignment }) =>
          printType(functionOf(alignment)) === printType(functionOf(signature.old)),
      ),
      alignments: new Map(
        chosen.map(({ signature, general, alignment }) => [signature, { general, body: alignment }]),
      ),
      instances: chosen.flatMap(({ general, alignment }) =>
        constraintsOf(general).map((one) => printUnqualified(normalise(substitute(one, alignment.values)))),
      ),
    };
  });
  return [...attempts, { partials: probe.partials }];
}

/** Tells whether a parameter's name occurs in the type or the comments of an old argument. */
function namesakeTest(
  module: SourceModule,
  signature: StaleSignature,
): (parameter: number, oldArgument: number) => boolean {
  const parameters = parametersOf(signature).map((text) => text.toLowerCase());
  const words = argumentsOf(splitSignature(module, signature.node)).map(({ piece }) =>
    wordsIn(module.program.slice(piece.start, piece.end).toLowerCase()),
  );
  return (parameter, oldArgument) => {
    const name = parameters[parameter] ?? '';
    return name.length > 1 && words[oldArgument]?.includes(name) === true;
  };
}
