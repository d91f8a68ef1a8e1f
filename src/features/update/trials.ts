import { closure, indexBy } from '../../collections';
import { isFatal } from '../../ghc/messages/diagnostics';
import { SynonymTable } from '../../scope/synonym-table';
import type { Declaration } from '../../syntax/declarations';
import { insertion, type TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { Draft } from '../../typecheck/draft';
import { type Recovery, withRecovery } from '../../typecheck/recover';
import { isError, type MappedDiagnostic } from '../../typecheck/scratch-module';
import { overlay } from '../../typecheck/stubs';
import { type WildcardAnswer, WildcardAnswers } from '../../typecheck/wildcard-answers';
import { fromFunctionType } from '../../types/function-type';
import { substitute } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { renameVariables, type Type, variablesOf } from '../../types/type';
import type { EditSet } from '../../verify/edit-set';
import { fill } from './fill';
import type { PartialSignature, PartialSignatures } from './partial-signatures';
import { implausibleAmong } from './plausible';
import { retyped, type StaleSignature } from './stale-signatures';
import { type Unit, Units } from './units';

/** What GHC makes of some partial signatures. */
export interface Trial {
  partials: PartialSignatures;
  /** The units that have errors. A constraint that GHC has inferred and nobody would mean counts as one. */
  errors: Map<Unit, MappedDiagnostic[]>;
  /** Whether an error kept GHC from typechecking the bodies, so that the absence of others says nothing. */
  isFatal: boolean;
  answers: Map<StaleSignature, WildcardAnswer[]>;
  /** The edits that make the copy, and how it was recovered. */
  edits: TextEdit[];
  /** Among those, the edits that write each partial signature. The first of them holds the type. */
  retypings: Map<StaleSignature, TextEdit[]>;
  recovery: Recovery;
}

/**
 * Without this, GHC before 9.6 infers no constraint such as `MonadReader Env m`. Verifying adds it where it is
 * needed.
 */
const FLEXIBLE_CONTEXTS = insertion(0, '{-# LANGUAGE FlexibleContexts #-}\n');

/** Tries partial signatures in place of written ones, any number in one load. */
export class Trials {
  readonly module: SourceModule;
  readonly units: Units;
  /** The units that have errors as they are written, with those errors. */
  readonly broken: Map<Unit, MappedDiagnostic[]>;
  private readonly brokenDeclarations: Set<Declaration | undefined>;
  private readonly original: Recovery;

  static async open(editSet: EditSet): Promise<Trials> {
    return new Trials(editSet, await SynonymTable.of(editSet.scratch.module, editSet.scratch.compiler));
  }

  private constructor(
    readonly editSet: EditSet,
    readonly synonymTable: SynonymTable,
  ) {
    this.module = editSet.scratch.module;
    this.units = new Units(this.module, (clause) => editSet.scratch.keeps(clause));
    this.original = editSet.recovery;
    const errors = errorsOf(this.original);
    this.brokenDeclarations = new Set(errors.map(({ declaration }) => declaration));
    this.broken = indexBy(errors, ({ declaration }) => this.units.at(declaration));
  }

  /** Of the broken units, only the `active` ones are typechecked as they are written. The others stay stubbed out. */
  async run(partials: PartialSignatures, active: ReadonlySet<Unit>): Promise<Trial> {
    const { editSet } = this;
    const spelt = await this.withMissingConstraints(partials);
    const retypings = retyped(spelt.types);
    const recovery = this.recoveryWithout(active);
    const edits = withRecovery(
      [FLEXIBLE_CONTEXTS, ...overlay(spelt.edits, [...retypings.values()].flat())],
      recovery,
    );
    const diagnostics = await editSet.scratch.check(edits);

    const wildcards = new WildcardAnswers(diagnostics);
    const answers = new Map([...retypings].map(([signature, [edit]]) => [signature, wildcards.inEdit(edit)]));
    const implausible = await Promise.all(
      [...partials].map(([signature, partial]) =>
        implausibleIn(signature, partial, answers.get(signature) ?? [], this.synonymTable),
      ),
    );
    const owners = new Map([...retypings].map(([signature, [edit]]) => [edit, signature.declaration]));
    const errors = indexBy([...diagnostics.filter(isError), ...implausible.flat()], ({ edit, declaration }) =>
      this.unitsAt(owners.get(edit) ?? declaration).filter(
        (unit) => active.has(unit) || !this.broken.has(unit),
      ),
    );
    return {
      partials,
      errors,
      isFatal: diagnostics.some(isFatal),
      answers,
      edits,
      retypings,
      recovery: { ...recovery, diagnostics },
    };
  }

  /**
   * Makes sure that GHC sees every body that a new type for these units would affect: their users, and those of any
   * user without a signature. If it does not, the slice is widened by whole chains, so that this happens only once.
   */
  requireUsers(units: Unit[], areChainsWanted: boolean): void {
    const {
      module,
      editSet: { scratch },
    } = this;
    const usersOf = ({ names }: Declaration): Declaration[] => module.mentions.usersOf(names);
    const isUnsigned = ({ names }: Declaration): boolean => names.some((name) => !module.hasSignature(name));
    const clauses = units.flatMap((unit) => unit.clauses);
    const affected = clauses.some(({ kind }) => kind === 'instance')
      ? module.declarations
      : [...closure(clauses.flatMap(usersOf), (user) => (isUnsigned(user) ? usersOf(user) : []))];
    if (affected.every((one) => scratch.keeps(one) || one.kind === 'header')) return;
    scratch.require(areChainsWanted ? [...closure(affected, usersOf)] : affected);
  }

  /** The failing units, apart from those that may only fail because they use another, or one that is being probed. */
  firstFailing({ errors, isFatal: isCutShort }: Trial, probing: Unit[]): Unit[] {
    const failing = [...errors.keys()];
    if (isCutShort) return failing.filter((unit) => errors.get(unit)?.some(isFatal));
    const uses = (user: Unit, used: Unit): boolean => user !== used && this.units.calleesOf(user).has(used);
    const relevant = failing.filter(
      (unit) => probing.includes(unit) || !probing.some((used) => uses(unit, used)),
    );
    return relevant.filter((unit) => !relevant.some((used) => uses(unit, used) && !uses(used, unit)));
  }

  /** A signature's type in a trial, with its wildcards filled in. Undefined if it cannot be read. */
  typeIn({ partials, answers }: Trial, signature: StaleSignature): Type | undefined {
    const partial = partials.get(signature);
    if (!partial) return fromFunctionType(signature.written);
    const { inferred, kept, variables } = fill(
      signature.name,
      partial.type,
      answers.get(signature) ?? [],
      partial,
    );
    const type = parseTypeIfPossible(inferred);
    return type && substitute(renameApart(type, variables.fixed), kept);
  }

  /** A declaration without a signature counts if it compiled as it was written, since the update has then broken it. */
  private unitsAt(declaration: Declaration | undefined): Unit[] {
    return this.brokenDeclarations.has(declaration)
      ? this.units.at(declaration)
      : this.units.usersAt(declaration);
  }

  private recoveryWithout(active: ReadonlySet<Unit>): Recovery {
    const { stubs, stubbed, overrides } = this.original;
    const isActive = (offset: number): boolean => [...active].some((unit) => this.units.holds(unit, offset));
    return {
      stubs: stubs.filter(({ start }) => !isActive(start)),
      stubbed: new Map([...stubbed].filter(([{ start }]) => !isActive(start))),
      overrides,
      diagnostics: [],
    };
  }

  /** A constraint from an error message may name a class that is not in scope, so it is worded, with its import. */
  private async withMissingConstraints(
    partials: PartialSignatures,
  ): Promise<{ types: Map<StaleSignature, Type>; edits: TextEdit[] }> {
    const drafts = new Map<Draft, StaleSignature>();
    for (const [signature, { type, missing = [] }] of partials) {
      const { name, declaration, range } = signature;
      const subject = { name, declaration, offset: range.start, kind: 'updated', isPattern: false } as const;
      if (missing.length > 0) {
        drafts.set({ ...subject, ...fill(name, type, [], { missing }), place: () => [] }, signature);
      }
    }
    const { signatures, edits } = await this.editSet.unverifiedPlan([...drafts.keys()]);
    const types = new Map([...partials].map(([signature, { type }]) => [signature, type]));
    for (const [{ draft }, { type }] of signatures) {
      const signature = drafts.get(draft);
      if (signature) types.set(signature, type);
    }
    return { types, edits };
  }
}

/** All the errors that a module has as it is written. */
export function errorsOf({ stubbed, asWritten, diagnostics }: Recovery): MappedDiagnostic[] {
  return [...stubbed.values(), ...(asWritten?.errors ?? []), ...diagnostics.filter(isError)];
}

/** Gives variables the names that the user has for them, and keeps any other of such a name apart. */
function renameApart(type: Type, names: ReadonlyMap<string, string>): Type {
  const taken = [...names.values()];
  return renameVariables(
    type,
    new Map(
      variablesOf(type).map((one) => [one, names.get(one) ?? (taken.includes(one) ? `${one}''` : one)]),
    ),
  );
}

async function implausibleIn(
  { name }: StaleSignature,
  partial: PartialSignature,
  answers: WildcardAnswer[],
  { namespace }: SynonymTable,
): Promise<MappedDiagnostic[]> {
  const [answer] = answers;
  if (!answer || partial.isBlank) return [];
  return (await implausibleAmong(fill(name, partial.type, answers).added, namespace))
    .map((one) => printType(one))
    .map((constraint) => ({
      ...answer,
      severity: 'error',
      deferred: true,
      message: `No instance for ${constraint}`,
      content: { kind: 'no-instance', constraint },
    }));
}
