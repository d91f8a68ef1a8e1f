import type { Declaration } from '../../syntax/declarations';
import { contains, type TextEdit } from '../../syntax/edits';
import { type Recovery, withRecovery } from '../../typecheck/recover';
import { isError, type MappedDiagnostic } from '../../typecheck/scratch-module';
import { overlay } from '../../typecheck/stubs';
import { type WildcardAnswer, WildcardAnswers } from '../../typecheck/wildcard-answers';
import type { EditSet } from '../../verify/edit-set';
import { fill } from './fill';
import {
  blanks,
  guesses,
  isPlausible,
  isPolymorphic,
  type PartialSignature,
  unchanged,
  withMissingInstances,
} from './partial-signatures';
import { retyped, type StaleSignature } from './stale-signatures';

export type PartialSignatures = ReadonlyMap<StaleSignature, PartialSignature>;

export interface TrialResult {
  errors: MappedDiagnostic[];
  /** GHC's answers to each suspect's wildcards, in order. */
  answers: Map<StaleSignature, WildcardAnswer[]>;
  /** Whether the constraints that GHC has added to the old ones make sense. */
  isPlausible: boolean;
}

/** Tries sketches in place of signatures, on a copy with the accepted edits in. */
export class UpdateContext {
  /** The suspects whose new signatures have been accepted, each with its type before wording. */
  readonly updated = new Map<StaleSignature, string>();

  constructor(readonly editSet: EditSet) {}

  editsFor(partials: PartialSignatures): Map<StaleSignature, TextEdit[]> {
    const types = new Map([...partials].map(([suspect, { type }]) => [suspect, type]));
    return retyped(this.editSet.scratch.module, types, [...this.updated.keys()]);
  }

  async try(
    partials: PartialSignatures,
    recovery: Pick<Recovery, 'stubs' | 'overrides'>,
  ): Promise<TrialResult> {
    const { scratch, edits: accepted } = this.editSet;
    const edits = this.editsFor(partials);
    const diagnostics = await scratch.check(
      withRecovery(overlay(accepted, [...edits.values()].flat()), recovery),
    );
    const wildcards = new WildcardAnswers(diagnostics);
    const answers = new Map([...edits].map(([suspect, [first]]) => [suspect, wildcards.inEdit(first)]));
    const added = [...partials].flatMap(([suspect, { type, isBlank }]) =>
      isBlank ? [] : fill(suspect.name, type, answers.get(suspect) ?? []).added,
    );
    return { errors: diagnostics.filter(isError), answers, isPlausible: added.every(isPlausible) };
  }
}

/**
 * Finds the fewest signatures that must give way for some declarations to compile, each with a sketch under which
 * they do. If there are none, the answer is an error that remains without any signature.
 */
export async function diagnose(
  context: UpdateContext,
  declarations: Declaration[],
  suspects: StaleSignature[],
  errors: MappedDiagnostic[],
): Promise<PartialSignatures | MappedDiagnostic> {
  const { recovery, scratch } = context.editSet;
  const signatures = declarations.flatMap(({ names }) =>
    names.flatMap((name) => scratch.module.signaturesOf(name)),
  );
  const isInside = ({ start }: TextEdit): boolean =>
    [...declarations, ...signatures].some((one) => contains(one, start));
  const unstubbed = { ...recovery, stubs: recovery.stubs.filter((stub) => !isInside(stub)) };
  let remaining = errors[0] as MappedDiagnostic;
  const cures = async (partials: PartialSignatures): Promise<boolean> => {
    const outcome = await context.try(partials, unstubbed);
    const error = outcome.errors.find(
      ({ declaration, edit, deferred }) =>
        !deferred || edit !== undefined || declarations.some((one) => one === declaration),
    );
    if (error && [...partials.values()].every(({ isBlank }) => isBlank)) remaining = error;
    return !error && outcome.isPlausible;
  };

  // A body that has no error fits its signature, unless another error hides its own.
  const failing = suspects.filter(({ clauses }) =>
    errors.some(({ offset }) => clauses.some((one) => contains(one, offset))),
  );
  const blank = (suspect: StaleSignature): PartialSignature => blanks(suspect).at(-1) as PartialSignature;
  const innermostFirst = failing.toReversed();
  for (const partialOf of [unchanged, blank]) {
    for (const suspect of innermostFirst) {
      const one = new Map([[suspect, partialOf(suspect)]]);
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
    const others = mayNeedSignature(context.editSet, suspect) ? guesses(suspect) : [];
    for (const partial of [...withMissingInstances(suspect, errors), ...others]) {
      const one = new Map([[suspect, partial]]);
      if (await cures(one)) return one;
    }
  }
  return remaining;
}

function mayNeedSignature({ scratch }: EditSet, { old }: StaleSignature): boolean {
  return (
    old.arguments.some(isPolymorphic) ||
    ['RankNTypes', 'GADTs', 'TypeFamilies'].some((name) => scratch.hasExtension(name))
  );
}
