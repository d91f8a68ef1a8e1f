import { closure, indexBy, unique } from '../collections';
import type { ReportedType } from '../ghc/messages/content';
import { type Declaration, hidesNames, signatureNode } from '../syntax/declarations';
import type { SourceModule } from '../syntax/module';
import { hasFreeResult } from '../types/function-type';
import { parseTypeIfPossible } from '../types/parse';
import type { Recovery } from './recover';
import { isError, type MappedDiagnostic, ofKind, restrictedDeclarations } from './scratch-module';
import {
  originalError,
  skipCauseOf,
  type StubbedDeclaration,
  type Unreliability,
} from './stubbed-declarations';
import { WildcardAnswers } from './wildcard-answers';

/** A top-level binding that GHC found without a signature. */
export interface Unsigned extends ReportedType {
  offset: number;
  /** Its first clause, among those that the preprocessor keeps. */
  clause: Declaration;
  /** Set if an error makes the type only a guess. */
  unreliable?: Unreliability;
}

export interface Inference {
  unsigned: Unsigned[];
  /** Why nothing inferred inside a declaration can be trusted, if that is so. */
  whyUnreliable(declaration: Declaration): Unreliability | undefined;
}

/** Reads every top-level type out of one load. */
export function infer(module: SourceModule, recovery: Recovery): Inference {
  const { diagnostics, overrides, stubbed } = recovery;
  const answers = new WildcardAnswers(diagnostics);
  const overridden = overrides.flatMap(({ name, clause, edit }) => {
    const probed = answers.typeOf(name, edit);
    return probed ? { name, type: probed.type, isPattern: false, offset: clause.start, clause } : [];
  });
  const unsigned = [...readUnsigned(module, diagnostics), ...overridden].sort(
    (left, right) => left.offset - right.offset,
  );

  const errors = new Map(stubbed);
  for (const error of diagnostics.filter(isError)) {
    if (error.declaration && !errors.has(error.declaration)) errors.set(error.declaration, error);
  }
  const unreliableNames =
    errors.size > 0
      ? findUnreliable(module, unsigned, errors, undeterminedByUses(recovery, unsigned))
      : new Map<string, Unreliability>();
  return {
    unsigned: unsigned.map((binding) => ({ ...binding, unreliable: unreliableNames.get(binding.name) })),
    whyUnreliable(declaration) {
      // A function's clauses and signature are stubbed out together, so an error in any of them counts.
      const related = declaration.names.flatMap((name) => [
        ...module.signaturesOf(name),
        ...module.clausesOf(name),
      ]);
      const error = [declaration, ...related].map((place) => errors.get(place)).find(Boolean);
      if (error) return skipCauseOf(error);
      if (unreliableNames.size === 0) return undefined;
      for (const name of module.usesOf(declaration)) {
        const unreliable = unreliableNames.get(name);
        if (unreliable) return dependingOn(name, unreliable);
      }
      return undefined;
    },
  };
}

function readUnsigned(module: SourceModule, diagnostics: MappedDiagnostic[]): Unsigned[] {
  return ofKind('missing-signature', diagnostics).flatMap((diagnostic) => {
    const { name, type, isPattern } = diagnostic.content;
    const { offset, declaration: clause, edit } = diagnostic;
    if (!clause || (edit && !clause.names.includes(name))) return [];
    // GHC also reports bindings that a splice or macro generates. Their names are not in the source at that
    // position.
    const isWritten = clause.names.includes(name) || hidesNames(clause);
    if (isWritten) return { name, type, isPattern, offset, clause };
    // A preprocessor may have moved the binding to another line.
    const [moved] = module.clausesOf(name);
    const isMoved = moved && !module.isConditional(moved.start) && !module.hasSignature(name);
    return isMoved ? { name, type, isPattern, offset: moved.start, clause: moved } : [];
  });
}

/**
 * The bindings whose type should come from their uses, but which no working use determines: GHC defaulted the
 * type, or the binding needed a monomorphism override.
 */
function undeterminedByUses({ diagnostics, overrides }: Recovery, unsigned: Unsigned[]): Set<Unsigned> {
  const restricted = restrictedDeclarations(diagnostics);
  // GHC reports defaulting at just one of the places that share the type, so match on the type instead.
  const defaults = unique(ofKind('defaulting', diagnostics).map(({ content }) => content.type));
  const isDefaulted = ({ clause, type }: Unsigned): boolean =>
    restricted.has(clause) && defaults.some((one) => type.includes(one));
  return new Set(
    unsigned.filter((one) => isDefaulted(one) || overrides.some(({ name }) => name === one.name)),
  );
}

/**
 * Finds the bindings whose inferred types are guesses. A stub's type is a guess, and so is that of any
 * unsigned binding that uses a guessed one.
 */
function findUnreliable(
  module: SourceModule,
  unsigned: Unsigned[],
  errors: Map<Declaration, StubbedDeclaration>,
  undetermined: Set<Unsigned>,
): Map<string, Unreliability> {
  const unreliableNames = new Map<string, Unreliability>();
  const clausesOf = ({ name, clause }: Unsigned): Declaration[] => [clause, ...module.clausesOf(name)];
  const brokenUsers = indexBy(undetermined.size > 0 ? errors : [], ([declaration]) =>
    namesReachedBy(module, declaration),
  );

  for (const binding of unsigned) {
    const places = [...module.signaturesOf(binding.name), ...clausesOf(binding)];
    const error = places.map((place) => errors.get(place)).find(Boolean);
    const [, userError] = brokenUsers.get(binding.name)?.[0] ?? [];
    const contradicted = contradictedPlaceholder(module, binding, errors);
    if (error) unreliableNames.set(binding.name, skipCauseOf(error));
    else if (contradicted) unreliableNames.set(binding.name, contradicted);
    else if (userError && undetermined.has(binding)) {
      const original = originalError(userError);
      const message = `its type comes from its uses, and one has an error:\n${original.message}`;
      unreliableNames.set(binding.name, { reason: 'leans-on-error', message, error: original });
    }
  }
  const users = indexBy(unsigned, (binding) => clausesOf(binding).flatMap((clause) => module.usesOf(clause)));
  for (const [name, unreliable] of unreliableNames) {
    for (const user of users.get(name) ?? []) {
      if (!unreliableNames.has(user.name)) unreliableNames.set(user.name, dependingOn(name, unreliable));
    }
  }
  return unreliableNames;
}

/**
 * A signature is normally trusted even if its body has an error. But `shorten :: a -> b -> c` promises nothing, and
 * would only give `brief = shorten 5 "hi"` the type `a`.
 */
function contradictedPlaceholder(
  module: SourceModule,
  { type, clause }: Unsigned,
  errors: Map<Declaration, StubbedDeclaration>,
): Unreliability | undefined {
  const isFree = (text: string | undefined): boolean => {
    const parsed = parseTypeIfPossible(text ?? '');
    return parsed !== undefined && hasFreeResult(parsed);
  };
  for (const name of isFree(type) ? module.usesOf(clause) : []) {
    const error = module
      .clausesOf(name)
      .map((one) => errors.get(one))
      .find(Boolean);
    const isPlaceholder = module
      .signaturesOf(name)
      .some((one) => isFree(signatureNode(one)?.childForFieldName('type')?.text));
    if (error && isPlaceholder) return dependingOn(name, skipCauseOf(error));
  }
  return undefined;
}

/**
 * The names whose types a declaration can influence: those that it uses, directly or through unsigned
 * bindings.
 */
function namesReachedBy(module: SourceModule, declaration: Declaration): string[] {
  if (declaration.kind === 'header' || declaration.kind === 'import') return [];
  const usesOf = (name: string): string[] =>
    module.clausesOf(name).flatMap((clause) => module.usesOf(clause));
  const direct = [...module.usesOf(declaration), ...declaration.names.flatMap(usesOf)];
  return [...closure(direct, (name) => (module.hasSignature(name) ? [] : usesOf(name)))];
}

function dependingOn(name: string, unreliable: Unreliability): Unreliability {
  if (unreliable.reason === 'leans-on-error') return unreliable;
  return {
    reason: 'leans-on-error',
    message: `it uses \`${name}\`, which has an error:\n${unreliable.error.message}`,
    error: unreliable.error,
  };
}
