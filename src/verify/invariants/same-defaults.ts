// The third invariant: no default is chosen differently. Instances are the concern of narrowing alone.

import { groupBy } from '../../collections';
import type { SourceModule } from '../../syntax/module';
import { type Finding, saying, type Saying } from '../../typecheck/scratch-module';
import type { Proposal } from '../../wording/proposal';
import { type Violation, violation } from './violation';

/** The defaults that GHC applies only after an edit, and those that it applied only before. */
export function changedDefaults(
  module: SourceModule,
  pending: Proposal[],
  before: Finding[],
  after: Finding[],
): Violation[] {
  const [old, now] = [saying('defaulting', before), saying('defaulting', after)];
  // `limit = 10` no longer defaults once it is signed as an Integer, but it is the same Integer.
  const isWrittenDown = ({ says }: Saying<'defaulting'>): boolean =>
    pending.some(({ draft }) => draft.inferred.includes(says.type));
  return [
    ...surplus(now, old).map(({ offset, says, message }) =>
      violation(module, offset, `a type would default to ${says.type}: ${message}`),
    ),
    ...surplus(old, now)
      .filter((lost) => !isWrittenDown(lost))
      .map(({ offset, says }) =>
        violation(
          module,
          offset,
          `a type on line ${module.lines.lineAt(offset)} would no longer default to ${says.type}`,
        ),
      ),
  ];
}

/** Counted by declaration, since GHC may point at any of a variable's constraints. */
function surplus(some: Saying<'defaulting'>[], others: Saying<'defaulting'>[]): Saying<'defaulting'>[] {
  const keyOf = ({ declaration, says }: Saying<'defaulting'>): string => `${declaration?.start} ${says.type}`;
  const known = groupBy(others, keyOf);
  return [...groupBy(some, keyOf)].flatMap(([key, found]) =>
    found.length > (known.get(key)?.length ?? 0) ? found : [],
  );
}
