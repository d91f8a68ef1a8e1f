import { blankRanges, type TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { type Recovery, scaffold } from '../typecheck/recover';
import { type Finding, isError, type Workbench } from '../typecheck/scratch-module';
import { type SlicedBench, ThinSlice } from '../typecheck/slice/slice';
import { onlyPermits } from '../types/extensions';
import { type Proposal, signedBy } from '../wording/proposal';
import { changedDefaults } from './invariants/same-defaults';
import { addedExports, exportsFollowImports } from './invariants/same-exports';
import { capturedVariables, movedBlocks } from './invariants/same-parse';
import { changedTypes } from './invariants/same-types';
import { harmToBroken, isUpdate, type Objection, objectionsTo } from './new-diagnostics';
import type { Plan } from './plan';
import { objectionsIn, type Variant } from './variants';

/** A plan as it is put to GHC. */
export interface Submission {
  plan: Plan;
  /** The proposals in it that are not accepted yet. */
  pending: Proposal[];
  recovery: Recovery;
  /** What GHC said without them. */
  before: Finding[];
}

export interface Verdict {
  findings: Finding[];
  objections: Objection[];
}

/** Puts plans to GHC, in each setting where they must hold, with as little of the module as they can affect. */
export class Examiner {
  constructor(
    /** The one that the types were inferred on. If that is a slice and will not do, examining throws a `ThinSlice`. */
    private readonly bench: Workbench,
    private readonly slice: SlicedBench | undefined,
    readonly variants: Variant[],
  ) {}

  async examine(submission: Submission): Promise<Verdict> {
    const { plan, pending, recovery } = submission;
    const misreadings = [
      ...movedBlocks(this.bench.module, plan.edits),
      ...capturedVariables(this.bench, plan.edits, plan.pragmas),
    ];
    if (misreadings.length > 0) return { findings: submission.before, objections: misreadings };

    const verdict = (await this.onSlice(submission)) ?? (await this.onWhole(submission));
    const furtherChecks = [
      () => harmToBroken(this.bench, recovery, plan),
      async () =>
        mayExportMore(this.bench.module, pending)
          ? addedExports(this.bench, scaffold([], recovery), editsFor(submission))
          : [],
      ...this.variants.map((variant) => () => objectionsIn(variant, plan, pending)),
    ];
    for (const check of furtherChecks) {
      if (verdict.objections.length === 0) verdict.objections = await check();
    }
    return verdict;
  }

  /** Undefined if in doubt. */
  private async onSlice(submission: Submission): Promise<Verdict | undefined> {
    const { slice, bench } = this;
    if (!slice || slice.isWhole || reachesEverywhere(bench.module, submission.plan)) return undefined;
    try {
      const verdict = await verdictOn(slice, submission);
      // A warning may be usual in the bodies that were never seen. An error in a body may be the slice's own.
      // A slice that was not the one inferred on may also lack the use that gave a binding its type.
      const isDoubtful = (objection: Objection): boolean =>
        slice === bench
          ? !isError(objection) && !objection.isViolation
          : (isError(objection) && !objection.edit) || objection.isViolation === true;
      return verdict.objections.some(isDoubtful) ? undefined : verdict;
    } catch (error) {
      if (error instanceof ThinSlice) return undefined;
      throw error;
    }
  }

  private onWhole(submission: Submission): Promise<Verdict> {
    if (this.slice === this.bench && !this.slice.isWhole) throw new ThinSlice();
    return verdictOn(this.bench, submission);
  }
}

async function verdictOn(bench: Workbench, submission: Submission): Promise<Verdict> {
  const { module } = bench;
  const { pending, before } = submission;
  const findings = await bench.check(editsFor(submission));
  const objections = objectionsTo(module, pending, before, findings);
  // A signature that is replaced had no meaning to keep, and errors hide the warnings that tell types and defaults.
  if (objections.length > 0 || pending.some(isUpdate) || before.some(isError)) {
    return { findings, objections };
  }
  const comparable = before.filter(({ declaration }) => bench.keeps(declaration));
  const types = await changedTypes(bench, pending, comparable, findings);
  return {
    findings,
    objections: types.length > 0 ? types : changedDefaults(module, pending, comparable, findings),
  };
}

function editsFor({ plan, recovery }: Submission): TextEdit[] {
  return scaffold(plan.edits, recovery, signedBy(plan.signatures.keys()));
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
  const words = new Set(code.match(/\p{Lu}[\p{L}\p{N}_']*(?![\p{L}\p{N}_']|\.\S)/gu));
  const isMentioned = (name: string): boolean =>
    /^\p{Lu}[^#]*$/u.test(name) ? words.has(name) : code.includes(name);
  return needs.some(({ through, module: source, alias, name, dataConstructor }) =>
    through === 'qualified'
      ? code.includes(`${alias ?? source}.`)
      : isMentioned(dataConstructor ?? name) || isMentioned(name),
  );
}
