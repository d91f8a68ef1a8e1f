import type { Options } from '../options';
import { sortEdits, type TextEdit } from '../source/edits';
import type { SourceModule } from '../source/module';
import { signatureStyle } from '../source/style';
import { layOutSignature, type SignatureStyle } from '../types/layout';
import { prefixForm, type Type } from '../types/type';
import { objectionsTo, suspectFinder } from './objections';
import { Phraser } from './phrase';
import { type Draft, type Plan, plan, type Proposal } from './proposal';
import type { Recovery } from './recover';
import type { Annotation, Refusal, Skip } from './request';
import { type Finding, isError, type Workbench } from './workbench';

type Subject = Pick<Draft, 'name' | 'isPattern'>;

/** Keeps what GHC has accepted so far. No signature gets in but through `settle`, which puts it to GHC. */
export class Ledger {
  readonly accepted: Proposal[] = [];
  /** What GHC says about the module with `edits` in. */
  findings: Finding[];
  private readonly module: SourceModule;
  private readonly skipped: Skip[] = [];
  private readonly phraser: Phraser;
  readonly style: SignatureStyle;
  private acceptedPlan: Plan;

  constructor(
    readonly bench: Workbench,
    readonly recovery: Recovery,
    private readonly options: Options,
  ) {
    this.module = bench.module;
    this.findings = recovery.findings;
    this.phraser = new Phraser(bench, options);
    this.style = signatureStyle(this.module);
    this.acceptedPlan = plan(this.module, []);
  }

  /** The accepted edits, and the stubs that only the copy has. */
  get edits(): TextEdit[] {
    return [...this.acceptedPlan.edits, ...this.recovery.stubs];
  }

  skip({ name, offset }: Pick<Draft, 'name' | 'offset'>, refusal: Refusal): void {
    this.skipped.push({ name, ...this.module.lines.positionAt(offset), ...refusal });
  }

  /** The lines of a signature that begins at the column of `offset`. */
  layOut(subject: Subject, type: Type, offset: number): string[] {
    const room = this.options.width - this.module.lines.layoutColumn(offset) + 1;
    return layOutSignature(subjectText(subject), type, this.style, room);
  }

  /** Accepts those drafts that GHC accepts together, after any repairs, and skips the others. */
  async settle(drafts: Draft[]): Promise<void> {
    let proposals: Proposal[] = [];
    for (const draft of drafts) proposals.push(...this.keep(draft, await this.phraser.phrase(draft)));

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

  result(): Annotation {
    const { edits, imports, pragmas } = this.acceptedPlan;
    const signatures = [...this.acceptedPlan.signatures].map(([{ draft }, written]) => ({
      name: draft.name,
      kind: draft.kind,
      ...this.module.lines.positionAt(draft.offset),
      text: layOutSignature(subjectText(draft), written.type, this.style, Infinity).join(''),
      edits: written.edits,
    }));
    const { casualties, stubs } = this.recovery;
    const remaining = this.findings.filter(
      (finding) => isError(finding) && !(finding.edit && stubs.includes(finding.edit)),
    );
    const errors = [...casualties.values(), ...remaining].map((error) => this.bench.problemOf(error));
    const [sortedSignatures, skipped] = [inOrder(signatures), inOrder(this.skipped)];
    return {
      edits: sortEdits(edits),
      signatures: sortedSignatures,
      imports,
      pragmas,
      skipped,
      errors: inOrder(errors),
    };
  }

  private async try(
    proposals: Proposal[],
  ): Promise<{ plan: Plan; findings: Finding[]; objections: Finding[] }> {
    const trialPlan = plan(this.module, [...this.accepted, ...proposals]);
    const findings = await this.bench.check([...trialPlan.edits, ...this.recovery.stubs]);
    return {
      plan: trialPlan,
      findings,
      objections: objectionsTo(this.module, proposals, this.findings, findings),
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
    const { suspects } = suspectsOf(objection);
    const ordered = [...new Set([...suspects, ...proposals])];
    let [innocent, guilty] = [0, ordered.length];
    while (guilty - innocent > 1) {
      const size =
        innocent === 0 && suspects.length > 0 && suspects.length < guilty
          ? suspects.length
          : (innocent + guilty) >> 1;
      const trial = await this.try(ordered.slice(0, size));
      if (trial.objections.some(({ declaration }) => declaration === objection.declaration)) guilty = size;
      else innocent = size;
    }
    return blamed.set(ordered[guilty - 1] as Proposal, objection);
  }

  private async repair(proposal: Proposal, objection: Finding): Promise<Proposal[]> {
    const { draft } = proposal;
    const { message, declaration, edit } = objection;
    const next = await this.phraser.rephrase(proposal, message);
    if (next) return this.keep(draft, next);
    if (!isError(objection))
      return this.keep(draft, {
        reason: 'adds-warning',
        message: `its signature adds a warning: ${message}`,
      });
    if (draft.kind === 'updated' && !edit && !declaration?.names.includes(draft.name)) {
      const { line } = this.module.lines.positionAt(objection.offset);
      return this.keep(draft, {
        reason: 'breaks-users',
        message: `its new type would break line ${line}: ${message}`,
      });
    }
    return this.keep(draft, { reason: 'rejected', message: `GHC rejects its signature: ${message}` });
  }

  private keep(draft: Draft, outcome: Proposal | Refusal): Proposal[] {
    if ('type' in outcome) return [outcome];
    this.skip(draft, outcome);
    return [];
  }
}

function subjectText({ name, isPattern }: Subject): string {
  return (isPattern ? 'pattern ' : '') + prefixForm(name);
}

function inOrder<Item extends { line: number; column: number }>(items: Item[]): Item[] {
  return items.toSorted((left, right) => left.line - right.line || left.column - right.column);
}
