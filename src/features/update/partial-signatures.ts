import { unique } from '../../collections';
import type { ArgumentOrigins } from '../../edits/revise';
import { argumentsOf, splitSignature } from '../../edits/signature-parts';
import { wordsIn } from '../../lexical';
import type { SourceModule } from '../../syntax/module';
import { type MappedDiagnostic, ofKind } from '../../typecheck/scratch-module';
import { applicationOf } from '../../types/application';
import { constraintsAbout, fromFunctionType, functionOf, type FunctionType } from '../../types/function-type';
import { WILDCARD } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { partsOf, transform, type Type, variablesOf } from '../../types/type';
import { isWildcard } from './fill';
import type { StaleSignature } from './stale-signatures';

/** A partial signature to try in place of a stale one. */
export interface PartialSignature {
  type: Type;
  sources: ArgumentOrigins;
  /** Whether it leaves to GHC all that GHC can infer. */
  isBlank: boolean;
}

type Body = Pick<FunctionType, 'arguments' | 'result'> & { sources: ArgumentOrigins };

/**
 * The old quantifier, and the old constraints that still apply, over a new body. GHC may add constraints, but a
 * constant is first tried without, since they would cost it its sharing.
 */
export function partialsOf({ old, firstClause }: StaleSignature, body: Body): PartialSignature[] {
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
  if (firstClause?.childForFieldName('pattern')) return [partial([])];
  const isConstant = firstClause?.type === 'bind' && constraints.length === 0;
  return isConstant ? [partial([]), partial([WILDCARD])] : [partial([WILDCARD])];
}

/** The old type, open to more constraints. */
export function unchanged(suspect: StaleSignature): PartialSignature {
  const { old } = suspect;
  return partialsOf(suspect, { ...old, sources: [...old.arguments.keys()] }).at(-1) as PartialSignature;
}

/** The old type with the constraints that GHC misses, and no wildcard: polymorphic recursion allows none. */
export function withMissingInstances(
  { old }: StaleSignature,
  errors: MappedDiagnostic[],
): PartialSignature[] {
  const variables = variablesOf(fromFunctionType(old));
  const missing = unique(ofKind('no-instance', errors).map(({ content }) => content.constraint))
    .flatMap((text) => parseTypeIfPossible(text) ?? [])
    .filter((one) => isPlausible(one) && variablesOf(one).every((name) => variables.includes(name)));
  const type = fromFunctionType({ ...old, constraints: [...old.constraints, ...missing] });
  return missing.length > 0 ? [{ type, sources: [...old.arguments.keys()], isBlank: false }] : [];
}

export function blanks(suspect: StaleSignature): PartialSignature[] {
  return partialsOf(suspect, { arguments: [], result: WILDCARD, sources: [] });
}

/** For a body that GHC cannot infer a type for: all but the polymorphic arguments left open, then each single change. */
export function guesses(suspect: StaleSignature): PartialSignature[] {
  const { arguments: args, result } = suspect.old;
  const same: ArgumentOrigins = [...args.keys()];
  const leading = args
    .slice(0, args.findLastIndex(isPolymorphic) + 1)
    .map((arg) => (isPolymorphic(arg) ? arg : WILDCARD));
  const open =
    leading.length > 0 ? partialsOf(suspect, { arguments: leading, result: WILDCARD, sources: same }) : [];
  const splice = (at: number, removed: number, inserted: ArgumentOrigins): Body => ({
    arguments: args.toSpliced(at, removed, ...inserted.map(() => WILDCARD)),
    sources: same.toSpliced(at, removed, ...inserted),
    result,
  });
  const changes = [
    { arguments: args, result: WILDCARD, sources: same },
    ...[...args.keys()].map((at) => splice(at, 1, [at])),
    ...[...args.keys(), args.length].map((at) => splice(at, 0, [undefined])),
    ...[...args.keys()].map((at) => splice(at, 1, [])),
  ].flatMap((body) => partialsOf(suspect, body).slice(-1));
  return [...open.map((partial) => ({ ...partial, isBlank: true })), ...changes];
}

export function isPolymorphic(type: Type): boolean {
  return partsOf(type).some(({ kind }) => kind === 'forall');
}

/** GHC would rather ask for `Num [a]` or `a ~ Bool` than call a type wrong. Nobody means those. */
export function isPlausible(constraint: Type): boolean {
  const { head, args } = applicationOf(constraint);
  if (head.kind === 'name' && head.base === '~') {
    return (
      args.every((side) => side.kind !== 'variable') || args.every((side) => variablesOf(side).length > 0)
    );
  }
  return args.length === 0 || args.some((arg) => applicationOf(arg).head.kind === 'variable');
}

/** Tells whether a parameter's name occurs in the type or the comments of an old argument. */
export function namesakeTest(
  module: SourceModule,
  { signature, firstClause }: StaleSignature,
): (parameter: number, oldArgument: number) => boolean {
  const parameters = (firstClause?.childForFieldName('patterns')?.namedChildren ?? []).map(({ text }) =>
    text.toLowerCase(),
  );
  const words = argumentsOf(splitSignature(module, signature)).map(({ piece }) =>
    wordsIn(module.program.slice(piece.start, piece.end).toLowerCase()),
  );
  return (parameter, oldArgument) => {
    const name = parameters[parameter] ?? '';
    return name.length > 1 && words[oldArgument]?.includes(name) === true;
  };
}
