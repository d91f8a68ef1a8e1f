import type { Declaration } from '../../syntax/declarations';
import { contains, type TextEdit } from '../../syntax/edits';
import { type Recovery, scaffold } from '../../typecheck/recover';
import { type Finding, isError, saying, type Saying } from '../../typecheck/scratch-module';
import { overlay } from '../../typecheck/stubs';
import type { Ledger } from '../../verify/edit-set';
import { fill } from './fill';
import {
  blanks,
  guesses,
  isPlausible,
  isPolymorphic,
  type Sketch,
  unchanged,
  withMissingInstances,
} from './partial-signatures';
import { retyped, type Suspect } from './stale-signatures';

export type Sketches = ReadonlyMap<Suspect, Sketch>;

export interface Outcome {
  errors: Finding[];
  /** GHC's answers to each suspect's wildcards, in order. */
  answers: Map<Suspect, Saying<'wildcard'>[]>;
  /** Whether the constraints that GHC has added to the old ones make sense. */
  isPlausible: boolean;
}

/** Tries sketches in place of signatures, on a copy with the accepted edits in. */
export class Clinic {
  /** The suspects whose new signatures have been accepted, each with its type before wording. */
  readonly mended = new Map<Suspect, string>();

  constructor(readonly ledger: Ledger) {}

  editsFor(sketches: Sketches): Map<Suspect, TextEdit[]> {
    const types = new Map([...sketches].map(([suspect, { type }]) => [suspect, type]));
    return retyped(this.ledger.bench.module, types, [...this.mended.keys()]);
  }

  async try(sketches: Sketches, recovery: Pick<Recovery, 'stubs' | 'lifts'>): Promise<Outcome> {
    const { bench, edits: accepted } = this.ledger;
    const edits = this.editsFor(sketches);
    const findings = await bench.check(scaffold(overlay(accepted, [...edits.values()].flat()), recovery));
    const wildcards = saying('wildcard', findings).sort(
      (left, right) => (left.place?.column ?? 0) - (right.place?.column ?? 0),
    );
    const answers = new Map(
      [...edits].map(([suspect, [first]]) => [suspect, wildcards.filter(({ edit }) => edit === first)]),
    );
    const added = [...sketches].flatMap(([suspect, { type, isBlank }]) =>
      isBlank ? [] : fill(suspect.name, type, answers.get(suspect) ?? []).added,
    );
    return { errors: findings.filter(isError), answers, isPlausible: added.every(isPlausible) };
  }
}

/**
 * Finds the fewest signatures that must give way for some declarations to compile, each with a sketch under which
 * they do. If there are none, the answer is an error that remains without any signature.
 */
export async function diagnose(
  clinic: Clinic,
  declarations: Declaration[],
  suspects: Suspect[],
  errors: Finding[],
): Promise<Sketches | Finding> {
  const { recovery, bench } = clinic.ledger;
  const signatures = declarations.flatMap(({ names }) =>
    names.flatMap((name) => bench.module.signaturesOf(name)),
  );
  const isInside = ({ start }: TextEdit): boolean =>
    [...declarations, ...signatures].some((one) => contains(one, start));
  const unstubbed = { ...recovery, stubs: recovery.stubs.filter((stub) => !isInside(stub)) };
  let remaining = errors[0] as Finding;
  const cures = async (sketches: Sketches): Promise<boolean> => {
    const outcome = await clinic.try(sketches, unstubbed);
    const error = outcome.errors.find(
      ({ declaration, edit, deferred }) =>
        !deferred || edit !== undefined || declarations.some((one) => one === declaration),
    );
    if (error && [...sketches.values()].every(({ isBlank }) => isBlank)) remaining = error;
    return !error && outcome.isPlausible;
  };

  // A body that has no error fits its signature, unless another error hides its own.
  const failing = suspects.filter(({ clauses }) =>
    errors.some(({ offset }) => clauses.some((one) => contains(one, offset))),
  );
  const blank = (suspect: Suspect): Sketch => blanks(suspect).at(-1) as Sketch;
  const innermostFirst = failing.toReversed();
  for (const sketchOf of [unchanged, blank]) {
    for (const suspect of innermostFirst) {
      const one = new Map([[suspect, sketchOf(suspect)]]);
      if (await cures(one)) return one;
    }
  }

  for (const group of failing.length < suspects.length ? [failing, suspects] : [failing]) {
    let opened = new Map(group.map((suspect) => [suspect, blank(suspect)]));
    if (group.length === 0 || (group === failing && group.length === 1) || !(await cures(opened))) continue;
    for (const suspect of [...group.filter((one) => !failing.includes(one)), ...failing]) {
      const others = new Map([...opened].filter(([other]) => other !== suspect));
      if (others.size > 0 && (await cures(others))) opened = others;
    }
    return opened;
  }

  for (const suspect of innermostFirst) {
    const others = mayNeedSignature(clinic.ledger, suspect) ? guesses(suspect) : [];
    for (const sketch of [...withMissingInstances(suspect, errors), ...others]) {
      const one = new Map([[suspect, sketch]]);
      if (await cures(one)) return one;
    }
  }
  return remaining;
}

function mayNeedSignature({ bench }: Ledger, { old }: Suspect): boolean {
  return (
    old.arguments.some(isPolymorphic) ||
    ['RankNTypes', 'GADTs', 'TypeFamilies'].some((name) => bench.hasExtension(name))
  );
}
