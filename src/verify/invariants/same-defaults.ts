// The third invariant: no default is chosen differently. Instances are the concern of narrowing alone.

import { groupBy } from '../../collections';
import type { SourceModule } from '../../syntax/module';
import { type DiagnosticOfKind, type MappedDiagnostic, ofKind } from '../../typecheck/scratch-module';
import type { Proposal } from '../../wording/proposal';
import { type Violation, violation } from './violation';

/** The defaults that GHC applies only after an edit, and those that it applied only before. */
export function changedDefaults(
  module: SourceModule,
  pending: Proposal[],
  before: MappedDiagnostic[],
  after: MappedDiagnostic[],
): Violation[] {
  const [old, now] = [ofKind('defaulting', before), ofKind('defaulting', after)];
  // `limit = 10` no longer defaults once it is signed as an Integer, but it is the same Integer.
  const isWrittenDown = ({ content }: DiagnosticOfKind<'defaulting'>): boolean =>
    pending.some(({ draft }) => draft.inferred.includes(content.type));
  return [
    ...surplus(now, old).map(({ offset, content, message }) =>
      violation(module, offset, `a type would default to ${content.type}: ${message}`),
    ),
    ...surplus(old, now)
      .filter((lost) => !isWrittenDown(lost))
      .map(({ offset, content }) =>
        violation(
          module,
          offset,
          `a type on line ${module.lines.lineAt(offset)} would no longer default to ${content.type}`,
        ),
      ),
  ];
}

/** Counted by declaration, since GHC may point at any of a variable's constraints. */
function surplus(
  some: DiagnosticOfKind<'defaulting'>[],
  others: DiagnosticOfKind<'defaulting'>[],
): DiagnosticOfKind<'defaulting'>[] {
  const keyOf = ({ declaration, content }: DiagnosticOfKind<'defaulting'>): string =>
    `${declaration?.start} ${content.type}`;
  const known = groupBy(others, keyOf);
  return [...groupBy(some, keyOf)].flatMap(([key, found]) =>
    found.length > (known.get(key)?.length ?? 0) ? found : [],
  );
}
