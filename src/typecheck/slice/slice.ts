import type { Declaration } from '../../syntax/declarations';
import { insertion, type TextEdit } from '../../syntax/edits';
import { type Finding, isError, type Trial, Workbench } from '../scratch-module';
import { overlay } from '../stubs';
import { type Focus, reachOf } from './contents';
import { cutsFor } from './cuts';

/** The slice cannot answer a question, for lack of these declarations or, with none given, of any. */
export class ThinSlice extends Error {
  constructor(readonly missing: Declaration[] = []) {
    super('the question needs more of the module');
  }
}

/** With their users gone, most bindings would be reported. */
const QUIET = insertion(0, '{-# OPTIONS_GHC -Wno-unused-top-binds #-}\n');

/** A workbench whose copy holds only what one question needs. */
export class SlicedBench extends Workbench {
  readonly cuts: TextEdit[];
  /** Grows with the focus, if that changes the copy. */
  readonly size: number;
  private readonly byDeclaration: Map<Declaration, TextEdit[]>;

  constructor(whole: Workbench, focus: Focus) {
    super(whole.module, whole.compiler, whole.extraWarnings, whole.signal);
    this.gaps = whole.gaps;
    const reach = reachOf(whole, focus);
    this.byDeclaration = reach ? cutsFor(this.module, reach) : new Map<Declaration, TextEdit[]>();
    this.cuts = [...this.byDeclaration.values()].flat();
    this.size = reach?.kept.size ?? Infinity;
  }

  get isWhole(): boolean {
    return this.cuts.length === 0;
  }

  override keeps(declaration: Declaration | undefined): boolean {
    return !declaration || !this.byDeclaration.has(declaration);
  }

  /** Reading its load throws a `ThinSlice` if the cuts have caused an error. */
  override trial(edits: TextEdit[]): Trial {
    if (this.isWhole) return super.trial(edits);
    const trial = super.trial([QUIET, ...overlay(this.cuts, edits)]);
    return {
      copy: { ...trial.copy, isSliced: true },
      read: (load) => this.withoutArtefacts(trial.read(load)),
    };
  }

  private withoutArtefacts(findings: Finding[]): Finding[] {
    const cuts = new Set(this.cuts);
    const isCut = (declaration: Declaration): boolean => this.byDeclaration.has(declaration);
    const missing = findings.filter(isError).flatMap(({ edit, declaration, says }) => {
      if (edit && cuts.has(edit)) return declaration ?? [];
      return says.kind === 'unknown-name' && !edit ? this.module.clausesOf(says.name).filter(isCut) : [];
    });
    if (missing.length > 0) throw new ThinSlice(missing);
    return findings.filter((finding) => {
      const { edit, declaration, says } = finding;
      const isOurs = edit !== undefined && !cuts.has(edit);
      const isArtefact = says.kind === 'unused-import' || (declaration !== undefined && isCut(declaration));
      return isError(finding) || isOurs || !isArtefact;
    });
  }
}
