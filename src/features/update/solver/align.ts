import { unique } from '../../../collections';
import type { ArgumentOrigins } from '../../../edits/revise';
import { applicationOf } from '../../../types/application';
import { functionOf, type FunctionType, functionTypeOf } from '../../../types/function-type';
import { substitute, type Substitution, variable, WILDCARD } from '../../../types/match';
import { printType } from '../../../types/print';
import { partsOf, type Type } from '../../../types/type';
import { type ReusedType, TypeReuse } from './reuse';

/** A way to keep parts of an old type. Wildcards stand where it no longer fits. */
export interface Alignment extends Pick<FunctionType, 'arguments' | 'result'> {
  sources: ArgumentOrigins;
  /** What the kept parts make of the inferred type's variables. */
  values: Substitution;
  cost: number;
}

export interface Clues {
  /** The type without its synonyms. */
  normalise: (type: Type) => Type;
  /** Whether the name of a parameter suggests that it is one of the old arguments. */
  resembles: (parameter: number, oldArgument: number) => boolean;
}

/** The first four decide what changes. The others only choose among equals. */
const COST = { change: 1, partOfAChange: 0.7, move: 0.6, ignored: 0.1, namesake: -0.2, shift: 0.01 };
/** How many partial alignments are followed up, of a number that grows with the factorial of the arguments. */
const BEAM = 300;

interface CostedReuse extends ReusedType {
  cost: number;
}

/** The ways to make the old type an instance of the inferred one, those that change least first. */
export function align(old: FunctionType, inferred: Type, clues: Clues): Alignment[] {
  const body = clues.normalise(functionOf(functionTypeOf(inferred)));
  return shapesOf(body, old, clues)
    .flatMap(({ shape, given }) =>
      alignWith(old, shape, clues).map((one) => ({ ...one, values: withGiven(one.values, given) })),
    )
    .sort((left, right) => left.cost - right.cost);
}

/** Adds the values that some variables were given before the others were aligned. */
export function withGiven(values: Substitution, given: Substitution = new Map()): Substitution {
  return new Map([...values, ...[...given].map(([name, type]) => [name, substitute(type, values)] as const)]);
}

/** The inferred type at each arity that the signature might show: a synonym can hide arguments, and so can a variable. */
function shapesOf(
  body: Type,
  old: FunctionType,
  { normalise }: Clues,
): { shape: FunctionType; given?: Substitution }[] {
  const plain = functionTypeOf(body);
  const lacking = old.arguments.length - plain.arguments.length;
  const hidden = [old.result, ...applicationOf(old.result).args]
    .map((part) => functionTypeOf(normalise(part)).arguments.length)
    .filter((count) => count > 0 && count <= plain.arguments.length);
  const shorter = unique(hidden).map((count) => functionTypeOf(body, plain.arguments.length - count));
  const shapes = [plain, ...shorter].map((shape) => ({ shape }));
  if (lacking <= 0 || plain.result.kind !== 'variable') return shapes;
  const more = Array.from({ length: lacking + 1 }, (_, index) => variable(`more'${index}`));
  const given = new Map([
    [plain.result.name, functionOf({ arguments: more.slice(1), result: more[0] as Type })],
  ]);
  return [...shapes, { shape: functionTypeOf(substitute(body, given)), given }];
}

function alignWith(old: FunctionType, wanted: FunctionType, clues: Clues): Alignment[] {
  const mentions = partsOf(functionOf(wanted)).map((part) =>
    part.kind === 'variable' ? part.name : undefined,
  );
  let beam = fitsOf(wanted.result, old.result, new Map(), clues).map(({ type, values, cost }): Alignment => ({
    arguments: [],
    sources: [],
    result: type,
    values,
    cost,
  }));
  for (const [position, argument] of wanted.arguments.entries()) {
    // An argument that the body ignores fits any of the old ones, and is more likely new.
    const isIgnored =
      argument.kind === 'variable' && mentions.filter((name) => name === argument.name).length === 1;
    const extend = (
      from: Alignment,
      source: number | undefined,
      { type, values, cost }: CostedReuse,
    ): Alignment => ({
      ...from,
      arguments: [...from.arguments, type],
      sources: [...from.sources, source],
      values,
      cost: from.cost + cost,
    });
    const grown = beam.flatMap((from) => [
      extend(from, undefined, { type: WILDCARD, values: from.values, cost: COST.change }),
      ...old.arguments.flatMap((candidate, source) => {
        if (from.sources.includes(source)) return [];
        const penalty =
          (from.sources.some((earlier) => (earlier ?? -1) > source) ? COST.move : 0) +
          (isIgnored ? COST.ignored : 0) +
          (clues.resembles(position, source) ? COST.namesake : 0) +
          Math.abs(position - source) * COST.shift;
        return fitsOf(argument, candidate, from.values, clues).map((fit) =>
          extend(from, source, { ...fit, cost: fit.cost + penalty }),
        );
      }),
    ]);
    beam = cheapest(grown);
  }
  const dropped = ({ sources }: Alignment): number =>
    old.arguments.filter((_, index) => !sources.includes(index)).length;
  return beam.map((one) => ({ ...one, cost: one.cost + dropped(one) * COST.change }));
}

/** Of alignments that can go on in the same ways, only the cheapest is worth keeping. */
function cheapest(alignments: Alignment[]): Alignment[] {
  const kept = new Map<string, Alignment>();
  for (const one of alignments.toSorted((left, right) => left.cost - right.cost)) {
    const values = [...one.values].map(([name, value]) => `${name} ${printType(value)}`).sort();
    const key = JSON.stringify([one.sources.toSorted(), values]);
    if (!kept.has(key)) kept.set(key, one);
    if (kept.size === BEAM) break;
  }
  return [...kept.values()];
}

/** The candidates are the old type, a part of it, and `_`. */
function fitsOf(wanted: Type, old: Type, known: Substitution, { normalise }: Clues): CostedReuse[] {
  return [
    ...new TypeReuse(normalise)
      .alternatives(wanted, old, known)
      .map((one) => ({ ...one, cost: one.type === old ? 0 : COST.partOfAChange })),
    { type: WILDCARD, values: known, cost: COST.change },
  ];
}
