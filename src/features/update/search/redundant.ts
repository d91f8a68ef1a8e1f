// Where a project turns on -Wredundant-constraints, a constraint that GHC reports is stale too:
//
//     -count :: Show a => [a] -> Int
//     +count :: [a] -> Int
//      count = length

import { wordsIn } from '../../../lexical';
import { contains } from '../../../syntax/edits';
import { rangeOf } from '../../../syntax/parse';
import { ofKind } from '../../../typecheck/scratch-module';
import { applicationOf } from '../../../types/application';
import { fromFunctionType, functionTypeOf } from '../../../types/function-type';
import { isWildcard, printUnqualified, WILDCARD } from '../../../types/match';
import { parseTypeIfPossible } from '../../../types/parse';
import { type Type, variablesOf } from '../../../types/type';
import { fill, itemsOf } from '../fill';
import { type PartialSignature, type PartialSignatures, withClosedContext } from '../partial-signatures';
import { type StaleSignature, takesWildcards } from '../stale-signatures';
import type { Trial } from '../trial/trial';
import type { Trials } from '../trial/trials';
import { outerSignatures, type Unit } from '../units';

/**
 * The signatures without their redundant constraints, and those of callers that had a constraint only for the sake
 * of these.
 */
export async function withoutRedundant(
  trials: Trials,
  last: Trial,
  isWanted: (unit: Unit) => boolean,
): Promise<PartialSignatures | undefined> {
  const { units, originals } = trials;
  const partials = new Map(last.partials);
  const without = (
    signature: StaleSignature,
    isDropped: (constraint: Type) => boolean,
    extra: Type[],
  ): PartialSignature | undefined => {
    const current = last.partials.get(signature) ?? withClosedContext(signature);
    const parts = functionTypeOf(current.type, 0);
    const constraints = parts.constraints.filter((one) => !isDropped(one));
    if (constraints.length === parts.constraints.length) return undefined;
    const open = constraints.some(isWildcard) ? [] : extra;
    return { ...current, type: fromFunctionType({ ...parts, constraints: [...constraints, ...open] }) };
  };

  const classes = new Set<string>();
  const reported: Unit[] = [];
  const warnings = [...last.copies].flatMap(([module, { recovery }]) =>
    ofKind('redundant-constraints', recovery.diagnostics).map((warning) => ({ ...warning, module })),
  );
  for (const { module, content, declaration, offset } of warnings) {
    const redundant = itemsOf(parseTypeIfPossible(content.constraints) ?? WILDCARD);
    const isRedundant = (one: Type): boolean =>
      redundant.some((other) => printUnqualified(other) === printUnqualified(one));
    for (const unit of units.at(module, declaration).filter(isWanted)) {
      const local = unit.signatures.findLast(
        ({ kind, node }) => kind === 'local' && contains(rangeOf(node), offset),
      );
      for (const signature of local ? [local] : outerSignatures(unit)) {
        const partial = without(signature, isRedundant, []);
        if (!partial) continue;
        partials.set(signature, partial);
        reported.push(unit);
        for (const one of redundant) classes.add(classNameOf(one));
      }
    }
  }
  if (reported.length === 0) return undefined;

  // With a wildcard in place of such a constraint, GHC says for all callers at once whether they still need it.
  const callers = new Map<StaleSignature, PartialSignature>();
  const before = new Map(partials);
  for (const signature of [...units.callersOf(reported, originals.has)]
    .filter((unit) => (!originals.broken.has(unit) || last.active.has(unit)) && !last.givenUp.has(unit))
    .flatMap(outerSignatures)) {
    const partial =
      !takesWildcards(signature) || before.get(signature) !== last.partials.get(signature)
        ? undefined
        : without(signature, (one) => classes.has(classNameOf(one)), [WILDCARD]);
    if (partial) callers.set(signature, partial);
  }
  const asked = await trials.run({ ...last, partials: new Map([...partials, ...callers]) });
  for (const [signature, partial] of callers) {
    const needed = fill(signature.name, partial.type, asked.answers.get(signature) ?? []).added.map(
      printUnqualified,
    );
    const isUnneeded = (one: Type): boolean =>
      classes.has(classNameOf(one)) &&
      !needed.some((text) => variablesOf(one).some((name) => wordsIn(text).includes(name)));
    const closed = asked.types.has(signature) ? without(signature, isUnneeded, []) : undefined;
    if (closed) partials.set(signature, closed);
  }
  const trial = callers.size > 0 ? await trials.run({ ...last, partials }) : asked;
  return trial.errors.size === 0 && !trial.isFatal ? partials : undefined;
}

function classNameOf(constraint: Type): string {
  return printUnqualified(applicationOf(constraint).head);
}
