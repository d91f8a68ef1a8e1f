// A signature that fails is often doing its job: the body is wrong. These are the changes that would hide such a slip.

import { unique } from '../../collections';
import { functionOf, functionTypeOf, hasFreeResult } from '../../types/function-type';
import { match, WILDCARD } from '../../types/match';
import { printType } from '../../types/print';
import { bodyOf, constraintsOf } from '../../types/tidy';
import { partsOf, transform, type Type } from '../../types/type';
import type { Change } from './changes';
import { parametersOf } from './partial-signatures';
import { implausibleAmong } from './plausible';
import type { Trials } from './trials';
import type { Unit } from './units';

/**
 * What makes a change look like the cover for a bug, as in "it would merge two type variables". Undefined if nothing
 * does.
 */
export async function slipIn(change: Change, all: Change[], trials: Trials): Promise<string | undefined> {
  const errors = trials.broken.get(change.unit);
  if (!errors || change.signature.old !== change.signature.written) return undefined;
  const normalise = (type: Type): Type => trials.synonymTable.normalise(type);
  const [old, now] = [normalise(functionOf(change.signature.written)), normalise(bodyOf(change.type))];
  if (mergesVariables(old, now)) return 'make two type variables one';
  if (swapsVariables(old, now)) return 'put one type variable in the place of another';
  if (addsUnusedArgument(change) && !isArgumentPassed(change, all, trials)) {
    return 'add an argument that is never used';
  }
  const isGeneralised = match(now, old) && !match(old, now);
  const lacksInstance = errors.every(({ content }) => content.kind === 'no-instance');
  const isPassedOn = (isGeneralised && lacksInstance) || (await addsImplausible(change, trials));
  return isPassedOn ? 'only pass a missing instance on to its callers' : undefined;
}

/** As `Show (Tree a)` is, where the type has no `deriving Show`. */
async function addsImplausible({ signature, type }: Change, { synonymTable }: Trials): Promise<boolean> {
  const count = async (constraints: Type[]): Promise<number> =>
    (await implausibleAmong(constraints, synonymTable.namespace)).length;
  return (await count(constraintsOf(type))) > (await count(signature.written.constraints));
}

function mergesVariables(old: Type, now: Type): boolean {
  // `a -> b -> c` is the type of an unwritten body, and promises nothing.
  if (hasFreeResult(old)) return false;
  const variables = [...(match(old, now)?.values() ?? [])].flatMap((value) =>
    value.kind === 'variable' ? value.name : [],
  );
  return unique(variables).length < variables.length;
}

function swapsVariables(old: Type, now: Type): boolean {
  const shapeOf = (type: Type): string =>
    printType(transform(type, (part) => (part.kind === 'variable' ? WILDCARD : part)));
  return !hasFreeResult(old) && shapeOf(old) === shapeOf(now) && !match(now, old);
}

function addsUnusedArgument({ signature, partial, type }: Change): boolean {
  const { arguments: args } = functionTypeOf(type);
  const isUnused = (arg: Type): boolean =>
    arg.kind === 'variable' &&
    partsOf(type).filter((part) => part.kind === 'variable' && part.name === arg.name).length === 1;
  const isNew = (index: number): boolean =>
    partial.sources[index] === undefined && (index < partial.sources.length || !!partial.isBlank);
  return (
    args.length > signature.written.arguments.length &&
    args.some((arg, index) => isNew(index) && isUnused(arg))
  );
}

/**
 * An unused argument is meant if a caller passes it already, or if it is being threaded through other functions too.
 */
function isArgumentPassed(change: Change, all: Change[], { units, broken }: Trials): boolean {
  const gainsUsedArgument = (other: Change): boolean =>
    functionTypeOf(other.type).arguments.length > other.signature.written.arguments.length &&
    !addsUnusedArgument(other);
  const callers = [...units.callersOf([change.unit])].filter((caller) => caller !== change.unit);
  const isWaiting = (caller: Unit): boolean => broken.has(caller);
  const isIgnoredOnPurpose = parametersOf(change.signature).some((pattern) => pattern.startsWith('_'));
  return (
    callers.some(isWaiting) ||
    (isIgnoredOnPurpose && all.some((other) => broken.has(other.unit) && gainsUsedArgument(other)))
  );
}
