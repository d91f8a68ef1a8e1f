import { AddsigError } from '../errors';
import { isFatal } from '../ghc/messages/diagnostics';
import type { Declaration } from '../syntax/declarations';
import type { TextEdit } from '../syntax/edits';
import { findOverrides, type MonomorphismOverride } from './monomorphism';
import { isError, isNew, type MappedDiagnostic, type ScratchModule } from './scratch-module';
import {
  causeOfAmbiguity,
  causeOfUnknownName,
  ownErrors,
  type StubbedDeclaration,
} from './stubbed-declarations';
import { declarationAtFault, overlay, stubForMain, stubsFor } from './stubs';

/** GHC reports one syntax error per load, so this also roughly limits how many of those a module may have. */
const MAX_ROUNDS = 40;

/** The edits that make a broken module compile. There are none if it compiles already. */
export interface Recovery {
  stubs: TextEdit[];
  overrides: MonomorphismOverride[];
  /** The declarations that were stubbed out, each with its error. */
  stubbed: Map<Declaration, StubbedDeclaration>;
  /** What GHC says about that copy. */
  diagnostics: MappedDiagnostic[];
  /**
   * Just the stubs that get GHC as far as typechecking, and the type errors that it then finds. Undefined if
   * there are no type errors.
   */
  asWritten?: { stubs: TextEdit[]; errors: MappedDiagnostic[] };
}

/**
 * Combines `edits` with the recovery's. The `signed` names get real signatures, so their overrides are left
 * out.
 */
export function withRecovery(
  edits: TextEdit[],
  recovery: Pick<Recovery, 'stubs' | 'overrides'>,
  signed: string[] = [],
): TextEdit[] {
  const overrides = recovery.overrides.filter(({ name }) => !signed.includes(name));
  return overlay([...edits, ...overrides.map(({ edit }) => edit)], recovery.stubs);
}

/** All the errors that a module has as it is written. */
export function errorsOf({ stubbed, asWritten, diagnostics }: Recovery): MappedDiagnostic[] {
  return [...stubbed.values(), ...(asWritten?.errors ?? []), ...diagnostics.filter(isError)];
}

/**
 * Stubs out broken declarations until none is left. Deferring their errors is not enough:
 * one error makes GHC keep quiet about lesser ones, anywhere in the module.
 */
export async function recover(scratch: ScratchModule, edits: TextEdit[] = []): Promise<Recovery> {
  const { module } = scratch;
  const recovery: Recovery = { stubs: [], overrides: [], stubbed: new Map(), diagnostics: [] };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const copy = withRecovery(edits, recovery);
    recovery.diagnostics = await scratch.check(copy);
    const errors = recovery.diagnostics.filter(isError);
    const fatal = errors.filter(isFatal);
    if (errors.length === 0) return recovery;

    const known = recovery.asWritten?.errors ?? [];
    if (fatal.length === 0) {
      // Each round may reveal errors that more serious ones hid.
      recovery.asWritten = {
        stubs: recovery.asWritten?.stubs ?? [...recovery.stubs],
        errors: [...known, ...errors],
      };
      const overrides = await findOverrides(scratch, copy, recovery.diagnostics);
      recovery.overrides.push(...overrides);
      if (overrides.length > 0) continue;
    }

    const before = JSON.stringify(recovery.stubs);
    const earlier = new Map(recovery.stubbed);
    for (const error of fatal.length > 0 ? fatal : errors) {
      const main = stubForMain(module, error);
      if (main) {
        recovery.stubs.push(main);
        continue;
      }
      const culprit = declarationAtFault(module, error, (declaration) => earlier.has(declaration));
      const stubs = culprit ? stubsFor(scratch, culprit, error, earlier.has(culprit)) : [];
      for (const stub of stubs) recovery.stubs = overlay(recovery.stubs, [stub]);
      if (culprit && stubs.length > 0 && !recovery.stubbed.has(culprit)) {
        const cause =
          causeOfUnknownName(scratch, error, earlier) ??
          causeOfAmbiguity(module, error, recovery.overrides, known);
        recovery.stubbed.set(culprit, { ...error, cause });
      }
    }
    if (JSON.stringify(recovery.stubs) !== before) continue;
    if (fatal.length === 0) return recovery;
    break;
  }
  const remaining = recovery.diagnostics.filter((diagnostic) => isFatal(diagnostic) && !diagnostic.edit);
  const handled = ownErrors(recovery.stubbed).filter((error) => isNew(error, remaining));
  const errors = [...remaining, ...handled];
  throw new AddsigError(
    'does-not-compile',
    `GHC cannot get through this module: ${errors[0]?.message.split('\n')[0] ?? 'it has too many errors'}`,
    errors.map((error) => scratch.problemOf(error)),
  );
}
