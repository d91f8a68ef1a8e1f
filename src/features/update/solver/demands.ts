// Compares types with what the uses ask for. A use has a wildcard for each part that it leaves open.

import { applicationOf, applyType } from '../../../types/application';
import { isWildcard, type Substitution, variable, WILDCARD } from '../../../types/match';
import { printType } from '../../../types/print';
import { splitArguments } from '../../../types/subterms';
import { bodyOf } from '../../../types/tidy';
import { named, partsOf, type Type, variablesOf } from '../../../types/type';
import { agreedValues } from '../../uses/agree';

/** Stands for a variable that has to stay general. No part of an old type matches it. */
export const GENERAL = named("General'");

/**
 * What a binding asks of those that it calls, for each variable of its general type. A variable that neither its choice
 * nor a use decides is a wildcard, so that the old signatures of its callees can.
 */
export function demandsOf(general: Type, values: Substitution, uses: Substitution[]): Substitution {
  const agreed = agreedOnAll(general, uses);
  return new Map(
    variablesOf(general).map((name) => [
      name,
      values.get(name) ?? agreed.get(name) ?? (isUsed(name, uses) ? variable(name) : WILDCARD),
    ]),
  );
}

export function isUsed(name: string, uses: Substitution[]): boolean {
  return uses.some((use) => !isWildcard(use.get(name) ?? WILDCARD));
}

export function agreedOnAll(general: Type, uses: Substitution[]): Substitution {
  const facts = { normalise: (type: Type) => type, keepsInstances: () => true };
  return agreedValues(general, uses, 'any', facts, variablesOf(bodyOf(general)));
}

/** Fills what the uses leave open from the old type: `StateT _ IO` and `StateT Int Identity` give `StateT Int IO`. */
export function completed(wanted: Type, old: Type = WILDCARD): Type {
  if (isWildcard(wanted)) return old;
  const [now, before] = [applicationOf(wanted), applicationOf(old)];
  if (now.args.length === 0 || printType(now.head) !== printType(before.head)) return wanted;
  return applyType(
    now.head,
    now.args.map((arg, index) => completed(arg, before.args[index])),
  );
}

/** The variables whose values some use cannot be an instance of. */
export function conflictsIn(values: Substitution, uses: Substitution[]): string[] {
  const bound = uses.map(() => new Map<string, Type>());
  return [...values]
    .filter(([name, value]) =>
      uses.some((use, index) => !admits(value, use.get(name) ?? WILDCARD, bound[index])),
    )
    .map(([name]) => name);
}

/** Whether a use can be an instance of a type, or with no `bound` be equal to it. A wildcard fits anything. */
export function admits(type: Type, use: Type, bound?: Map<string, Type>): boolean {
  if (type === GENERAL || isWildcard(type) || isWildcard(use)) return true;
  if (type.kind === 'variable' && bound) {
    if (!bound.has(type.name)) bound.set(type.name, use);
    return admits(bound.get(type.name) ?? use, use);
  }
  const count = Math.min(...[type, use].map((one) => applicationOf(one).args.length));
  if (count === 0) {
    return printType(type) === printType(use) || partsOf(type).some(({ kind }) => kind === 'forall');
  }
  const [parts, used] = [type, use].map((one) => splitArguments({ type: one, path: '' }, count));
  return (parts ?? []).every((part, index) => admits(part.type, used?.[index]?.type ?? WILDCARD, bound));
}
