import { closure, indexBy, unique } from '../../collections';
import type { Refusal } from '../../request';
import type { Wanted } from '../../selection/selection';
import type { Declaration } from '../../syntax/declarations';
import type { SourceModule } from '../../syntax/module';
import { infer } from '../../typecheck/infer';
import { recover, type Recovery } from '../../typecheck/recover';
import type { Finding } from '../../typecheck/scratch-module';
import { refusalOver } from '../../typecheck/stubbed-declarations';
import { overlay } from '../../typecheck/stubs';
import type { Ledger } from '../../verify/edit-set';
import type { OuterVariables } from '../outer-variables';
import { Clinic, diagnose } from './diagnose';
import { mendAll } from './replace';
import { type Suspect, suspectsIn } from './stale-signatures';

/** Mends the signatures, top-level and local, that their bodies no longer fit. */
export async function mendStale(ledger: Ledger, outer: OuterVariables, wanted: Wanted): Promise<void> {
  const { module } = ledger.bench;
  const clinic = new Clinic(ledger);
  const waiting = new Set(wanted.revisableInside);
  for (;;) {
    const broken = [...waiting].filter((declaration) => ledger.recovery.casualties.has(declaration));
    if (broken.length === 0) return;
    const group = firstGroup(module, broken);
    const declarations = unique(
      group.flatMap((one) => [one, ...one.names.flatMap((name) => module.clausesOf(name))]),
    );
    declarations.sort((left, right) => left.start - right.start);
    for (const declaration of declarations) waiting.delete(declaration);
    const suspects = suspectsIn(module, declarations, wanted.revisable);
    if (suspects.length > 0) await treat(clinic, outer, declarations, suspects);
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

async function treat(
  clinic: Clinic,
  outer: OuterVariables,
  declarations: Declaration[],
  suspects: Suspect[],
): Promise<void> {
  const { ledger } = clinic;
  const { bench, recovery } = ledger;
  const refuse = (some: Suspect[], refusal: Refusal): void => {
    for (const { name, signature } of some) ledger.skip({ name, offset: signature.startIndex }, refusal);
  };
  const errors = unique([
    ...declarations.flatMap((one) => recovery.casualties.get(one) ?? []),
    ...(recovery.asWritten?.errors ?? []).filter(({ declaration }) =>
      declarations.some((one) => one === declaration),
    ),
  ]);
  const opened = errors.find(isBeyondSignatures) ?? (await diagnose(clinic, declarations, suspects, errors));
  if ('message' in opened) {
    return refuse(
      suspects.filter(({ local }) => !local),
      refusalOver(opened),
    );
  }

  const afresh = await recover(bench, overlay(ledger.edits, [...clinic.editsFor(opened).values()].flat()));
  const inference = infer(bench.module, afresh);
  const doubt = declarations.map((one) => inference.doubtAbout(one)).find(Boolean);
  const refusal = doubt ?? newBreakage(ledger, afresh) ?? (await mendAll(clinic, outer, opened, afresh));
  if (refusal) refuse([...opened.keys()], refusal);
}

function isBeyondSignatures({ says, flag }: Finding): boolean {
  return says.kind === 'syntax-error' || says.kind === 'unknown-name' || flag === 'typed-holes';
}

/** The first declaration that was sound with the old signatures and is not without them. */
function newBreakage({ bench, recovery }: Ledger, afresh: Recovery): Refusal | undefined {
  const troubled = ({ casualties, lifts }: Recovery): Declaration[] => [
    ...casualties.keys(),
    ...lifts.map(({ clause }) => clause),
  ];
  const known = troubled(recovery);
  const excused = known.flatMap(({ names }) => names);
  const victim = troubled(afresh).find(
    (one) => !known.includes(one) && !one.names.some((name) => excused.includes(name)),
  );
  if (!victim) return undefined;
  const error = afresh.casualties.get(victim);
  const line = bench.module.lines.lineAt(error?.offset ?? victim.start);
  return {
    reason: 'breaks-users',
    message: `its new type would break line ${line}${error ? `: ${error.message}` : ''}`,
  };
}
