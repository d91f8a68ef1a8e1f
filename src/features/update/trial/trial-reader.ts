import { remember } from '../../../collections';
import { isFatal } from '../../../ghc/messages/diagnostics';
import { SynonymTable } from '../../../scope/synonym-table';
import type { TextEdit } from '../../../syntax/edits';
import type { SourceModule } from '../../../syntax/module';
import {
  isError,
  isNew,
  type MappedDiagnostic,
  ofKind,
  restrictedDeclarations,
  type ScratchModule,
} from '../../../typecheck/scratch-module';
import { WildcardAnswers } from '../../../typecheck/wildcard-answers';
import { fromFunctionType } from '../../../types/function-type';
import { printUnqualified } from '../../../types/match';
import { parseTypeIfPossible } from '../../../types/parse';
import { printType } from '../../../types/print';
import { constraintsOf } from '../../../types/tidy';
import { readUseTypes } from '../../uses/use-types';
import { fill, filledType } from '../fill';
import { implausibleAmong } from '../plausible';
import type { StaleSignature } from '../stale-signatures';
import type { Unit, Units } from '../units';
import type { Originals } from './originals';
import type { Copy, Trial } from './trial';
import { answersFor } from './trial-copy';

type UnitError = [Unit, MappedDiagnostic];

/** Fills in a trial from GHC's diagnostics, one module at a time. */
export class TrialReader {
  constructor(
    private readonly trial: Trial,
    private readonly units: Units,
    private readonly originals: Originals,
  ) {}

  async read(scratch: ScratchModule, diagnostics: MappedDiagnostic[]): Promise<void> {
    const { trial } = this;
    const { module, compiler } = scratch;
    const copy = trial.copies.get(module) as Copy;
    copy.recovery.diagnostics = diagnostics;
    const errors = this.errorsIn(module, copy);
    for (const [unit, error] of errors) this.addError(unit, error);
    for (const alias of this.restrictedAliases(module, copy, errors)) {
      this.object(alias, { kind: 'ambiguous-type' });
    }
    for (const signature of copy.unwritable) this.object(signature, { kind: 'other' });
    trial.isFatal ||= diagnostics.some(isFatal);
    if (diagnostics.some(isFatal) || copy.retypings.size + copy.probes.length + errors.length === 0) return;

    const synonymTable = await SynonymTable.of(module, compiler);
    await this.readTypes(copy, synonymTable);
    await this.readImplausible(module, synonymTable);
    if (trial.errors.size > 0) return;
    for (const [site, use] of await readUseTypes(scratch, copy.probes, diagnostics)) {
      trial.uses.set(site, use);
    }
  }

  /** The errors that count, each with its unit. */
  private errorsIn(module: SourceModule, { retypings, recovery }: Copy): UnitError[] {
    const { trial, units, originals } = this;
    const owners = new Map<TextEdit | undefined, StaleSignature>(
      [...retypings].flatMap(([signature, edits]) => edits.map((edit) => [edit, signature] as const)),
    );
    const probed = trial.probed.map((signature) => units.of(signature));
    // The most general type of a binding leaves variables open at its uses, which a chosen type will not.
    const mayBeAmbiguous = (unit: Unit): boolean =>
      probed.some((one) => one !== unit && units.affectedBy(one).has(unit));
    const counts = (unit: Unit, error: MappedDiagnostic): boolean =>
      (trial.active.has(unit) || !originals.broken.has(unit)) &&
      isNew(error, trial.givenUp.get(unit) ?? []) &&
      !(error.content.kind === 'method-type' && trial.probed.some((one) => one === owners.get(error.edit))) &&
      !(error.content.kind === 'ambiguous-type' && mayBeAmbiguous(unit));
    return recovery.diagnostics.filter(isError).flatMap((error) =>
      units
        .at(module, owners.get(error.edit)?.declaration ?? error.declaration)
        .filter((unit) => counts(unit, error))
        .map((unit): UnitError => [unit, error]),
    );
  }

  /** The aliases that have come under the monomorphism restriction, and so are to blame for the errors of their users. */
  private restrictedAliases(module: SourceModule, { recovery }: Copy, errors: UnitError[]): StaleSignature[] {
    const { trial, units, originals } = this;
    if (trial.probed.length > 0) return [];
    const before = restrictedDeclarations(originals.recoveries.get(module)?.diagnostics ?? []);
    return [...restrictedDeclarations(recovery.diagnostics)]
      .flatMap((declaration) => (before.has(declaration) ? [] : units.at(module, declaration)))
      .filter((unit) => !originals.broken.has(unit) && !trial.givenUp.has(unit))
      .filter((unit) => errors.some(([user]) => units.usersOf(unit).includes(user)))
      .flatMap((unit) => unit.signatures.filter(({ kind }) => kind === 'alias'));
  }

  private async readTypes(copy: Copy, synonymTable: SynonymTable): Promise<void> {
    const { trial } = this;
    const { diagnostics } = copy.recovery;
    const wildcards = new WildcardAnswers(diagnostics);
    for (const [signature, edits] of copy.retypings) {
      const partial = trial.partials.get(signature);
      if (!partial || !copy.isActive(diagnostics, signature.range.start)) continue;
      const answers = answersFor(signature, partial, edits, diagnostics, wildcards);
      trial.answers.set(signature, answers);
      const added = partial.isBlank ? [] : fill(signature.name, partial.type, answers).added;
      for (const one of await implausibleAmong(added, synonymTable.namespace)) {
        this.object(signature, { kind: 'no-instance', constraint: printType(one) });
      }
      const type = filledType(signature.name, partial, answers);
      if (!type) this.object(signature, { kind: 'other' });
      if (!type || trial.errors.has(this.units.of(signature))) continue;
      await synonymTable.learnAll([
        type,
        fromFunctionType(signature.old),
        fromFunctionType(signature.written),
      ]);
      await synonymTable.learnSuperclasses(constraintsOf(type));
      trial.types.set(signature, { type, synonymTable });
    }
  }

  private async readImplausible(module: SourceModule, synonymTable: SynonymTable): Promise<void> {
    const { errors, implausible } = this.trial;
    const own = [...errors].flatMap(([unit, some]) => (unit.module === module ? some : []));
    const lacking = ofKind('no-instance', own).flatMap(
      ({ content }) => parseTypeIfPossible(content.constraint) ?? [],
    );
    for (const one of await implausibleAmong(lacking, synonymTable.namespace)) {
      await synonymTable.learn(one);
      implausible.add(printType(one)).add(printUnqualified(synonymTable.normalise(one)));
    }
  }

  /** Records an objection of addsig's own to a partial signature, in the form of one of GHC's errors. */
  private object(signature: StaleSignature, content: MappedDiagnostic['content']): void {
    const { range, declaration } = signature;
    const message =
      content.kind === 'no-instance'
        ? `No instance for ${content.constraint}`
        : 'its new type cannot be written';
    const error = {
      severity: 'error',
      deferred: true,
      message,
      content,
      offset: range.start,
      declaration,
    } as const;
    this.addError(this.units.of(signature), error);
  }

  private addError(unit: Unit, error: MappedDiagnostic): void {
    remember(this.trial.errors, unit, () => []).push(error);
  }
}
