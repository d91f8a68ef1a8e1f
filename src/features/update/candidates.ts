import type { SynonymTable } from '../../scope/synonym-table';
import type { Recovery } from '../../typecheck/recover';
import type { WildcardAnswer } from '../../typecheck/wildcard-answers';
import { fromFunctionType } from '../../types/function-type';
import { substitute, type Substitution } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { constraintsOf } from '../../types/tidy';
import { variablesOf } from '../../types/type';
import { align } from './align';
import type { PartialSignatures, TrialResult, UpdateContext } from './diagnose';
import { fill } from './fill';
import { blanks, namesakeTest, type PartialSignature, partialsOf } from './partial-signatures';
import type { StaleSignature } from './stale-signatures';

/** Each takes a load. After so many, the inferred type is written. */
const MAX_ALIGNMENTS = 12;

export interface Candidate {
  partial: PartialSignature;
  answers: WildcardAnswer[];
}

/** The sketches for one of the `opened` suspects under which no more fails than in `recovery`, the least change first. */
export async function* candidatesFor(
  suspect: StaleSignature,
  opened: PartialSignatures,
  recovery: Recovery,
  context: UpdateContext,
  synonymTable: SynonymTable,
): AsyncGenerator<Candidate> {
  const attempt = (partial: PartialSignature): Promise<TrialResult> =>
    context.try(new Map(opened).set(suspect, partial), recovery);
  const newErrors = ({ errors }: TrialResult): TrialResult['errors'] =>
    errors.filter(
      ({ offset }) => !recovery.diagnostics.some((one) => one.severity === 'error' && one.offset === offset),
    );
  const candidate = (partial: PartialSignature, outcome: TrialResult): Candidate[] =>
    newErrors(outcome).length === 0 && outcome.isPlausible
      ? [{ partial, answers: outcome.answers.get(suspect) ?? [] }]
      : [];

  const opening = opened.get(suspect) as PartialSignature;
  const first = await attempt(opening);
  if (!opening.isBlank) return yield* candidate(opening, first);
  const filled = fill(suspect.name, opening.type, first.answers.get(suspect) ?? []);
  const hidden = parseTypeIfPossible(filled.inferred);
  if (!hidden) return;
  const inferred = substitute(hidden, filled.kept);

  await synonymTable.learnAll([inferred, fromFunctionType(suspect.old)]);
  const resembles = namesakeTest(context.editSet.scratch.module, suspect);
  const constrained = constraintsOf(inferred).flatMap(variablesOf);
  const refuted: Substitution[] = [];
  for (const alignment of align(suspect.old, inferred, {
    normalise: (type) => synonymTable.normalise(type),
    resembles,
  })) {
    if (refuted.length === MAX_ALIGNMENTS) break;
    const { values } = alignment;
    if (refuted.some((some) => isPartOf(some, values))) continue;
    let blamed = values;
    for (const partial of partialsOf(suspect, alignment)) {
      const outcome = await attempt(partial);
      yield* candidate(partial, outcome);
      // The body fits the shape, so if it fails, an instance is missing. No other variable's value can help that.
      const isOwn =
        !outcome.isPlausible ||
        newErrors(outcome).some(({ declaration }) => declaration === suspect.declaration);
      const instances = new Map([...values].filter(([name]) => constrained.includes(name)));
      blamed = isOwn && instances.size > 0 ? instances : values;
    }
    refuted.push(blamed);
  }
  for (const partial of blanks(suspect)) yield* candidate(partial, await attempt(partial));
  yield* candidate(opening, first);
}

function isPartOf(some: Substitution, all: Substitution): boolean {
  return [...some].every(([name, value]) => {
    const other = all.get(name);
    return other !== undefined && printType(other) === printType(value);
  });
}
