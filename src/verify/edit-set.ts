import { unique } from '../collections';
import { SignatureWriter } from '../edits/writer';
import { readSuggestions } from '../ghc/messages/suggestions';
import type { Options } from '../options';
import type { Annotation, Skip, SkipCause } from '../request';
import { sortEdits, type TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import type { Draft } from '../typecheck/draft';
import { type Recovery, withRecovery } from '../typecheck/recover';
import {
  isError,
  type MappedDiagnostic,
  type PendingCheck,
  type ScratchModule,
} from '../typecheck/scratch-module';
import { ownErrors } from '../typecheck/stubbed-declarations';
import { overlay } from '../typecheck/stubs';
import { type Proposal, signedBy } from '../wording/proposal';
import { TypeRenderer } from '../wording/render';
import { withHiddenKinds } from './hidden-kinds';
import { changeOfMeaning } from './invariants/same-recursion';
import { bisect, causeFinder, type NewDiagnostic, skipCauseFor } from './new-diagnostics';
import { type Plan, plan } from './plan';
import type { Verifier, VerifyResult } from './verifier';

/** Keeps what GHC has accepted so far. No signature gets in but through `verifyAndAdd`, which puts it to GHC. */
export class EditSet {
  readonly accepted: Proposal[] = [];
  readonly writer: SignatureWriter;
  /** What GHC says about the copy with the accepted edits in. */
  diagnostics: MappedDiagnostic[];
  private readonly module: SourceModule;
  readonly skipped: Skip[] = [];
  private readonly renderer: TypeRenderer;
  private acceptedPlan: Plan;

  constructor(
    readonly scratch: ScratchModule,
    public recovery: Recovery,
    options: Options,
    readonly verifier: Verifier,
  ) {
    this.module = scratch.module;
    this.diagnostics = recovery.diagnostics;
    this.renderer = new TypeRenderer(scratch, options);
    this.writer = new SignatureWriter(this.module, options.width, scratch.compiler.language);
    this.acceptedPlan = plan(this.module, []);
  }

  get edits(): TextEdit[] {
    return this.acceptedPlan.edits;
  }

  /** What GHC says about the copy with some edits on top of the accepted ones. */
  check(edits: TextEdit[]): Promise<MappedDiagnostic[]> {
    return this.scratch.check(this.withRecovery(overlay(this.edits, edits)));
  }

  /** Like `check`, for a load that is shared with other modules. */
  trial(edits: TextEdit[]): PendingCheck {
    return this.scratch.trial(this.withRecovery(overlay(this.edits, edits)));
  }

  /** Returns a function that takes back all that is accepted and skipped from now on. */
  mark(): () => void {
    const { recovery, diagnostics, acceptedPlan } = this;
    const [accepted, skipped] = [this.accepted.length, this.skipped.length];
    return () => {
      [this.recovery, this.diagnostics, this.acceptedPlan] = [recovery, diagnostics, acceptedPlan];
      [this.accepted.length, this.skipped.length] = [accepted, skipped];
    };
  }

  skip({ name, offset }: Pick<Draft, 'name' | 'offset'>, skipCause: SkipCause): void {
    this.skipped.push({ name, ...this.module.lines.positionAt(offset), ...skipCause });
  }

  /** The names that have been signed or skipped so far. */
  decidedNames(): Set<string> {
    return new Set([...this.accepted.map(({ draft }) => draft), ...this.skipped].map(({ name }) => name));
  }

  /** Accepts those drafts that GHC accepts together, after any repairs, and skips the others. */
  async verifyAndAdd(drafts: Draft[]): Promise<void> {
    let proposals: Proposal[] = [];
    for (const draft of drafts) proposals.push(...(await this.propose(draft)));

    while (proposals.length > 0) {
      const trial = await this.try(proposals);
      if (trial.newDiagnostics.length === 0) {
        for (const proposal of proposals) this.accepted.push(proposal);
        [this.diagnostics, this.acceptedPlan] = [trial.diagnostics, trial.plan];
        return;
      }
      const blamed = await this.blame(proposals, trial.plan, trial.newDiagnostics);
      const next: Proposal[] = [];
      for (const proposal of proposals) {
        const newDiagnostic = blamed.get(proposal);
        next.push(...(newDiagnostic ? await this.repair(proposal, newDiagnostic) : [proposal]));
      }
      proposals = next;
    }
  }

  /** Like `verifyAndAdd`, for drafts that mend stubbed declarations. If they are accepted, so is the new recovery. */
  async verifyAndAddAfter(recovery: Recovery, verifyAndAdd: () => Promise<void>): Promise<void> {
    const before = { recovery: this.recovery, diagnostics: this.diagnostics, accepted: this.accepted.length };
    [this.recovery, this.diagnostics] = [recovery, recovery.diagnostics];
    await verifyAndAdd();
    if (this.accepted.length === before.accepted) {
      [this.recovery, this.diagnostics] = [before.recovery, before.diagnostics];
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
    const errors = [...ownErrors(this.recovery.stubbed), ...this.diagnostics.filter(isError)].map((error) =>
      this.scratch.problemOf(error),
    );

    return {
      edits: sortEdits(edits),
      signatures: inOrder(signatures),
      imports,
      pragmas,
      skipped: inOrder(this.skipped),
      errors: [...inOrder(errors), ...unique(this.scratch.importErrors.map(({ problem }) => problem))],
    };
  }

  private withRecovery(edits: TextEdit[]): TextEdit[] {
    return withRecovery(edits, this.recovery, signedBy(this.accepted));
  }

  private async try(pending: Proposal[]): Promise<VerifyResult & { plan: Plan }> {
    const { recovery, diagnostics: before } = this;
    const trialPlan = plan(this.module, [...this.accepted, ...pending]);
    return {
      plan: trialPlan,
      ...(await this.verifier.verify({ plan: trialPlan, pending, recovery, before })),
    };
  }

  /** Blames by where the objections are or, if that tells nothing, finds one culprit by halving. */
  private async blame(
    proposals: Proposal[],
    trialPlan: Plan,
    newDiagnostics: MappedDiagnostic[],
  ): Promise<Map<Proposal, MappedDiagnostic>> {
    const suspectsOf = causeFinder(this.module, trialPlan, proposals);
    const blamed = new Map<Proposal, MappedDiagnostic>();
    for (const newDiagnostic of newDiagnostics) {
      const { suspects, certain } = suspectsOf(newDiagnostic);
      for (const suspect of certain ? suspects : []) {
        if (!blamed.has(suspect)) blamed.set(suspect, newDiagnostic);
      }
    }
    if (blamed.size > 0) return blamed;

    const newDiagnostic = newDiagnostics[0] as MappedDiagnostic;
    const culprit = await bisect(proposals, suspectsOf(newDiagnostic).suspects, async (some) => {
      const trial = await this.try(some);
      return trial.newDiagnostics.some(({ declaration }) => declaration === newDiagnostic.declaration);
    });
    return blamed.set(culprit, newDiagnostic);
  }

  private async repair(proposal: Proposal, newDiagnostic: NewDiagnostic): Promise<Proposal[]> {
    // No other spelling of the same type means anything else, but one may do without an import.
    const isFinal = newDiagnostic.isViolation && proposal.needs.length === 0;
    const suggestions = readSuggestions(newDiagnostic.isViolation ? '' : newDiagnostic.message);
    const next = isFinal ? undefined : await this.renderer.renderAgain(proposal, suggestions);
    const annotated = !next && suggestions.isAboutKinds && (await this.withKinds(proposal));
    return annotated
      ? this.propose(annotated)
      : this.keep(proposal.draft, next ?? skipCauseFor(newDiagnostic));
  }

  private withKinds(proposal: Proposal): Promise<Draft | undefined> {
    return withHiddenKinds(proposal, async (probe) => {
      const probed = plan(this.module, [...this.accepted, probe]);
      const diagnostics = await this.scratch.check(
        withRecovery(probed.edits, this.recovery, signedBy(probed.signatures.keys())),
      );
      return diagnostics.filter(({ edit }) => edit && probed.signatures.get(probe)?.edits.includes(edit));
    });
  }

  private async propose(draft: Draft): Promise<Proposal[]> {
    return this.keep(
      draft,
      (await changeOfMeaning(this.scratch, draft)) ?? (await this.renderer.render(draft)),
    );
  }

  private async keep(draft: Draft, outcome: Proposal | SkipCause): Promise<Proposal[]> {
    if ('type' in outcome) return [outcome];
    if (draft.fallback) return this.propose(draft.fallback);
    this.skip(draft, outcome);
    return [];
  }
}

function inOrder<Item extends { line: number; column: number }>(items: Item[]): Item[] {
  return items.toSorted((left, right) => left.line - right.line || left.column - right.column);
}
