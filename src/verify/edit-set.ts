import { SignatureWriter } from '../edits/writer';
import { readSuggestions } from '../ghc/messages/suggestions';
import { CAUTIONS, type Options } from '../options';
import type { Annotation, Skip, SkipCause } from '../request';
import type { TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { stayResponsive } from '../system/event-loop';
import type { Draft } from '../typecheck/draft';
import { type Recovery, withRecovery } from '../typecheck/recover';
import type { MappedDiagnostic, ScratchModule, SharedLoad } from '../typecheck/scratch-module';
import { overlay } from '../typecheck/stubs';
import { WildcardAnswers } from '../typecheck/wildcard-answers';
import { type Proposal, signedBy } from '../wording/proposal';
import { TypeRenderer } from '../wording/render';
import { annotationOf, skipOf } from './annotation';
import { blame } from './blame';
import { withHiddenKinds } from './hidden-kinds';
import { changeOfMeaning } from './invariants/same-recursion';
import { changeOfUses } from './invariants/same-uses';
import { type NewDiagnostic, skipCauseFor } from './new-diagnostics';
import { type Plan, plan, wholeType } from './plan';
import { editsFor, type Verifier, type VerifyResult } from './verifier';

/** Everything that an edit set has decided. It is immutable, so that `transaction` can roll back to it. */
interface State {
  recovery: Recovery;
  /** GHC's diagnostics for the scratch module with the accepted edits applied. */
  diagnostics: MappedDiagnostic[];
  accepted: Proposal[];
  plan: Plan;
  skipped: Skip[];
  /** The cautions that no longer count. The option `allow` takes effect only once a signature needs it. */
  allowed: string[];
}

/** The drafts that got no signature, each with the reason. */
export type Rejections = Map<Draft, SkipCause>;

/**
 * The signatures that GHC has accepted for a module, and the bindings that were skipped. A signature can only
 * be added through `verifyAndAdd`, so the edits are always verified together.
 */
export class EditSet {
  readonly writer: SignatureWriter;
  private readonly module: SourceModule;
  private readonly renderer: TypeRenderer;
  private state: Readonly<State>;

  constructor(
    readonly scratch: ScratchModule,
    recovery: Recovery,
    private readonly options: Options,
    readonly verifier: Verifier,
  ) {
    this.module = scratch.module;
    this.renderer = new TypeRenderer(scratch, options);
    this.writer = new SignatureWriter(this.module, options.width, scratch.compiler.language);
    this.state = {
      recovery,
      diagnostics: recovery.diagnostics,
      accepted: [],
      plan: plan(this.module, []),
      skipped: [],
      allowed: [],
    };
  }

  get recovery(): Recovery {
    return this.state.recovery;
  }

  get diagnostics(): MappedDiagnostic[] {
    return this.state.diagnostics;
  }

  get accepted(): readonly Proposal[] {
    return this.state.accepted;
  }

  get plan(): Plan {
    return this.state.plan;
  }

  get edits(): TextEdit[] {
    return this.state.plan.edits;
  }

  /** Typechecks the scratch module with these edits on top of the accepted ones. The set does not change. */
  check(edits: TextEdit[]): Promise<MappedDiagnostic[]> {
    return this.scratch.check(this.onTopOfAccepted(edits));
  }

  /** These edits, the accepted ones, and the stubs that the module needs to compile. */
  onTopOfAccepted(edits: TextEdit[]): TextEdit[] {
    return withRecovery(overlay(this.edits, edits), this.recovery, signedBy(this.accepted));
  }

  /** Runs `work`, and rolls back its changes to the set unless it returns true. */
  async transaction(work: () => Promise<boolean>): Promise<boolean> {
    const before = this.state;
    const isKept = await work();
    if (!isKept) this.state = before;
    return isKept;
  }

  /**
   * Continues from a newer load of the module, for example after a signature has repaired a broken binding.
   */
  rebase(recovery: Recovery): void {
    this.state = { ...this.state, recovery, diagnostics: recovery.diagnostics };
  }

  skip(subject: Pick<Draft, 'name' | 'offset'>, cause: SkipCause): void {
    this.state = { ...this.state, skipped: [...this.state.skipped, skipOf(this.module, subject, cause)] };
  }

  /** The names that have been signed or skipped so far. */
  decidedNames(): Set<string> {
    return new Set(
      [...this.accepted.map(({ draft }) => draft), ...this.state.skipped].map(({ name }) => name),
    );
  }

  /**
   * Adds the drafts that GHC accepts together. A draft that causes a new diagnostic is reworded and tried
   * again, and is skipped once it has no wording left.
   */
  async verifyAndAdd(
    drafts: Draft[],
    { allOrNone = false, shared }: { allOrNone?: boolean; shared?: SharedLoad } = {},
  ): Promise<Rejections> {
    const rejections = await this.addWhatPasses(drafts, allOrNone, shared);
    const { allow } = this.options;
    const allowed = [...rejections].flatMap(([draft, { reason }]) => (allow.includes(reason) ? draft : []));
    if (allowed.length > 0 && this.state.allowed !== allow) {
      this.state = { ...this.state, allowed: allow };
      for (const draft of allowed) rejections.delete(draft);
      const remaining = await this.addWhatPasses(allOrNone ? drafts : allowed, allOrNone);
      for (const [draft, cause] of remaining) rejections.set(draft, cause);
    }
    for (const [draft, cause] of rejections) {
      rejections.set(draft, await this.withSignature(draft, cause));
      this.skip(draft, rejections.get(draft) ?? cause);
    }
    return rejections;
  }

  private async withSignature(draft: Draft, cause: SkipCause): Promise<SkipCause> {
    const isWithheld = CAUTIONS.includes(cause.reason) && !this.state.allowed.includes(cause.reason);
    const outcome = isWithheld ? await this.renderer.render(draft) : cause;
    return 'type' in outcome
      ? { ...cause, signature: this.writer.oneLine(draft, wholeType(outcome)) }
      : cause;
  }

  private async addWhatPasses(drafts: Draft[], allOrNone: boolean, shared?: SharedLoad): Promise<Rejections> {
    const rejections: Rejections = new Map();
    const pending = new Map<Draft, Proposal>();
    const record = (draft: Draft, outcome: Proposal | SkipCause): void => {
      if ('type' in outcome) pending.set(draft, outcome);
      else {
        pending.delete(draft);
        rejections.set(draft, outcome);
      }
    };
    for (const draft of drafts) record(draft, await this.propose(draft));

    while (pending.size > 0 && !(allOrNone && rejections.size > 0)) {
      const proposals = [...pending.values()];
      const { plan: tried, diagnostics, newDiagnostics } = await this.try(proposals, shared);
      if (newDiagnostics.length === 0) {
        this.state = { ...this.state, diagnostics, plan: tried, accepted: [...this.accepted, ...proposals] };
        break;
      }
      const blamed = await blame(this.module, proposals, tried, newDiagnostics, (some) => this.try(some));
      for (const [draft, proposal] of pending) {
        const newDiagnostic = blamed.get(proposal);
        if (newDiagnostic) record(draft, await this.repair(proposal, newDiagnostic));
      }
    }
    return rejections;
  }

  /** The accepted edits and those of some drafts, as far as they can be worded. GHC has not seen them. */
  async unverifiedPlan(drafts: Draft[]): Promise<Plan> {
    const proposals = [...this.accepted];
    for (const draft of drafts) {
      const outcome = await this.renderer.render(draft);
      if ('type' in outcome) proposals.push(outcome);
    }
    return plan(this.module, proposals);
  }

  result(): Annotation {
    return annotationOf(this.scratch, this.writer, this.state);
  }

  private async try(pending: Proposal[], shared?: SharedLoad): Promise<VerifyResult & { plan: Plan }> {
    const { recovery, diagnostics: before } = this;
    const trialPlan = plan(this.module, [...this.accepted, ...pending]);
    const input = { plan: trialPlan, pending, recovery, before, allowed: this.state.allowed, shared };
    return { plan: trialPlan, ...(await this.verifier.verify(input)) };
  }

  /** Returns the next proposal to try in place of one that was blamed, or the reason for giving up. */
  private async repair(proposal: Proposal, newDiagnostic: NewDiagnostic): Promise<Proposal | SkipCause> {
    // Rewording cannot fix a violation, since the type stays the same, unless the cause is an import that
    // another wording does without.
    const isFinal = newDiagnostic.isViolation && proposal.needs.length === 0;
    const suggestions = readSuggestions(newDiagnostic.isViolation ? '' : newDiagnostic.message);
    const next = isFinal ? undefined : await this.renderer.renderAgain(proposal, suggestions);
    const annotated = !next && suggestions.isAboutKinds && (await this.withKinds(proposal));
    return annotated
      ? this.propose(annotated)
      : this.orFallback(proposal.draft, next ?? skipCauseFor(newDiagnostic));
  }

  private withKinds(proposal: Proposal): Promise<Draft | undefined> {
    return withHiddenKinds(proposal, async (probe) => {
      const probed = plan(this.module, [...this.accepted, probe]);
      const diagnostics = await this.scratch.check(editsFor({ plan: probed, recovery: this.recovery }));
      return new WildcardAnswers(diagnostics).inEdit(probed.signatures.get(probe)?.edits[0]);
    });
  }

  private async propose(draft: Draft): Promise<Proposal | SkipCause> {
    await stayResponsive(this.scratch.signal);
    const cautions = [
      draft.caution,
      await changeOfMeaning(this.scratch, draft),
      await changeOfUses(this.scratch, draft),
    ];
    const caution = cautions.find((one) => one && !this.state.allowed.includes(one.reason));
    return this.orFallback(draft, caution ?? (await this.renderer.render(draft)));
  }

  private async orFallback(
    { fallback }: Draft,
    outcome: Proposal | SkipCause,
  ): Promise<Proposal | SkipCause> {
    return 'reason' in outcome && fallback ? this.propose(fallback) : outcome;
  }
}
