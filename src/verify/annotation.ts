import { groupBy, unique } from '../collections';
import type { SignatureWriter } from '../edits/writer';
import type { Problem } from '../errors';
import { withoutInferredForalls } from '../ghc/messages/diagnostics';
import type { Annotation, Skip, SkipCause } from '../request';
import { sortEdits } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import type { Draft } from '../typecheck/draft';
import type { Recovery } from '../typecheck/recover';
import { isError, type MappedDiagnostic, type ScratchModule } from '../typecheck/scratch-module';
import { ownErrors } from '../typecheck/stubbed-declarations';
import { plan, type Plan } from './plan';

interface Decided {
  plan: Plan;
  skipped: Skip[];
  recovery: Recovery;
  diagnostics: MappedDiagnostic[];
}

/** What an edit set has decided, in the form that the front ends get. */
export function annotationOf(scratch: ScratchModule, writer: SignatureWriter, decided: Decided): Annotation {
  const { module } = scratch;
  const { edits, imports, pragmas } = decided.plan;
  const signatures = [...decided.plan.signatures].map(([proposal, written]) => ({
    name: proposal.draft.name,
    kind: proposal.draft.kind,
    narrowed: proposal.draft.isNarrowed ?? false,
    ...module.lines.positionAt(proposal.draft.offset),
    text: writer.oneLine(proposal.draft, written.type),
    ...(proposal.draft.previous !== undefined && { previous: proposal.draft.previous }),
    isSafe: !proposal.draft.isUnsafe,
    edits: written.edits,
    editsAlone: () => sortEdits(plan(module, [proposal]).edits),
  }));
  const errors = [
    ...stubbedErrors(scratch, decided.recovery),
    ...decided.diagnostics.filter(isError).map((error) => scratch.problemOf(error)),
  ];

  return {
    edits: sortEdits(edits),
    signatures: inOrder(signatures),
    imports,
    pragmas,
    skipped: inOrder(decided.skipped),
    otherFiles: [],
    ...(module.declarations.some((one) => !scratch.keeps(one) && one.kind !== 'header') && {
      isSliced: true,
    }),
    errors: [...inOrder(errors), ...unique(scratch.importErrors.map(({ problem }) => problem))],
  };
}

/** A skip as the front ends get it. A cause may carry more than they should see, so its fields are named. */
export function skipOf(
  module: SourceModule,
  { name, offset }: Pick<Draft, 'name' | 'offset'>,
  { reason, message, signature, fitting, places }: SkipCause,
): Skip {
  return {
    name,
    ...module.lines.positionAt(offset),
    reason,
    message: withoutInferredForalls(message),
    ...(signature && { signature }),
    ...(fitting && { fitting }),
    ...(places && { places }),
  };
}

/** The errors of the broken declarations. A declaration may have several, and each line is listed once. */
function stubbedErrors(scratch: ScratchModule, { stubbed, asWritten }: Recovery): Problem[] {
  const first = ownErrors(stubbed);
  const broken = new Set(first.map(({ declaration }) => declaration));
  const further = (asWritten?.errors ?? []).filter(
    ({ declaration, edit }) => broken.has(declaration) && !edit,
  );
  const listed = new Set(first.map((error) => scratch.problemOf(error).line));
  const byLine = groupBy(
    further.map((error) => scratch.problemOf(error)),
    ({ line }) => line,
  );
  return [
    ...first.map((error) => scratch.problemOf(error)),
    ...[...byLine].flatMap(([line, problems]) => (listed.has(line) ? [] : problems.slice(0, 1))),
  ];
}

function inOrder<Item extends { line: number; column: number }>(items: Item[]): Item[] {
  return items.toSorted((left, right) => left.line - right.line || left.column - right.column);
}
