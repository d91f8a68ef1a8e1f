import type { NormalForms } from '../../scope/normal-form';
import type { Recovery } from '../../typecheck/recover';
import type { Saying } from '../../typecheck/scratch-module';
import { fromOutline } from '../../types/function-type';
import { substitute, type Substitution } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { constraintsOf } from '../../types/tidy';
import { variablesOf } from '../../types/type';
import { align } from './align';
import type { Clinic, Outcome, Sketches } from './diagnose';
import { fill } from './fill';
import { blanks, namesakeTest, type Sketch, sketchesOf } from './partial-signatures';
import type { Suspect } from './stale-signatures';

/** Each takes a load. After so many, the inferred type is written. */
const MAX_ALIGNMENTS = 12;

export interface Candidate {
  sketch: Sketch;
  answers: Saying<'wildcard'>[];
}

/** The sketches for one of the `opened` suspects under which no more fails than in `recovery`, the least change first. */
export async function* candidatesFor(
  suspect: Suspect,
  opened: Sketches,
  recovery: Recovery,
  clinic: Clinic,
  forms: NormalForms,
): AsyncGenerator<Candidate> {
  const attempt = (sketch: Sketch): Promise<Outcome> =>
    clinic.try(new Map(opened).set(suspect, sketch), recovery);
  const newErrors = ({ errors }: Outcome): Outcome['errors'] =>
    errors.filter(
      ({ offset }) => !recovery.findings.some((one) => one.severity === 'error' && one.offset === offset),
    );
  const candidate = (sketch: Sketch, outcome: Outcome): Candidate[] =>
    newErrors(outcome).length === 0 && outcome.isPlausible
      ? [{ sketch, answers: outcome.answers.get(suspect) ?? [] }]
      : [];

  const opening = opened.get(suspect) as Sketch;
  const first = await attempt(opening);
  if (!opening.isBlank) return yield* candidate(opening, first);
  const filled = fill(suspect.name, opening.type, first.answers.get(suspect) ?? []);
  const hidden = parseTypeIfPossible(filled.inferred);
  if (!hidden) return;
  const inferred = substitute(hidden, filled.kept);

  await forms.learn([inferred, fromOutline(suspect.old)]);
  const resembles = namesakeTest(clinic.ledger.bench.module, suspect);
  const constrained = constraintsOf(inferred).flatMap(variablesOf);
  const refuted: Substitution[] = [];
  for (const alignment of align(suspect.old, inferred, { normalise: (type) => forms.of(type), resembles })) {
    if (refuted.length === MAX_ALIGNMENTS) break;
    const { values } = alignment;
    if (refuted.some((some) => isPartOf(some, values))) continue;
    let blamed = values;
    for (const sketch of sketchesOf(suspect, alignment)) {
      const outcome = await attempt(sketch);
      yield* candidate(sketch, outcome);
      // The body fits the shape, so if it fails, an instance is missing. No other variable's value can help that.
      const isOwn =
        !outcome.isPlausible ||
        newErrors(outcome).some(({ declaration }) => declaration === suspect.declaration);
      const instances = new Map([...values].filter(([name]) => constrained.includes(name)));
      blamed = isOwn && instances.size > 0 ? instances : values;
    }
    refuted.push(blamed);
  }
  for (const sketch of blanks(suspect)) yield* candidate(sketch, await attempt(sketch));
  yield* candidate(opening, first);
}

function isPartOf(some: Substitution, all: Substitution): boolean {
  return [...some].every(([name, value]) => {
    const other = all.get(name);
    return other !== undefined && printType(other) === printType(value);
  });
}
