// Invariant: type defaulting makes the same choices as before.

import { groupBy } from '../../collections';
import type { SourceModule } from '../../syntax/module';
import { type DiagnosticOfKind, type MappedDiagnostic, ofKind } from '../../typecheck/scratch-module';
import type { Proposal } from '../../wording/proposal';
import { type Violation, violation } from './violation';

type Defaulting = DiagnosticOfKind<'defaulting'>;

/** Reports each default that GHC applies only after the edits, or only before them. */
export function changedDefaults(
  module: SourceModule,
  pending: Proposal[],
  before: MappedDiagnostic[],
  after: MappedDiagnostic[],
): Violation[] {
  const [old, now] = [ofKind('defaulting', before), ofKind('defaulting', after)];
  // `limit = 10` no longer defaults once it is signed as an Integer, but it is the same Integer.
  const isWrittenDown = ({ content }: Defaulting): boolean =>
    pending.some(({ draft }) => draft.inferred.includes(content.type));
  return [
    ...newDefaults(module, before, after),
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

/** Reports each default that GHC applies only after the edits. */
export function newDefaults(
  module: SourceModule,
  before: MappedDiagnostic[],
  after: MappedDiagnostic[],
): Violation[] {
  return surplus(ofKind('defaulting', after), ofKind('defaulting', before)).map(
    ({ offset, content, message, flag }) => ({
      ...violation(module, offset, `a type would default to ${content.type}:\n${message}`),
      flag,
    }),
  );
}

/**
 * The warnings in `some` that `others` lacks. They are compared by declaration and type, not by position,
 * because GHC may point at any of the constraints on the defaulted variable.
 */
function surplus(some: Defaulting[], others: Defaulting[]): Defaulting[] {
  const keyOf = ({ declaration, content }: Defaulting): string => `${declaration?.start} ${content.type}`;
  const known = groupBy(others, keyOf);
  return [...groupBy(some, keyOf)].flatMap(([key, found]) =>
    found.length > (known.get(key)?.length ?? 0) ? found : [],
  );
}
