import { unique } from '../collections';
import { SignatureWriter } from '../edits/writer';
import { readComplaint } from '../ghc/messages/suggestions';
import type { Options } from '../options';
import type { Annotation, Refusal, Skip } from '../request';
import { sortEdits, type TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import type { Draft } from '../typecheck/draft';
import { type Recovery, scaffold } from '../typecheck/recover';
import { type Finding, isError, type Trial, type Workbench } from '../typecheck/scratch-module';
import { ownErrors } from '../typecheck/stubbed-declarations';
import { overlay } from '../typecheck/stubs';
import { type Proposal, signedBy } from '../wording/proposal';
import { Phraser } from '../wording/render';
import { withHiddenKinds } from './hidden-kinds';
import { changeOfMeaning } from './invariants/same-recursion';
import { findCulprit, type Objection, refusalFor, suspectFinder } from './new-diagnostics';
import { type Plan, plan } from './plan';
import type { Examiner, Verdict } from './verifier';

/** Keeps what GHC has accepted so far. No signature gets in but through `settle`, which puts it to GHC. */
export class Ledger {
  readonly accepted: Proposal[] = [];
  readonly writer: SignatureWriter;
  /** What GHC says about the copy with the accepted edits in. */
  findings: Finding[];
  private readonly module: SourceModule;
  readonly skipped: Skip[] = [];
  private readonly phraser: Phraser;
  private acceptedPlan: Plan;

  constructor(
    readonly bench: Workbench,
    public recovery: Recovery,
    options: Options,
    readonly examiner: Examiner,
  ) {
    this.module = bench.module;
    this.findings = recovery.findings;
    this.phraser = new Phraser(bench, options);
    this.writer = new SignatureWriter(this.module, options.width, bench.compiler.language);
    this.acceptedPlan = plan(this.module, []);
  }

  get edits(): TextEdit[] {
    return this.acceptedPlan.edits;
  }

  /** What GHC says about the copy with some edits on top of the accepted ones. */
  check(edits: TextEdit[]): Promise<Finding[]> {
    return this.bench.check(this.scaffolded(overlay(this.edits, edits)));
  }

  /** Like `check`, for a load that is shared with other modules. */
  trial(edits: TextEdit[]): Trial {
    return this.bench.trial(this.scaffolded(overlay(this.edits, edits)));
  }

  /** Returns a function that takes back all that is accepted and skipped from now on. */
  mark(): () => void {
    const { recovery, findings, acceptedPlan } = this;
    const [accepted, skipped] = [this.accepted.length, this.skipped.length];
    return () => {
      [this.recovery, this.findings, this.acceptedPlan] = [recovery, findings, acceptedPlan];
      [this.accepted.length, this.skipped.length] = [accepted, skipped];
    };
  }

  skip({ name, offset }: Pick<Draft, 'name' | 'offset'>, refusal: Refusal): void {
    this.skipped.push({ name, ...this.module.lines.positionAt(offset), ...refusal });
  }

  /** The names that have been signed or skipped so far. */
  decidedNames(): Set<string> {
    return new Set([...this.accepted.map(({ draft }) => draft), ...this.skipped].map(({ name }) => name));
  }

  /** Accepts those drafts that GHC accepts together, after any repairs, and skips the others. */
  async settle(drafts: Draft[]): Promise<void> {
    let proposals: Proposal[] = [];
    for (const draft of drafts) proposals.push(...(await this.propose(draft)));

    while (proposals.length > 0) {
      const trial = await this.try(proposals);
      if (trial.objections.length === 0) {
        for (const proposal of proposals) this.accepted.push(proposal);
        [this.findings, this.acceptedPlan] = [trial.findings, trial.plan];
        return;
      }
      const blamed = await this.blame(proposals, trial.plan, trial.objections);
      const next: Proposal[] = [];
      for (const proposal of proposals) {
        const objection = blamed.get(proposal);
        next.push(...(objection ? await this.repair(proposal, objection) : [proposal]));
      }
      proposals = next;
    }
  }

  /** Like `settle`, for drafts that mend stubbed declarations. If they are accepted, so is the new recovery. */
  async settleInstead(recovery: Recovery, settle: () => Promise<void>): Promise<void> {
    const before = { recovery: this.recovery, findings: this.findings, accepted: this.accepted.length };
    [this.recovery, this.findings] = [recovery, recovery.findings];
    await settle();
    if (this.accepted.length === before.accepted) {
      [this.recovery, this.findings] = [before.recovery, before.findings];
    }
  }

  result(): Annotation {
    const { edits, imports, pragmas } = this.acceptedPlan;
    const signatures = [...this.acceptedPlan.signatures].map(([proposal, written]) => ({
      name: proposal.draft.name,
      kind: proposal.draft.kind,
      narrowed: proposal.draft.isNarrowed ?? false,
      ...this.module.lines.positionAt(proposal.draft.offset),
      text: this.writer.oneLine(proposal.draft, written.type),
      edits: written.edits,
      editsAlone: () => sortEdits(plan(this.module, [proposal]).edits),
    }));
    const errors = [...ownErrors(this.recovery.casualties), ...this.findings.filter(isError)].map((error) =>
      this.bench.problemOf(error),
    );

    return {
      edits: sortEdits(edits),
      signatures: inOrder(signatures),
      imports,
      pragmas,
      skipped: inOrder(this.skipped),
      errors: [...inOrder(errors), ...unique(this.bench.gaps.map(({ problem }) => problem))],
    };
  }

  private scaffolded(edits: TextEdit[]): TextEdit[] {
    return scaffold(edits, this.recovery, signedBy(this.accepted));
  }

  private async try(pending: Proposal[]): Promise<Verdict & { plan: Plan }> {
    const { recovery, findings: before } = this;
    const trialPlan = plan(this.module, [...this.accepted, ...pending]);
    return {
      plan: trialPlan,
      ...(await this.examiner.examine({ plan: trialPlan, pending, recovery, before })),
    };
  }

  /** Blames by where the objections are or, if that tells nothing, finds one culprit by halving. */
  private async blame(
    proposals: Proposal[],
    trialPlan: Plan,
    objections: Finding[],
  ): Promise<Map<Proposal, Finding>> {
    const suspectsOf = suspectFinder(this.module, trialPlan, proposals);
    const blamed = new Map<Proposal, Finding>();
    for (const objection of objections) {
      const { suspects, certain } = suspectsOf(objection);
      for (const suspect of certain ? suspects : []) if (!blamed.has(suspect)) blamed.set(suspect, objection);
    }
    if (blamed.size > 0) return blamed;

    const objection = objections[0] as Finding;
    const culprit = await findCulprit(proposals, suspectsOf(objection).suspects, async (some) => {
      const trial = await this.try(some);
      return trial.objections.some(({ declaration }) => declaration === objection.declaration);
    });
    return blamed.set(culprit, objection);
  }

  private async repair(proposal: Proposal, objection: Objection): Promise<Proposal[]> {
    // No other spelling of the same type means anything else, but one may do without an import.
    const isFinal = objection.isViolation && proposal.needs.length === 0;
    const complaint = readComplaint(objection.isViolation ? '' : objection.message);
    const next = isFinal ? undefined : await this.phraser.rephrase(proposal, complaint);
    const annotated = !next && complaint.isAboutKinds && (await this.withKinds(proposal));
    return annotated ? this.propose(annotated) : this.keep(proposal.draft, next ?? refusalFor(objection));
  }

  private withKinds(proposal: Proposal): Promise<Draft | undefined> {
    return withHiddenKinds(proposal, async (probe) => {
      const probed = plan(this.module, [...this.accepted, probe]);
      const findings = await this.bench.check(
        scaffold(probed.edits, this.recovery, signedBy(probed.signatures.keys())),
      );
      return findings.filter(({ edit }) => edit && probed.signatures.get(probe)?.edits.includes(edit));
    });
  }

  private async propose(draft: Draft): Promise<Proposal[]> {
    return this.keep(draft, (await changeOfMeaning(this.bench, draft)) ?? (await this.phraser.phrase(draft)));
  }

  private async keep(draft: Draft, outcome: Proposal | Refusal): Promise<Proposal[]> {
    if ('type' in outcome) return [outcome];
    if (draft.fallback) return this.propose(draft.fallback);
    this.skip(draft, outcome);
    return [];
  }
}

function inOrder<Item extends { line: number; column: number }>(items: Item[]): Item[] {
  return items.toSorted((left, right) => left.line - right.line || left.column - right.column);
}
