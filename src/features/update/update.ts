import { closure, indexBy, unique } from '../../collections';
import type { SkipCause } from '../../request';
import type { Wanted } from '../../selection/selection';
import type { Declaration } from '../../syntax/declarations';
import type { SourceModule } from '../../syntax/module';
import { infer } from '../../typecheck/infer';
import { recover, type Recovery } from '../../typecheck/recover';
import type { MappedDiagnostic } from '../../typecheck/scratch-module';
import { skipCauseOf } from '../../typecheck/stubbed-declarations';
import { overlay } from '../../typecheck/stubs';
import type { EditSet } from '../../verify/edit-set';
import type { OuterVariables } from '../outer-variables';
import { diagnose, UpdateContext } from './diagnose';
import { replaceAll } from './replace';
import { signaturesIn, type StaleSignature } from './stale-signatures';

/** Mends the signatures, top-level and local, that their bodies no longer fit. */
export async function updateStale(editSet: EditSet, outer: OuterVariables, wanted: Wanted): Promise<void> {
  const { module } = editSet.scratch;
  const context = new UpdateContext(editSet);
  const waiting = new Set(wanted.updatableInside);
  for (;;) {
    const broken = [...waiting].filter((declaration) => editSet.recovery.stubbed.has(declaration));
    if (broken.length === 0) return;
    const group = firstGroup(module, broken);
    const declarations = unique(
      group.flatMap((one) => [one, ...one.names.flatMap((name) => module.clausesOf(name))]),
    );
    declarations.sort((left, right) => left.start - right.start);
    for (const declaration of declarations) waiting.delete(declaration);
    const suspects = signaturesIn(module, declarations, wanted.updatable);
    if (suspects.length > 0) await updateGroup(context, outer, declarations, suspects);
  }
}

/**
 * A binding may fail only because one that it uses is stale, so the used go first:
 * one that uses none of the others, or else a few that are recursive together.
 */
function firstGroup(module: SourceModule, broken: Declaration[]): Declaration[] {
  const byName = indexBy(broken, ({ names }) => names);
  const usedBy = (declaration: Declaration): Declaration[] =>
    [declaration, ...declaration.names.flatMap((name) => module.clausesOf(name))]
      .flatMap((clause) => module.usesOf(clause))
      .flatMap((name) => byName.get(name) ?? []);
  let smallest = broken;
  for (const one of broken) {
    if (smallest.length === 1) break;
    const reached = closure([one], usedBy);
    if (reached.size < smallest.length) smallest = [...reached];
  }
  return smallest;
}

async function updateGroup(
  context: UpdateContext,
  outer: OuterVariables,
  declarations: Declaration[],
  suspects: StaleSignature[],
): Promise<void> {
  const { editSet } = context;
  const { scratch, recovery } = editSet;
  const refuse = (some: StaleSignature[], skipCause: SkipCause): void => {
    for (const { name, signature } of some) editSet.skip({ name, offset: signature.startIndex }, skipCause);
  };
  const errors = unique([
    ...declarations.flatMap((one) => recovery.stubbed.get(one) ?? []),
    ...(recovery.asWritten?.errors ?? []).filter(({ declaration }) =>
      declarations.some((one) => one === declaration),
    ),
  ]);
  const opened = errors.find(isBeyondSignatures) ?? (await diagnose(context, declarations, suspects, errors));
  if ('message' in opened) {
    return refuse(
      suspects.filter(({ local }) => !local),
      skipCauseOf(opened),
    );
  }

  const afresh = await recover(
    scratch,
    overlay(editSet.edits, [...context.editsFor(opened).values()].flat()),
  );
  const inference = infer(scratch.module, afresh);
  const unreliable = declarations.map((one) => inference.whyUnreliable(one)).find(Boolean);
  const skipCause =
    unreliable ?? newBreakage(editSet, afresh) ?? (await replaceAll(context, outer, opened, afresh));
  if (skipCause) refuse([...opened.keys()], skipCause);
}

function isBeyondSignatures({ content, flag }: MappedDiagnostic): boolean {
  return content.kind === 'syntax-error' || content.kind === 'unknown-name' || flag === 'typed-holes';
}

/** The first declaration that was sound with the old signatures and is not without them. */
function newBreakage({ scratch, recovery }: EditSet, afresh: Recovery): SkipCause | undefined {
  const troubled = ({ stubbed, overrides }: Recovery): Declaration[] => [
    ...stubbed.keys(),
    ...overrides.map(({ clause }) => clause),
  ];
  const known = troubled(recovery);
  const excused = known.flatMap(({ names }) => names);
  const victim = troubled(afresh).find(
    (one) => !known.includes(one) && !one.names.some((name) => excused.includes(name)),
  );
  if (!victim) return undefined;
  const error = afresh.stubbed.get(victim);
  const line = scratch.module.lines.lineAt(error?.offset ?? victim.start);
  return {
    reason: 'breaks-users',
    message: `its new type would break line ${line}${error ? `: ${error.message}` : ''}`,
  };
}
