import { isCapitalised, NAME_CHARACTER, UPPER_NAME } from '../lexical';
import { blankRanges, type TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { type Recovery, withRecovery } from '../typecheck/recover';
import { isError, type MappedDiagnostic, type ScratchModule } from '../typecheck/scratch-module';
import { type Slice, SliceTooSmallError } from '../typecheck/slice/slice';
import { onlyPermits } from '../types/extensions';
import { type Proposal, signedBy } from '../wording/proposal';
import { changedDefaults } from './invariants/same-defaults';
import { addedExports, exportsFollowImports } from './invariants/same-exports';
import { capturedVariables, movedBlocks } from './invariants/same-parse';
import { changedTypes } from './invariants/same-types';
import { findNewDiagnostics, isUpdate, type NewDiagnostic, newErrorsInBrokenCode } from './new-diagnostics';
import type { Plan } from './plan';
import { newDiagnosticsIn, type Variant } from './variants';

/** A plan as it is put to GHC. */
export interface VerifyInput {
  plan: Plan;
  /** The proposals in it that are not accepted yet. */
  pending: Proposal[];
  recovery: Recovery;
  /** What GHC said without them. */
  before: MappedDiagnostic[];
}

export interface VerifyResult {
  diagnostics: MappedDiagnostic[];
  newDiagnostics: NewDiagnostic[];
}

/** Puts plans to GHC, in each setting where they must hold, with as little of the module as they can affect. */
export class Verifier {
  constructor(
    /** The one that the types were inferred on. If that is a slice and will not do, examining throws a `SliceTooSmallError`. */
    private readonly scratch: ScratchModule,
    private readonly slice: Slice | undefined,
    readonly variants: Variant[],
  ) {}

  async verify(input: VerifyInput): Promise<VerifyResult> {
    const { plan, pending, recovery } = input;
    const misreadings = [
      ...movedBlocks(this.scratch.module, plan.edits),
      ...capturedVariables(this.scratch, plan.edits, plan.pragmas),
    ];
    if (misreadings.length > 0) return { diagnostics: input.before, newDiagnostics: misreadings };

    const result = (await this.onSlice(input)) ?? (await this.onWhole(input));
    const furtherChecks = [
      () => newErrorsInBrokenCode(this.scratch, recovery, plan),
      async () =>
        mayExportMore(this.scratch.module, pending)
          ? addedExports(this.scratch, withRecovery([], recovery), editsFor(input))
          : [],
      ...this.variants.map((variant) => () => newDiagnosticsIn(variant, plan, pending)),
    ];
    for (const check of furtherChecks) {
      if (result.newDiagnostics.length === 0) result.newDiagnostics = await check();
    }
    return result;
  }

  /** Undefined if in doubt. */
  private async onSlice(input: VerifyInput): Promise<VerifyResult | undefined> {
    const { slice, scratch } = this;
    if (!slice || slice.isWhole || reachesEverywhere(scratch.module, input.plan)) return undefined;
    try {
      const result = await verifyOn(slice, input);
      // A warning may be usual in the bodies that were never seen. An error in a body may be the slice's own.
      // A slice that was not the one inferred on may also lack the use that gave a binding its type.
      const needsWholeModule = (newDiagnostic: NewDiagnostic): boolean =>
        slice === scratch
          ? !isError(newDiagnostic) && !newDiagnostic.isViolation
          : (isError(newDiagnostic) && !newDiagnostic.edit) || newDiagnostic.isViolation === true;
      return result.newDiagnostics.some(needsWholeModule) ? undefined : result;
    } catch (error) {
      if (error instanceof SliceTooSmallError) return undefined;
      throw error;
    }
  }

  private onWhole(input: VerifyInput): Promise<VerifyResult> {
    if (this.slice === this.scratch && !this.slice.isWhole) throw new SliceTooSmallError();
    return verifyOn(this.scratch, input);
  }
}

async function verifyOn(scratch: ScratchModule, input: VerifyInput): Promise<VerifyResult> {
  const { module } = scratch;
  const { pending, before } = input;
  const diagnostics = await scratch.check(editsFor(input));
  const newDiagnostics = findNewDiagnostics(module, pending, before, diagnostics);
  // A signature that is replaced had no meaning to keep, and errors hide the warnings that tell types and defaults.
  if (newDiagnostics.length > 0 || pending.some(isUpdate) || before.some(isError)) {
    return { diagnostics, newDiagnostics };
  }
  const comparable = before.filter(({ declaration }) => scratch.keeps(declaration));
  const types = await changedTypes(scratch, pending, comparable, diagnostics);
  return {
    diagnostics,
    newDiagnostics: types.length > 0 ? types : changedDefaults(module, pending, comparable, diagnostics),
  };
}

function editsFor({ plan, recovery }: VerifyInput): TextEdit[] {
  return withRecovery(plan.edits, recovery, signedBy(plan.signatures.keys()));
}

function mayExportMore(module: SourceModule, proposals: Proposal[]): boolean {
  return proposals.some(({ needs }) => needs.length > 0) && exportsFollowImports(module);
}

/** Whether a plan's pragmas or imports could change how code is read that does not use its bindings. */
function reachesEverywhere(module: SourceModule, { pragmas, signatures }: Plan): boolean {
  if (!pragmas.every(onlyPermits) || mayExportMore(module, [...signatures.keys()])) return true;
  const needs = [...signatures.keys()].flatMap((proposal) => proposal.needs);
  if (needs.length === 0) return false;
  const code = blankRanges(module.code, module.imports);
  // A word before a dot is a qualifier, which a type of that name leaves alone.
  const words = new Set(code.match(new RegExp(String.raw`${UPPER_NAME}(?!${NAME_CHARACTER}|\.\S)`, 'gu')));
  const isMentioned = (name: string): boolean =>
    isCapitalised(name) && !name.includes('#') ? words.has(name) : code.includes(name);
  return needs.some(({ through, module: source, alias, name, dataConstructor }) =>
    through === 'qualified'
      ? code.includes(`${alias ?? source}.`)
      : isMentioned(dataConstructor ?? name) || isMentioned(name),
  );
}
