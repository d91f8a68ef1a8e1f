import { AddsigError } from '../errors';
import { isFatal } from '../ghc/messages/diagnostics';
import type { Declaration } from '../syntax/declarations';
import type { TextEdit } from '../syntax/edits';
import { findLifts, type Lift } from './monomorphism';
import { type Finding, isError, type Workbench } from './scratch-module';
import { type Casualty, loosenedType, lostName, ownErrors } from './stubbed-declarations';
import { culpritOf, overlay, stubForMain, stubsFor } from './stubs';

/** GHC reports one syntax error a load, so this is also about how many of those a module may have. */
const MAX_ROUNDS = 40;

/** How to make a copy of an unfinished module that compiles. For one that compiles already, it is all empty. */
export interface Recovery {
  stubs: TextEdit[];
  lifts: Lift[];
  /** The declarations that were stubbed out, each with its error. */
  casualties: Map<Declaration, Casualty>;
  /** What GHC says about that copy. */
  findings: Finding[];
  /** The least that makes GHC typecheck the module, with its type errors still in. Missing if it has none. */
  asWritten?: { stubs: TextEdit[]; errors: Finding[] };
}

/** The copy's edits: the given ones, and the recovery's except for the lifts of names that are signed. */
export function scaffold(
  edits: TextEdit[],
  recovery: Pick<Recovery, 'stubs' | 'lifts'>,
  signed: string[] = [],
): TextEdit[] {
  const lifts = recovery.lifts.filter(({ name }) => !signed.includes(name));
  return overlay([...edits, ...lifts.map(({ edit }) => edit)], recovery.stubs);
}

/**
 * Stubs out broken declarations until none is left. Deferring their errors is not enough:
 * one error makes GHC keep quiet about lesser ones, anywhere in the module.
 */
export async function recover(bench: Workbench, edits: TextEdit[] = []): Promise<Recovery> {
  const { module } = bench;
  const recovery: Recovery = { stubs: [], lifts: [], casualties: new Map(), findings: [] };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const copy = scaffold(edits, recovery);
    recovery.findings = await bench.check(copy);
    const errors = recovery.findings.filter(isError);
    const fatal = errors.filter(isFatal);
    if (errors.length === 0) return recovery;

    const known = recovery.asWritten?.errors ?? [];
    if (fatal.length === 0) {
      // Each round may show errors that graver ones hid.
      recovery.asWritten = {
        stubs: recovery.asWritten?.stubs ?? [...recovery.stubs],
        errors: [...known, ...errors],
      };
    }

    const lifts = fatal.length > 0 ? [] : await findLifts(bench, copy, recovery.findings);
    recovery.lifts.push(...lifts);
    if (lifts.length > 0) continue;

    const before = JSON.stringify(recovery.stubs);
    const earlier = new Map(recovery.casualties);
    for (const error of fatal.length > 0 ? fatal : errors) {
      const main = stubForMain(module, error);
      if (main) {
        recovery.stubs.push(main);
        continue;
      }
      const culprit = culpritOf(module, error, (declaration) => earlier.has(declaration));
      const stubs = culprit ? stubsFor(bench, culprit, error, earlier.has(culprit)) : [];
      for (const stub of stubs) recovery.stubs = overlay(recovery.stubs, [stub]);
      if (culprit && stubs.length > 0 && !recovery.casualties.has(culprit)) {
        const cause = lostName(bench, error, earlier) ?? loosenedType(module, error, recovery.lifts, known);
        recovery.casualties.set(culprit, { ...error, cause });
      }
    }
    if (JSON.stringify(recovery.stubs) !== before) continue;
    if (fatal.length === 0) return recovery;
    break;
  }
  const unmended = recovery.findings.filter((finding) => isFatal(finding) && !finding.edit);
  const mended = ownErrors(recovery.casualties).filter(
    ({ offset }) => !unmended.some((one) => one.offset === offset),
  );
  const errors = [...unmended, ...mended];
  throw new AddsigError(
    'does-not-compile',
    `GHC cannot get through this module: ${errors[0]?.message.split('\n')[0] ?? 'it has too many errors'}`,
    errors.map((error) => bench.problemOf(error)),
  );
}
