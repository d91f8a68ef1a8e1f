import type { Declaration } from '../../syntax/declarations';
import { insertion, type TextEdit } from '../../syntax/edits';
import type { Type } from '../../types/type';
import { isError, type MappedDiagnostic, type PendingCheck, ScratchModule } from '../scratch-module';
import { overlay } from '../stubs';
import { contentsOf, type SliceTarget } from './contents';
import { cutsFor, importsFor } from './cuts';
import { withLostKinds } from './stand-ins';

/**
 * The slice left out something that is needed. `missing` lists those declarations, and is empty if they are unknown.
 * `role` says where they go in the next slice's target. Those that may be changed are `wanted`, so their users come too.
 */
export class SliceTooSmallError extends Error {
  constructor(
    readonly missing: Declaration[] = [],
    readonly role: 'wanted' | 'alsoKept' = 'alsoKept',
  ) {
    super('the question needs more of the module');
  }
}

/** Turns off the warning about unused bindings, since a slice cuts out the users of most. */
const NO_UNUSED_WARNINGS = insertion(0, '{-# OPTIONS_GHC -Wno-unused-top-binds #-}\n');

/** A scratch module whose copy holds only what one request needs, so that it typechecks faster. */
export class Slice extends ScratchModule {
  readonly cuts: TextEdit[];
  /** The number of declarations kept, which shows whether widening the target changed the slice. */
  readonly size: number;
  private readonly byDeclaration: Map<Declaration, TextEdit[]>;
  private readonly imports: Map<TextEdit, string[]>;
  private readonly typed: Map<string, Type>;

  constructor(whole: ScratchModule, target: SliceTarget) {
    super(whole.module, whole.compiler, whole.extraWarnings, whole.signal);
    this.importErrors = whole.importErrors;
    this.knownTypes = whole.knownTypes;
    const contents = contentsOf(whole, target);
    this.typed = contents?.typed ?? new Map<string, Type>();
    this.imports = importsFor(this.module, this.typed);
    this.byDeclaration = contents ? cutsFor(this.module, contents) : new Map<Declaration, TextEdit[]>();
    this.cuts = [...this.byDeclaration.values()].flat();
    this.size = contents?.kept.size ?? Infinity;
  }

  get isWhole(): boolean {
    return this.cuts.length === 0;
  }

  override keeps(declaration: Declaration | undefined): boolean {
    return !declaration || !this.byDeclaration.has(declaration);
  }

  override require(declarations: Declaration[]): void {
    const missing = declarations.filter((declaration) => !this.keeps(declaration));
    if (missing.length > 0) throw new SliceTooSmallError(missing, 'wanted');
  }

  /** Prepares a load with the cuts and the edits. Reading it throws a `SliceTooSmallError` if a cut has caused an error. */
  override prepareCheck(edits: TextEdit[]): PendingCheck {
    if (this.isWhole) return super.prepareCheck(edits);
    const pending = super.prepareCheck([
      NO_UNUSED_WARNINGS,
      ...this.imports.keys(),
      ...overlay(this.cuts, edits),
    ]);
    return {
      copy: { ...pending.copy, isSliced: true },
      read: (load) => this.withoutSideEffectsOfCuts(pending.read(load)),
    };
  }

  private withoutSideEffectsOfCuts(diagnostics: MappedDiagnostic[]): MappedDiagnostic[] {
    const cuts = new Set([...this.cuts, ...this.imports.keys()]);
    const isCut = (declaration: Declaration): boolean => this.byDeclaration.has(declaration);
    const missing = diagnostics.filter(isError).flatMap(({ edit, declaration, content }) => {
      if (edit && cuts.has(edit)) {
        const names = this.imports.get(edit);
        for (const name of names ?? declaration?.names ?? []) this.knownTypes?.markUnwritable(name);
        return names?.flatMap((name) => this.module.clausesOf(name)) ?? declaration ?? [];
      }
      return content.kind === 'unknown-name' && !edit
        ? this.module.clausesOf(content.name).filter(isCut)
        : [];
    });
    for (const name of withLostKinds(this.typed, diagnostics)) {
      this.knownTypes?.markUnwritable(name);
      missing.push(...this.module.clausesOf(name));
    }
    if (missing.length > 0) throw new SliceTooSmallError(missing);
    return diagnostics.filter((diagnostic) => {
      const { edit, declaration, content } = diagnostic;
      const isOurs = edit !== undefined && !cuts.has(edit);
      const isArtefact =
        content.kind === 'unused-import' ||
        (edit !== undefined && cuts.has(edit)) ||
        (declaration !== undefined && isCut(declaration));
      return isError(diagnostic) || isOurs || !isArtefact;
    });
  }
}
