import { mayBeError } from '../ghc/flags';
import { isCapitalised, NAME_CHARACTER, UPPER_NAME } from '../lexical';
import { blankRanges, type TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { type Recovery, withRecovery } from '../typecheck/recover';
import {
  isError,
  type MappedDiagnostic,
  type ScratchModule,
  type SharedLoad,
} from '../typecheck/scratch-module';
import { type Slice, SliceTooSmallError } from '../typecheck/slice/slice';
import { isConservativeExtension } from '../types/extensions';
import { isWildcard } from '../types/match';
import { partsOf } from '../types/type';
import { type Proposal, signedBy } from '../wording/proposal';
import { changedDefaults } from './invariants/same-defaults';
import { addedExports, exportsFollowImports } from './invariants/same-exports';
import { capturedVariables, movedBlocks } from './invariants/same-parse';
import { changedTypes } from './invariants/same-types';
import { movedTypeArguments } from './invariants/same-uses';
import { violation } from './invariants/violation';
import {
  findNewDiagnostics,
  isUpdate,
  type NewDiagnostic,
  newErrorsInBrokenCode,
  skipCauseFor,
} from './new-diagnostics';
import type { Plan } from './plan';
import { newDiagnosticsIn, type Variant } from './variants';

interface VerifyInput {
  plan: Plan;
  /** The proposals in the plan that are not accepted yet. */
  pending: Proposal[];
  recovery: Recovery;
  /** GHC's diagnostics without the pending proposals. */
  before: MappedDiagnostic[];
  /** The cautions that the user has allowed, and that these signatures need. */
  allowed: string[];
  /** A load that may have checked just this plan already. */
  shared?: SharedLoad;
}

export interface VerifyResult {
  diagnostics: MappedDiagnostic[];
  newDiagnostics: NewDiagnostic[];
}

/**
 * Checks that a plan adds no error or warning and keeps the invariants, in every CPP configuration. For speed
 * it tries a slice of the module first.
 */
export class Verifier {
  constructor(
    /**
     * The module that the types were inferred on. If that is itself a slice, and the whole module turns out
     * to be needed, `verify` throws a `SliceTooSmallError`.
     */
    private readonly scratch: ScratchModule,
    private readonly slice: Slice | undefined,
    readonly variants: Variant[],
  ) {}

  async verify(input: VerifyInput): Promise<VerifyResult> {
    const { plan, pending, recovery } = input;
    const counts = objectionTest(this.scratch, input.allowed);
    const parseViolations = [
      ...unfilledWildcards(this.scratch.module, plan),
      ...movedTypeArguments(this.scratch.module, plan),
      ...movedBlocks(this.scratch.module, plan.edits),
      ...capturedVariables(this.scratch, plan.edits, plan.pragmas).filter(
        ({ edit }) => !(edit && plan.ownersOf(edit).some(({ draft }) => draft.replaced?.bindsForBody)),
      ),
    ].filter(counts);
    if (parseViolations.length > 0) return { diagnostics: input.before, newDiagnostics: parseViolations };

    const result = (await this.onSlice(input)) ?? (await this.onWhole(input));
    const furtherChecks = [
      () => newErrorsInBrokenCode(this.scratch, recovery, plan),
      async () =>
        mayExportMore(this.scratch.module, pending)
          ? addedExports(this.scratch, withRecovery([], recovery), editsFor(input))
          : [],
      ...(pending.some(isUpdate) ? [] : this.variants).map(
        (variant) => () => newDiagnosticsIn(variant, plan, pending),
      ),
    ];
    for (const check of furtherChecks) {
      if (result.newDiagnostics.length === 0) result.newDiagnostics = (await check()).filter(counts);
    }
    return result;
  }

  /** Returns undefined if the slice cannot give a reliable verdict. */
  private async onSlice(input: VerifyInput): Promise<VerifyResult | undefined> {
    const { slice, scratch } = this;
    if (!slice || slice.isWhole || mayAffectOtherCode(scratch.module, input.plan)) return undefined;
    try {
      const result = await verifyOn(slice, input);
      // If the types were inferred on the slice, a warning that looks new may already occur in a body that
      // was cut. If they were inferred on the whole module, an error outside the edits or a violation may be
      // due to the cuts, which can remove the use that fixed a binding's type.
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
  const diagnostics = await scratch.check(editsFor(input), input.shared);
  const counts = objectionTest(scratch, input.allowed);
  const newDiagnostics = findNewDiagnostics(module, pending, before, diagnostics).filter(counts);
  // An update is meant to change types, so `objectionToUpdate` compares only the code that it leaves alone. In a module
  // with errors nothing can be compared, since they suppress the warnings that report types and defaults.
  if (newDiagnostics.length > 0 || pending.some(isUpdate) || before.some(isError)) {
    return { diagnostics, newDiagnostics };
  }
  const comparable = before.filter(({ declaration }) => scratch.keeps(declaration));
  const types = (await changedTypes(scratch, pending, comparable, diagnostics)).filter(counts);
  return {
    diagnostics,
    newDiagnostics:
      types.length > 0 ? types : changedDefaults(module, pending, comparable, diagnostics).filter(counts),
  };
}

/** Reports the signatures that still have a `_`. GHC would not, since every copy allows partial signatures. */
function unfilledWildcards(module: SourceModule, { signatures }: Plan): NewDiagnostic[] {
  return [...signatures]
    .filter(([, { type }]) => partsOf(type).some((part) => part.kind === 'literal' && isWildcard(part)))
    .map(([{ draft }, { edits }]) => ({
      ...violation(module, draft.offset, 'a wildcard would be left in it', edits[0]),
      severity: 'error',
    }));
}

/** Tells which diagnostics still count against a signature. A warning always does if `-Werror` makes it an error. */
export function objectionTest(
  { compiler, module }: ScratchModule,
  allowed: string[],
): (one: NewDiagnostic) => boolean {
  const flags = [...compiler.launch.flags, ...module.options.map(({ text }) => text)];
  return (one) =>
    !allowed.includes(skipCauseFor(one).reason) || (one.flag !== undefined && mayBeError(one.flag, flags));
}

/** The edits to typecheck for a plan: its own, and the stubs that the module needs to compile. */
export function editsFor({ plan, recovery }: Pick<VerifyInput, 'plan' | 'recovery'>): TextEdit[] {
  return withRecovery(plan.edits, recovery, signedBy(plan.signatures.keys()));
}

function mayExportMore(module: SourceModule, proposals: Proposal[]): boolean {
  return proposals.some(({ needs }) => needs.length > 0) && exportsFollowImports(module);
}

/**
 * Whether a plan's pragmas or imports could affect code that a slice leaves out, as a clashing name would.
 */
function mayAffectOtherCode(module: SourceModule, { pragmas, signatures }: Plan): boolean {
  if (!pragmas.every(isConservativeExtension) || mayExportMore(module, [...signatures.keys()])) return true;
  const needs = [...signatures.keys()].flatMap((proposal) => proposal.needs);
  if (needs.length === 0) return false;
  const code = blankRanges(module.code, module.imports);
  // A word before a dot is a module qualifier, which cannot clash with an imported type of the same name.
  const words = new Set(
    code.match(new RegExp(String.raw`(?<!\p{Ll})${UPPER_NAME}(?!${NAME_CHARACTER}|\.\S)`, 'gu')),
  );
  const isMentioned = (name: string): boolean =>
    isCapitalised(name) && !name.includes('#') ? words.has(name) : code.includes(name);
  return needs.some(({ through, module: source, alias, name, dataConstructor }) =>
    through === 'qualified'
      ? code.includes(`${alias ?? source}.`)
      : isMentioned(dataConstructor ?? name) || isMentioned(name),
  );
}
