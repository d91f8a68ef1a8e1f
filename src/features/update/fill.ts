import { unique } from '../../collections';
import type { Draft } from '../../typecheck/draft';
import { originsOf, type WildcardAnswer } from '../../typecheck/wildcard-answers';
import { fromFunctionType, functionOf, functionTypeOf } from '../../types/function-type';
import { isWildcard, matchPrinted, substitute, variable } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { bodyOf, constraintsOf, sortConstraints } from '../../types/tidy';
import {
  freeVariablesOf,
  mapChildren,
  needsSpelling,
  partsOf,
  renameVariables,
  type Type,
  variablesOf,
} from '../../types/type';

export interface Filled extends Required<Pick<Draft, 'inferred' | 'variables' | 'kept' | 'keepsShape'>> {
  /** The constraints that GHC has added. */
  added: Type[];
}

export interface FillOptions {
  /** Tells which of the variables of the `forall` go if they are no longer used. */
  mayUnbind?: (variable: string) => boolean;
  /** Constraints to add besides those that GHC answers. */
  missing?: readonly Type[];
  /** Whether one constraint makes another redundant, as `Ord a` does `Eq a`. */
  implies?: (constraint: Type, other: Type) => boolean;
}

/**
 * A partial signature with GHC's answers in it, which are given in the order of its wildcards. What the user wrote
 * is hidden behind variables, so that only the answers get worded.
 */
export function fill(
  name: string,
  partial: Type,
  answers: (WildcardAnswer | undefined)[],
  { mayUnbind = () => false, missing = [], implies = () => false }: FillOptions = {},
): Filled {
  const given = answers.filter((answer) => answer !== undefined);
  const printedNames = namesAsPrinted(name, partial, given);
  const kept = new Map<string, Type>();
  const values = new Map<string, Type>();
  let position = 0;
  const hide = (part: Type): Type => {
    if (isWildcard(part)) {
      const answer = answers[position++];
      if (!answer) return part;
      // An answer that cannot be read stays as text, so that the signature is skipped for that reason.
      const { type } = answer.content;
      values.set(`answer'${position}`, parseTypeIfPossible(type) ?? { kind: 'literal', text: `(${type})` });
      return variable(`answer'${position}`);
    }
    if (part.kind === 'variable') return renameVariables(part, printedNames);
    if (partsOf(part).some(isWildcard) || needsSpelling(part)) return mapChildren(part, hide);
    kept.set(`kept'${kept.size}`, part);
    return variable(`kept'${kept.size - 1}`);
  };
  const complete = (part: Type): Type => substitute(hide(part), values);

  const old = functionTypeOf(partial);
  const binders = old.binders?.map((binder) => ({
    ...binder,
    name: printedNames.get(binder.name) ?? binder.name,
    annotation: binder.annotation && complete(binder.annotation),
  }));
  const contexts = old.constraints.map((constraint) => ({
    isOwn: !isWildcard(constraint),
    type: complete(constraint),
  }));
  const body = functionOf({ arguments: old.arguments.map(complete), result: complete(old.result) });
  const answered = [...contexts.flatMap(({ isOwn, type }) => (isOwn ? [] : itemsOf(type))), ...missing];
  const extra = answered.filter(
    (one) => !isCallStack(one) && !answered.some((other) => other !== one && implies(other, one)),
  );
  const added = constraintsOf(sortConstraints({ kind: 'context', constraints: extra, body }));
  // A new constraint takes the place of its superclass.
  const own = contexts.flatMap(({ isOwn, type }) => {
    const written = renameVariables(substitute(type, kept), printedNames);
    return isOwn ? (added.find((one) => implies(one, written)) ?? type) : [];
  });
  const constraints = unique([...own, ...added]);
  const bare = fromFunctionType({ constraints, arguments: [], result: body });

  // Under the user's own `forall`, any variable that a wildcard brought must be bound too.
  const origins = originsOf(given);
  const brought = freeVariablesOf(bare).filter(
    (one) =>
      !kept.has(one) &&
      ![...printedNames.values()].includes(one) &&
      (origins.get(one)?.kind ?? 'inferred') === 'inferred',
  );
  const used = [
    ...variablesOf(bare),
    ...[...kept.values()].flatMap(variablesOf).map((one) => printedNames.get(one)),
  ];
  const stays = (_: unknown, index: number): boolean =>
    used.includes(binders?.[index]?.name) || !mayUnbind(old.binders?.[index]?.name ?? '');
  const all = binders && [
    ...binders.filter(stays),
    ...brought.map((one) => ({ name: one, inferred: false })),
  ];

  const fixed = new Map([
    ...[...printedNames].map(([own, printed]) => [printed, own] as const),
    ...[...kept.keys()].map((one) => [one, one] as const),
  ]);
  const inferred = printType(fromFunctionType({ binders: all, constraints, arguments: [], result: body }));
  return { inferred, variables: { fixed, reserved: [] }, kept, keepsShape: true, added };
}

/** A partial signature's type with GHC's answers in it, under the user's names for its variables. */
export function filledType(
  name: string,
  partial: { type: Type; missing?: readonly Type[] },
  answers: WildcardAnswer[],
): Type | undefined {
  const { inferred, kept, variables } = fill(name, partial.type, answers, partial);
  const type = parseTypeIfPossible(inferred);
  if (!type) return undefined;
  // Any other variable that has one of those names is kept apart from it.
  const taken = [...variables.fixed.values()];
  const names = variablesOf(type).map(
    (one) => [one, variables.fixed.get(one) ?? (taken.includes(one) ? `${one}''` : one)] as const,
  );
  return substitute(renameVariables(type, new Map(names)), kept);
}

/** GHC offers this to whatever calls `error`, but no code needs it. */
function isCallStack(constraint: Type): boolean {
  return constraint.kind === 'implicit'
    ? constraint.name === '?callStack'
    : constraint.kind === 'name' && constraint.base === 'HasCallStack';
}

export function itemsOf(context: Type): Type[] {
  return context.kind === 'brackets' && context.opening === '(' ? context.items : [context];
}

/** GHC may print the user's `a` as `a1`. It then stands at the same place in the type that GHC cites. */
function namesAsPrinted(name: string, partial: Type, answers: WildcardAnswer[]): Map<string, string> {
  const cited = parseTypeIfPossible(
    answers.map(({ content }) => content.bindings.get(name)).find(Boolean) ?? '',
  );
  const printed = cited && matchPrinted(bodyOf(partial), bodyOf(cited));
  const own = variablesOf(partial).filter((one) => !one.startsWith('_'));
  return new Map(
    own.map((one) => {
      const there = printed?.get(one);
      return [one, there?.kind === 'variable' ? there.name : one];
    }),
  );
}
