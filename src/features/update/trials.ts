import { groupBy, remember } from '../../collections';
import { isFatal } from '../../ghc/messages/diagnostics';
import { hasTypeApplication } from '../../lexical';
import type { Request } from '../../request';
import { SynonymTable } from '../../scope/synonym-table';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { CheckedModule, ProjectCheck } from '../../typecheck/project-check';
import { type Recovery, withRecovery } from '../../typecheck/recover';
import {
  isError,
  type MappedDiagnostic,
  ofKind,
  restrictedDeclarations,
  type ScratchModule,
} from '../../typecheck/scratch-module';
import { overlay } from '../../typecheck/stubs';
import { type WildcardAnswer, WildcardAnswers } from '../../typecheck/wildcard-answers';
import { fromFunctionType } from '../../types/function-type';
import { printUnqualified } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { constraintsOf } from '../../types/tidy';
import type { Type } from '../../types/type';
import { EditSet } from '../../verify/edit-set';
import { branchMarkers } from '../../verify/variants';
import { Verifier } from '../../verify/verifier';
import { type Binding, CallGraph, isUnsigned, type UseSite } from '../uses/call-graph';
import { editsOf, type Probe, probesFor } from '../uses/probes';
import { failedSites, readUseTypes, type UseType } from '../uses/use-types';
import { fill, filledType } from './fill';
import type { Originals } from './originals';
import { isPolymorphic, type PartialSignatures } from './partial-signatures';
import { implausibleAmong } from './plausible';
import type { StaleSignature } from './stale-signatures';
import {
  answersFor,
  FLEXIBLE_CONTEXTS,
  hiddenBodies,
  recoveryFor,
  retype,
  type Retyping,
} from './trial-copy';
import type { Unit, Units } from './units';

/** What a trial asks of GHC. */
export interface Question {
  partials: PartialSignatures;
  /** The signatures whose most general types are wanted, together with the types of their uses. */
  probed: StaleSignature[];
  /** The broken units to typecheck. The others stay stubbed out. */
  active: ReadonlySet<Unit>;
  /** The units that compiled before and that no signature repairs, each with the errors to stub out. */
  givenUp: ReadonlyMap<Unit, MappedDiagnostic[]>;
}

/** What GHC makes of a question. It covers the loads up to the first that has an error. */
export interface Trial extends Question {
  /** The units that have errors. A constraint that GHC has inferred and nobody would mean counts as one. */
  errors: Map<Unit, MappedDiagnostic[]>;
  /** Whether an error kept GHC from typechecking some bodies, so that the absence of others says nothing. */
  isFatal: boolean;
  answers: Map<StaleSignature, WildcardAnswer[]>;
  /** The types, with their wildcards filled in, of the signatures that are active and have no error. */
  types: Map<StaleSignature, { type: Type; synonymTable: SynonymTable }>;
  bindings: Map<StaleSignature, Binding>;
  uses: Map<UseSite, UseType>;
  /** The constraints in the errors that nobody would write, both as GHC printed them and normalised. */
  implausible: Set<string>;
  copies: Map<SourceModule, Copy>;
}

interface Copy extends Retyping {
  recovery: Recovery;
  probes: Probe[];
  isActive: (diagnostics: MappedDiagnostic[], offset: number) => boolean;
}

/** Tries partial signatures in place of written ones, in all the modules of an update at once. */
export class Trials {
  private readonly editSets = new Map<ScratchModule, EditSet>();
  /** The uses that cannot be probed, by path and offset. */
  private readonly unprobed = new Set<string>();

  constructor(
    readonly check: ProjectCheck,
    readonly units: Units,
    readonly originals: Originals,
    readonly home: EditSet,
    readonly request: Request,
  ) {}

  async run(question: Question): Promise<Trial> {
    const { modules } = this.originals;
    if (modules.length > 1) this.request.progress?.(`trying new signatures in ${modules.length} modules`);
    const { bindings, sites } = this.usesOf(question.probed);
    const trial: Trial = {
      ...question,
      ...{ errors: new Map(), isFatal: false, answers: new Map(), types: new Map() },
      ...{ bindings, uses: new Map(), implausible: new Set(), copies: new Map() },
    };
    const probes = groupBy(probesFor(sites), ({ site }) => site.module);
    for await (const load of this.check.check(modules, (one) =>
      this.write(trial, one, probes.get(one) ?? []),
    )) {
      const failed = load.flatMap(({ scratch, diagnostics = [] }) =>
        failedSites(probes.get(scratch.module) ?? [], diagnostics),
      );
      for (const site of failed) this.unprobed.add(keyOf(site));
      if (failed.length > 0) return this.run(question);
      for (const checked of load) await this.read(trial, checked);
      if (trial.errors.size > 0 || trial.isFatal) break;
    }
    return trial;
  }

  /** An edit set for wording a module's types. That of the request's own module also holds the result. */
  async editSetOf(module: SourceModule): Promise<EditSet> {
    const scratch = await this.check.loadedScratchOf(module);
    return scratch === this.home.scratch
      ? this.home
      : remember(this.editSets, scratch, () => this.newEditSet(scratch));
  }

  newEditSet(scratch: ScratchModule): EditSet {
    const recovery = this.originals.recoveries.get(scratch.module) as Recovery;
    return new EditSet(scratch, recovery, this.request.options, new Verifier(scratch, undefined, []));
  }

  private usesOf(probed: StaleSignature[]): { bindings: Trial['bindings']; sites: UseSite[] } {
    const { visibility } = this.units;
    const graph = new CallGraph(visibility, this.home.scratch.compiler, {
      usersOf: (home, name) => visibility.of(home, name).filter(this.originals.has),
      isInferred: (caller) =>
        isUnsigned(caller) ||
        probed.some(
          (one) =>
            one.module === caller.module &&
            one.name === caller.name &&
            one.local?.start === caller.local?.start,
        ),
    });
    const bindings = new Map(
      probed.map((signature) => {
        const { module, name, local, declaration } = signature;
        return [
          signature,
          graph.add(module, { name, declaration, isLocal: !!local, offset: local?.start ?? 0 }),
        ];
      }),
    );
    // A probe instantiates its binding, which can then take neither a type argument nor a polymorphic one.
    const higherRank = probed
      .filter(({ old }) => old.arguments.some(isPolymorphic))
      .map((one) => bindings.get(one));
    const canProbe = (site: UseSite): boolean =>
      this.home.scratch.keeps(site.declaration) &&
      !higherRank.includes(site.used) &&
      !hasTypeApplication(site.module.codeOf(site.declaration), site.used.name) &&
      !this.unprobed.has(keyOf(site));
    return { bindings, sites: graph.bindings.flatMap(({ sites }) => sites).filter(canProbe) };
  }

  private async write(trial: Trial, module: SourceModule, probes: Probe[]): Promise<TextEdit[]> {
    const isHere = (one: Unit | StaleSignature): boolean => one.module === module;
    const partials = new Map([...trial.partials].filter(([signature]) => isHere(signature)));
    const retyping = await retype(partials, () => this.editSetOf(module));
    const scratch = this.check.latestScratchOf(module);
    const recovery = recoveryFor(
      scratch,
      this.originals.recoveries.get(module) as Recovery,
      [...trial.active].filter(isHere),
      [...trial.givenUp].flatMap(([unit, errors]) => (isHere(unit) ? errors : [])),
    );
    const { markers, isActive } = branchMarkers(scratch);
    trial.copies.set(module, { ...retyping, recovery, probes, isActive });
    const edits = overlay(
      overlay([...markers, ...editsOf(module, probes)], retyping.edits),
      hiddenBodies(partials),
    );
    const signed = [...partials.keys()].flatMap(({ name, kind }) => (kind === 'alias' ? name : []));
    return withRecovery([...(partials.size > 0 ? [FLEXIBLE_CONTEXTS] : []), ...edits], recovery, signed);
  }

  private async read(trial: Trial, { scratch, shared, diagnostics }: CheckedModule): Promise<void> {
    const { module, compiler } = scratch;
    // GHC does not reach an importer whose splices fail. It then goes unchecked, unless it is the request's own module.
    if (!diagnostics && scratch === this.home.scratch && !trial.isFatal)
      scratch.prepareCheck([]).read(shared.load);
    if (!diagnostics) return;
    const copy = trial.copies.get(module) as Copy;
    copy.recovery.diagnostics = diagnostics;
    const errors = this.errorsIn(trial, module, diagnostics);
    const addError = (unit: Unit, error: MappedDiagnostic): number =>
      remember(trial.errors, unit, () => []).push(error);
    for (const [unit, error] of errors) addError(unit, error);
    for (const signature of copy.unwritable)
      addError(this.units.of(signature), errorAt(signature, { kind: 'other' }));
    trial.isFatal ||= diagnostics.some(isFatal);
    if (diagnostics.some(isFatal) || copy.retypings.size + copy.probes.length + errors.length === 0) return;

    const synonymTable = await SynonymTable.of(module, compiler);
    const wildcards = new WildcardAnswers(diagnostics);
    for (const [signature, edits] of copy.retypings) {
      const [unit, partial] = [this.units.of(signature), trial.partials.get(signature)];
      if (!partial || !copy.isActive(diagnostics, signature.range.start)) continue;
      const answers = answersFor(signature, partial, edits, diagnostics, wildcards);
      trial.answers.set(signature, answers);
      const added = partial.isBlank ? [] : fill(signature.name, partial.type, answers).added;
      for (const one of await implausibleAmong(added, synonymTable.namespace)) {
        addError(unit, errorAt(signature, { kind: 'no-instance', constraint: printType(one) }));
      }
      const type = filledType(signature.name, partial, answers);
      if (!type) addError(unit, errorAt(signature, { kind: 'other' }));
      if (!type || trial.errors.has(unit)) continue;
      await synonymTable.learnAll([
        type,
        fromFunctionType(signature.old),
        fromFunctionType(signature.written),
      ]);
      await synonymTable.learnSuperclasses(constraintsOf(type));
      trial.types.set(signature, { type, synonymTable });
    }
    const own = [...trial.errors].flatMap(([unit, some]) => (unit.module === module ? some : []));
    const lacking = ofKind('no-instance', own).flatMap(
      ({ content }) => parseTypeIfPossible(content.constraint) ?? [],
    );
    for (const one of await implausibleAmong(lacking, synonymTable.namespace)) {
      await synonymTable.learn(one);
      trial.implausible.add(printType(one)).add(printUnqualified(synonymTable.normalise(one)));
    }
    if (trial.errors.size > 0) return;
    for (const [site, use] of await readUseTypes(scratch, copy.probes, diagnostics))
      trial.uses.set(site, use);
  }

  /** The errors that count, each with its unit. */
  private errorsIn(
    trial: Trial,
    module: SourceModule,
    diagnostics: MappedDiagnostic[],
  ): [Unit, MappedDiagnostic][] {
    const { units, originals } = this;
    const { retypings } = trial.copies.get(module) as Copy;
    const owners = new Map([...retypings].map(([signature, [edit]]) => [edit, signature]));
    const probed = trial.probed.map((signature) => units.of(signature));
    // The most general type of a binding leaves variables open at its uses, which a chosen type will not.
    const mayBeAmbiguous = (unit: Unit): boolean =>
      probed.some((one) => one !== unit && units.affectedBy(one).has(unit));
    const counts = (unit: Unit, { content, offset, edit }: MappedDiagnostic): boolean =>
      (trial.active.has(unit) || !originals.broken.has(unit)) &&
      !trial.givenUp.get(unit)?.some((known) => known.offset === offset) &&
      !(content.kind === 'method-type' && trial.probed.some((one) => one === owners.get(edit))) &&
      !(content.kind === 'ambiguous-type' && mayBeAmbiguous(unit));
    const errors = diagnostics.filter(isError).flatMap((error) =>
      units
        .at(module, owners.get(error.edit)?.declaration ?? error.declaration)
        .filter((unit) => counts(unit, error))
        .map((unit): [Unit, MappedDiagnostic] => [unit, error]),
    );
    // An alias that has come under the monomorphism restriction is to blame for the errors of its users.
    const before = restrictedDeclarations(originals.recoveries.get(module)?.diagnostics ?? []);
    const aliases = [...restrictedDeclarations(diagnostics)]
      .flatMap((declaration) =>
        before.has(declaration) || probed.length > 0 ? [] : units.at(module, declaration),
      )
      .filter((unit) => !originals.broken.has(unit) && !trial.givenUp.has(unit))
      .filter((unit) => errors.some(([user]) => units.usersOf(unit).includes(user)))
      .flatMap((unit) => unit.signatures.filter(({ kind }) => kind === 'alias'));
    return [
      ...errors,
      ...aliases.map((one): [Unit, MappedDiagnostic] => [
        units.of(one),
        errorAt(one, { kind: 'ambiguous-type' }),
      ]),
    ];
  }
}

function keyOf({ module, start }: UseSite): string {
  return `${module.path} ${start}`;
}

/** An objection of addsig's own to a partial signature, in the form of one of GHC's. */
function errorAt(
  { range, declaration }: StaleSignature,
  content: MappedDiagnostic['content'],
): MappedDiagnostic {
  const message =
    content.kind === 'no-instance'
      ? `No instance for ${content.constraint}`
      : 'its new type cannot be written';
  return { severity: 'error', deferred: true, message, content, offset: range.start, declaration };
}
