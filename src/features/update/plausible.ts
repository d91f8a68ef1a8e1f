// Asked for the constraints that a body needs, GHC would rather answer `Num [a]`, `a ~ Bool` or `a ~ b` than call a
// type wrong. Nobody means those, so an update treats them as errors.

import type { Namespace } from '../../scope/namespace';
import { applicationOf } from '../../types/application';
import { type Type, variablesOf } from '../../types/type';

/** The constraints among these that nobody would write. */
export async function implausibleAmong(constraints: Type[], namespace: Namespace): Promise<Type[]> {
  const verdicts = await Promise.all(constraints.map((one) => isPlausible(one, namespace)));
  return constraints.filter((_, index) => !verdicts[index]);
}

async function isPlausible(constraint: Type, namespace: Namespace): Promise<boolean> {
  const { head, args } = applicationOf(constraint);
  if (head.kind === 'name' && head.base === '~') {
    const variables = args.filter((side) => side.kind === 'variable').length;
    return variables === 0 || (variables === 1 && args.every((side) => variablesOf(side).length > 0));
  }
  const heads = args.filter((arg) => variablesOf(arg).length > 0).map((arg) => applicationOf(arg).head);
  if (args.length === 0 || heads.some(({ kind }) => kind === 'variable')) return true;
  // In `Show (Item c)`, the caller chooses the type just as it does for a variable.
  for (const one of heads) if (one.kind === 'name' && (await namespace.isFamily(one))) return true;
  return false;
}
