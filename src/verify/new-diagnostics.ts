import { groupBy } from '../collections';
import type { MessageContent } from '../ghc/messages/content';
import type { SkipCause } from '../request';
import type { SourceModule } from '../syntax/module';
import type { Recovery } from '../typecheck/recover';
import { isError, isNew, type MappedDiagnostic, type ScratchModule } from '../typecheck/scratch-module';
import { overlay } from '../typecheck/stubs';
import type { Proposal } from '../wording/proposal';
import type { Plan } from './plan';

/** An error, a warning or a violated invariant that the module has only with the proposed signatures. */
export interface NewDiagnostic extends MappedDiagnostic {
  /** The CPP configuration that it appears in, if that is not the current one. */
  configuration?: string;
  isViolation?: boolean;
}

/** These are the warnings that addsig turns on to learn types. Signatures are expected to change them. */
const OUR_WARNINGS: MessageContent['kind'][] = [
  'missing-signature',
  'missing-local-signature',
  'restriction',
  'wildcard',
  'defaulting',
  'unreadable',
];

/** The errors in `after` that are not in `before`. If there are none, the warnings whose flag is new. */
export function findNewDiagnostics(
  module: SourceModule,
  proposals: Proposal[],
  before: MappedDiagnostic[],
  after: MappedDiagnostic[],
): MappedDiagnostic[] {
  const known = groupBy(before.filter(isError), ({ declaration }) => declaration);
  const wasBroken = known.size > 0;
  // A binding that gets a signature must compile, so its old errors are not excused.
  for (const { draft } of proposals) {
    if (!draft.isLocal) for (const clause of module.clausesOf(draft.name)) known.delete(clause);
  }
  const errors = [...groupBy(after.filter(isError), ({ declaration }) => declaration)].flatMap(
    ([declaration, found]) => {
      const old = known.get(declaration) ?? [];
      return found.filter((error) => !error.deferred || isNew(error, old));
    },
  );
  if (errors.length > 0) return errors;

  const knownFlags = new Set(before.map(({ flag }) => flag));
  // Errors suppress warnings. If the module had errors, only a warning inside an edit is certain to be new.
  return after.filter(
    (diagnostic) =>
      !isError(diagnostic) &&
      !OUR_WARNINGS.includes(diagnostic.content.kind) &&
      !knownFlags.has(diagnostic.flag) &&
      (!wasBroken || diagnostic.edit),
  );
}

/**
 * Stubs hide any harm that a plan does to the broken declarations, so this checks the plan once more with
 * those declarations as the user wrote them.
 */
export async function newErrorsInBrokenCode(
  scratch: ScratchModule,
  { asWritten }: Recovery,
  plan: Plan,
): Promise<MappedDiagnostic[]> {
  if (!asWritten) return [];
  const diagnostics = await scratch.check(overlay(plan.edits, asWritten.stubs));
  return diagnostics.filter((diagnostic) => isError(diagnostic) && isNew(diagnostic, asWritten.errors));
}

export function isUpdate({ draft }: Proposal): boolean {
  return draft.isPartOfUpdate === true;
}

/** The reason to report when a signature is dropped because of this diagnostic. */
export function skipCauseFor(newDiagnostic: NewDiagnostic): SkipCause {
  const { message, configuration, isViolation } = newDiagnostic;
  if (configuration !== undefined) {
    return { reason: 'varies-with-cpp', message: `its signature does not fit ${configuration}:\n${message}` };
  }
  if (isError(newDiagnostic)) {
    return { reason: 'rejected', message: `GHC rejects its signature:\n${message}` };
  }
  if (isViolation) return { reason: 'changes-meaning', message };
  return {
    reason: 'adds-warning',
    message: `its signature adds a warning${newDiagnostic.flag ? ` (-W${newDiagnostic.flag})` : ''}:\n${message}`,
  };
}
