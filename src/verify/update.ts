// The checks of an update that concern a module as a whole. They also run on an importer that gets no edit.

import type { Declaration } from '../syntax/declarations';
import { contains } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { errorsOf, type Recovery, withRecovery } from '../typecheck/recover';
import { isError, type ScratchModule } from '../typecheck/scratch-module';
import { ifItCompiles } from '../typecheck/slice/widen';
import type { StubbedDeclaration } from '../typecheck/stubbed-declarations';
import { overlay } from '../typecheck/stubs';
import { signedBy } from '../wording/proposal';
import type { EditSet } from './edit-set';
import { newDefaults } from './invariants/same-defaults';
import { violation } from './invariants/violation';
import { findNewDiagnostics, type NewDiagnostic } from './new-diagnostics';
import type { Plan } from './plan';
import { branchMarkers, exploreVariants } from './variants';
import { objectionTest } from './verifier';

/**
 * The first reason not to make the accepted edits. `original` is the module as the user wrote it, and `tried` is how the
 * search has left it.
 */
export async function objectionToUpdate(
  editSet: EditSet,
  { original, tried }: { original: Recovery; tried: Recovery },
  allowed: string[],
): Promise<NewDiagnostic | undefined> {
  const { scratch, diagnostics, accepted, plan, recovery } = editSet;
  const { module } = scratch;
  const broken = new Set<Declaration | undefined>(
    errorsOf(original).flatMap(({ declaration }) => [
      declaration,
      ...(declaration?.names ?? []).flatMap((name) => module.clausesOf(name)),
    ]),
  );
  const signed = accepted.flatMap(({ draft }) =>
    draft.isLocal ? [draft.declaration] : [draft.declaration, ...module.clausesOf(draft.name)],
  );
  const leftOut = new Set([...broken, ...signed]);
  const excused = tried.diagnostics.filter(
    ({ declaration }) => broken.has(declaration) || allowed.includes('breaks-users'),
  );
  const staying = diagnostics.filter(({ declaration }) => !leftOut.has(declaration));
  const checks = [
    () => findNewDiagnostics(module, [], excused, diagnostics).filter(isError),
    () => newDefaults(module, original.diagnostics, staying),
    () => inactiveEdits(scratch, plan, recovery),
    () => newErrorsInVariants(scratch, plan, original, recovery),
  ];
  for (const check of checks) {
    const objection = (await check()).find(objectionTest(scratch, allowed));
    if (objection) return objection;
  }
  return undefined;
}

/** Reports the signatures in branches that the preprocessor leaves out, since GHC has not checked their new text. */
async function inactiveEdits(
  scratch: ScratchModule,
  plan: Plan,
  recovery: Recovery,
): Promise<NewDiagnostic[]> {
  const { module } = scratch;
  const offsets = [...plan.signatures.values()].flatMap(({ edits }) => edits[0]?.start ?? []);
  if (!offsets.some((offset) => module.isConditional(offset))) return [];
  const { markers, isActive } = branchMarkers(scratch);
  const diagnostics = await scratch.check(
    withRecovery(overlay(markers, plan.edits), recovery, signedBy(plan.signatures.keys())),
  );
  return offsets
    .filter((offset) => !isActive(diagnostics, offset))
    .map((offset) => ({
      ...violation(module, offset, 'text that the preprocessor leaves out would change'),
      severity: 'error',
    }));
}

/** The errors that an update causes in the other CPP configurations, or leaves in the bindings that it is for. */
async function newErrorsInVariants(
  scratch: ScratchModule,
  plan: Plan,
  original: Recovery,
  now: Recovery,
): Promise<NewDiagnostic[]> {
  const { module } = scratch;
  const errors: NewDiagnostic[] = [];
  for (const variant of plan.edits.length > 0 ? await exploreVariants(scratch, undefined) : []) {
    const { recovery, description } = variant;
    const updated = [...plan.signatures].flatMap(([{ draft }, { edits }]) =>
      variant.has(edits[0]?.start ?? draft.offset) ? draft.name : [],
    );
    const repaired = repairedIn(
      module,
      recovery,
      (one) =>
        (original.stubbed.has(one) && !now.stubbed.has(one)) ||
        one.names.some((name) => updated.includes(name)),
    );
    const stubs = recovery.stubs.filter(({ start }) => !repaired.some((one) => contains(one, start)));
    const edits = withRecovery(
      overlay(variant.edits, plan.edits),
      { ...recovery, stubs: overlay(stubs, now.stubs) },
      signedBy(plan.signatures.keys()),
    );
    const diagnostics = (await ifItCompiles(variant.scratch.check(edits))) ?? [];
    const found = findNewDiagnostics(module, [], recovery.diagnostics, diagnostics).filter(isError);
    errors.push(...found.map((error) => ({ ...error, configuration: description })));
  }
  return errors;
}

/**
 * The broken declarations of another configuration that an update has to repair there too. One is excused if it needs a
 * name that this machine lacks, or uses a binding that is broken only there.
 */
function repairedIn(
  module: SourceModule,
  { stubbed }: Recovery,
  isUpdated: (declaration: Declaration) => boolean,
): Declaration[] {
  const left = [...stubbed.keys()].flatMap((one) => (isUpdated(one) ? [] : one.names));
  const isExcused = (one: Declaration, { cause, content }: StubbedDeclaration): boolean =>
    one.kind === 'binding' &&
    (cause !== undefined ||
      content.kind === 'unknown-name' ||
      module.usesOf(one).some((name) => left.includes(name)));
  return [...stubbed]
    .filter(([one, error]) => isUpdated(one) && !isExcused(one, error))
    .flatMap(([one]) => [
      one,
      ...one.names.flatMap((name) => [...module.signaturesOf(name), ...module.clausesOf(name)]),
    ]);
}
