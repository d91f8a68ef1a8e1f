import { applicationOf } from '../types/application';
import { parseTypeIfPossible } from '../types/parse';
import { printType } from '../types/print';
import { named, transform, type Type } from '../types/type';

const ELIDED = 'TypeError ...';

/** The comparison operators, keyed by the arguments of `OrdCond`: the results for less, equal and greater. */
const OPERATORS: Partial<Record<string, string>> = {
  'True False False': '<',
  'True True False': '<=',
  'False True True': '>=',
  'False False True': '>',
};

/**
 * From 9.4 GHC expands a constraint such as `1 <= n` and leaves out part of the result, which then cannot be written:
 *
 *     Assert (OrdCond (CmpNat 1 n) 'True 'True 'False) (TypeError ...)
 *
 * This puts the comparison back. Any other type stays as it is.
 */
export function restoreComparisons(printed: string): string {
  const type =
    printed.includes(ELIDED) && parseTypeIfPossible(printed.replaceAll(ELIDED, "TypeError elided'"));
  if (!type) return printed;
  return printType(transform(type, (part) => comparisonIn(part) ?? part)).replaceAll(
    "TypeError elided'",
    ELIDED,
  );
}

function comparisonIn(type: Type): Type | undefined {
  const [condition] = argumentsOf(type, /^Assert$/);
  const [comparison, ...outcomes] = argumentsOf(condition, /^OrdCond$/);
  const [left, right] = argumentsOf(comparison, /^(Compare|CmpNat|CmpSymbol|CmpChar)$/);
  const operator =
    OPERATORS[outcomes.map((outcome) => (outcome.kind === 'name' ? outcome.base : '')).join(' ')];
  if (!left || !right || operator === undefined) return undefined;
  return { kind: 'infix', parts: [left, named(operator, 'Data.Type.Ord'), right] };
}

function argumentsOf(type: Type | undefined, name: RegExp): Type[] {
  const { head, args = [] } = type ? applicationOf(type) : {};
  return head?.kind === 'name' && name.test(head.base) ? args : [];
}
