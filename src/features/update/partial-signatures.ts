import { unique } from '../../collections';
import type { ArgumentOrigins } from '../../edits/revise';
import { type MappedDiagnostic, ofKind } from '../../typecheck/scratch-module';
import { applyType } from '../../types/application';
import {
  constraintsAbout,
  fromFunctionType,
  functionOf,
  type FunctionType,
  functionTypeOf,
} from '../../types/function-type';
import { isWildcard, WILDCARD } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { partsOf, transform, type Type, variablesOf } from '../../types/type';
import { itemsOf } from './fill';
import { parametersOf, type StaleSignature, takesWildcards } from './stale-signatures';

/** A type to try in place of a stale one. GHC fills its wildcards. */
export interface PartialSignature {
  type: Type;
  sources: ArgumentOrigins;
  /** Whether it leaves the arguments to GHC, so that `sources` says nothing. */
  isBlank?: boolean;
  /** Whether the body is stubbed out, so that only the uses say what the type is. */
  hidesBody?: boolean;
  /** Further constraints, as GHC printed them in errors, for where a wildcard cannot stand for them. */
  missing?: readonly Type[];
}

export type PartialSignatures = ReadonlyMap<StaleSignature, PartialSignature>;

export type Body = Pick<FunctionType, 'arguments' | 'result'> & { sources: ArgumentOrigins };

export type OldSignature = Pick<StaleSignature, 'old' | 'kind' | 'firstClause'>;

export function bodyOfOld({ old }: OldSignature): Body {
  return { arguments: old.arguments, result: old.result, sources: [...old.arguments.keys()] };
}

/**
 * The old quantifier, and the old constraints that still apply, over a new body. GHC may add constraints, but a
 * constant is first tried without, since they would cost it its sharing.
 */
export function partialsOf(signature: OldSignature, body: Body): PartialSignature[] {
  const { old, firstClause } = signature;
  const own = old.constraints.filter((constraint) => !isWildcard(constraint));
  const [before, after] = [old, body].map((parts) => constraintsAbout(functionOf(parts), own));
  const constraints = own.filter((one) => after?.includes(one) === true || !before?.includes(one));
  const partial = (extra: Type[]): PartialSignature => ({
    type: transform(
      fromFunctionType({ ...body, binders: old.binders, constraints: [...constraints, ...extra] }),
      (part) => (isWildcard(part) ? WILDCARD : part),
    ),
    sources: body.sources,
    isBlank: body.arguments.length === 0 && isWildcard(body.result),
  });
  // GHC allows no wildcard in the context of a pattern binding either.
  if (!takesWildcards(signature) || firstClause?.childForFieldName('pattern')) return [partial([])];
  const isConstant = firstClause?.type === 'bind' && constraints.length === 0;
  return isConstant ? [partial([]), partial([WILDCARD])] : [partial([WILDCARD])];
}

/** A body, open to more constraints wherever GHC allows that. */
export function withOpenContext(signature: OldSignature, body = bodyOfOld(signature)): PartialSignature {
  return partialsOf(signature, body).at(-1) as PartialSignature;
}

/** The old type with no wildcard in its context, as polymorphic recursion needs. */
export function withClosedContext(signature: StaleSignature): PartialSignature {
  return { type: fromFunctionType(signature.old), sources: bodyOfOld(signature).sources, missing: [] };
}

export function closeContext(partial: PartialSignature): PartialSignature {
  const parts = functionTypeOf(partial.type, 0);
  const constraints = parts.constraints.filter((one) => !isWildcard(one));
  return { ...partial, type: fromFunctionType({ ...parts, constraints }) };
}

export const BLANK_BODY: Body = { arguments: [], result: WILDCARD, sources: [] };

/** For a body that GHC cannot infer a type for, such as a match on a GADT: each single change to the old type. */
export function guesses(signature: StaleSignature): PartialSignature[] {
  const { arguments: args, result, sources } = bodyOfOld(signature);
  const splice = (at: number, removed: number, inserted: ArgumentOrigins): Body => ({
    arguments: args.toSpliced(at, removed, ...inserted.map(() => WILDCARD)),
    sources: sources.toSpliced(at, removed, ...inserted),
    result,
  });
  const insertions = [...args.keys(), args.length].map((at) => splice(at, 0, [undefined]));
  const others = [
    { arguments: args, result: WILDCARD, sources },
    { arguments: args, result: applyType(WILDCARD, [result]), sources },
    ...[...args.keys()].map((at) => splice(at, 1, [at])),
    ...[...args.keys()].map((at) => splice(at, 1, [])),
  ];
  const hasGained = parametersOf(signature).length > args.length;
  return (hasGained ? [...insertions, ...others] : [...others, ...insertions]).map((body) =>
    withOpenContext(signature, body),
  );
}

/** Everything left to GHC but the polymorphic arguments, which it cannot infer. Undefined if there are none. */
export function polymorphicArgumentsOnly(signature: StaleSignature): PartialSignature | undefined {
  const { arguments: args, sources } = bodyOfOld(signature);
  const leading = args
    .slice(0, args.findLastIndex(isPolymorphic) + 1)
    .map((arg) => (isPolymorphic(arg) ? arg : WILDCARD));
  const body = { arguments: leading, result: WILDCARD, sources };
  return leading.length > 0 ? { ...withOpenContext(signature, body), isBlank: true } : undefined;
}

export function isPolymorphic(type: Type): boolean {
  return partsOf(type).some(({ kind }) => kind === 'forall');
}

/** The constraints that some errors call for, as far as they can be written with a signature's variables. */
export function missingConstraints({ old }: StaleSignature, errors: MappedDiagnostic[]): Type[] {
  const variables = variablesOf(fromFunctionType(old));
  return unique(ofKind('no-instance', errors).map(({ content }) => content.constraint))
    .flatMap((text) => itemsOf(parseTypeIfPossible(text) ?? WILDCARD))
    .filter((one) => !isWildcard(one) && variablesOf(one).every((name) => variables.includes(name)));
}
