// A signature that fails is often doing its job: the body is wrong. The new type then differs from the old one in a way
// that an edit which was meant seldom causes. This gives each difference a cost, and the dearest tells.

import type { ArgumentOrigins } from '../../../edits/revise';
import { applicationOf } from '../../../types/application';
import {
  fromFunctionType,
  functionOf,
  type FunctionType,
  functionTypeOf,
  hasFreeResult,
} from '../../../types/function-type';
import { printType } from '../../../types/print';
import { splitArguments } from '../../../types/subterms';
import { bodyOf } from '../../../types/tidy';
import { partsOf, type Type } from '../../../types/type';

/** Each difference completes the sentence "the new type would …". */
const COSTS = {
  'replace a part': 1,
  'add an argument': 1,
  'add an argument that no clause names': 2,
  'add an argument that is never used': 2,
  'turn a value into a function': 3,
  'put a value in the place of its own container': 3,
  'make two type variables one': 3,
  'put one type variable in the place of another': 3,
};

export type Difference = keyof typeof COSTS;

/** An old and a new type, both normalised. */
export interface TypeChange {
  old: FunctionType;
  now: Type;
  /** Missing if it is not known which arguments are the old ones. */
  sources?: ArgumentOrigins;
  /** How many parameters the first clause has. */
  parameters: number;
}

/** The dearest difference between two types. A cost of 1 is that of an ordinary edit. */
export function costOf(change: TypeChange): { cost: number; difference: Difference } {
  const [difference = 'replace a part'] = differencesIn(change).sort(
    (left, right) => COSTS[right] - COSTS[left],
  );
  return { cost: COSTS[difference], difference };
}

function differencesIn({ old, now, sources, parameters }: TypeChange): Difference[] {
  const whole = functionOf(old);
  const [before, after] = [functionTypeOf(bodyOf(whole)), functionTypeOf(bodyOf(now))];
  const known = sources && sources.length <= after.arguments.length ? sources : undefined;
  const [from, to] = known ? [old, functionTypeOf(bodyOf(now), known.length)] : [before, after];
  const isSameArity = from.arguments.length === to.arguments.length;
  const origins = known ?? to.arguments.map((_, index) => (isSameArity ? index : undefined));
  const pairs = to.arguments.flatMap((argument, index) => {
    const source = from.arguments[origins[index] ?? -1];
    return source ? replacements(source, argument, []) : [];
  });
  // `a -> b -> c` is the type of an unwritten body, and promises nothing.
  const isPlaceholder = hasFreeResult(fromFunctionType(old));
  const all = isPlaceholder ? [] : [...pairs, ...replacements(bodyOf(from.result), bodyOf(to.result), [])];

  const isUnused = (argument: Type): boolean =>
    argument.kind === 'variable' &&
    partsOf(now).filter((part) => printType(part) === argument.name).length === 1;
  const added =
    after.arguments.length > before.arguments.length && !isPlaceholder ? [...to.arguments.entries()] : [];
  // A clause with more parameters than the old type has arguments asks for a function in so many words.
  const isAskedFor = (difference: Difference): boolean =>
    difference === 'turn a value into a function' && parameters > before.arguments.length;
  return [
    ...all.flatMap((one) => replacementOf(one, whole) ?? []).filter((one) => !isAskedFor(one)),
    ...confusedVariables(all),
    ...added
      .filter(([index]) => origins[index] === undefined)
      .map(([index, argument]): Difference => {
        if (isUnused(argument)) return 'add an argument that is never used';
        const isForgotten = parameters > 0 && parameters === before.arguments.length && index >= parameters;
        return isForgotten ? 'add an argument that no clause names' : 'add an argument';
      }),
  ];
}

interface Replacement {
  old: Type;
  now: Type;
  /** The parts of the old type that `old` is inside of. */
  around: Type[];
}

/** The smallest parts in which two types differ, and what each variable has become. */
function replacements(old: Type, now: Type, around: Type[]): Replacement[] {
  const [left, right] = [applicationOf(old), applicationOf(now)];
  const isSameShape =
    left.args.length > 0 &&
    left.args.length === right.args.length &&
    (printType(left.head) === printType(right.head) ||
      [left, right].every(({ head }) => head.kind === 'variable'));
  if (!isSameShape) return [{ old, now, around }];
  const [parts = [], others = []] = [old, now].map((type) =>
    splitArguments({ type, path: '' }, left.args.length),
  );
  return parts.flatMap(({ type }, index) =>
    replacements(type, others[index]?.type ?? type, [...around, old]),
  );
}

function replacementOf({ old, now, around }: Replacement, whole: Type): Difference | undefined {
  if (printType(old) === printType(now)) return undefined;
  if (now.kind === 'function' && old.kind !== 'function') return 'turn a value into a function';
  const { head, args } = applicationOf(now);
  const inner = args.at(-1);
  if (!inner) return 'replace a part';
  const isList = head.kind === 'brackets';
  const isAmong = (types: Type[]): boolean => types.some((one) => printType(one) === printType(now));
  const isAction = isUnit(old) ? around.length > 0 : applicationOf(old).args.slice(-1).some(isUnit);
  // `a` becomes `[a]`, or an action becomes a value that is never run, as in `[IO ()]`. A list of lists is usually meant.
  const isContainer =
    old.kind === 'variable' && inner.kind === 'variable'
      ? isList || isAmong(partsOf(whole))
      : printType(inner) === printType(old) && ((!isList && isAmong(around)) || isAction);
  return isContainer ? 'put a value in the place of its own container' : 'replace a part';
}

function isUnit(type: Type): boolean {
  return printType(type) === '()';
}

/** The old variables may get other names, but each must get just one, and a different one. */
function confusedVariables(all: Replacement[]): Difference[] {
  const renamed = all.flatMap(({ old, now }) =>
    old.kind === 'variable' && now.kind === 'variable' ? { from: old.name, to: now.name } : [],
  );
  const differ = (same: 'from' | 'to', other: 'from' | 'to'): boolean =>
    renamed.some((one) => renamed.some((two) => one[same] === two[same] && one[other] !== two[other]));
  if (!differ('to', 'from')) return [];
  return [
    differ('from', 'to') ? 'put one type variable in the place of another' : 'make two type variables one',
  ];
}
