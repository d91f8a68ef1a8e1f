import { groupBy, remember } from '../../../collections';
import { hasTypeApplication } from '../../../lexical';
import type { Request } from '../../../request';
import type { TextEdit } from '../../../syntax/edits';
import type { SourceModule } from '../../../syntax/module';
import type { ProjectCheck } from '../../../typecheck/project-check';
import { type Recovery, withRecovery } from '../../../typecheck/recover';
import type { ScratchModule } from '../../../typecheck/scratch-module';
import { overlay } from '../../../typecheck/stubs';
import { EditSet } from '../../../verify/edit-set';
import { branchMarkers } from '../../../verify/variants';
import { Verifier } from '../../../verify/verifier';
import { CallGraph, isUnsigned, type UseSite } from '../../uses/call-graph';
import { editsOf, type Probe, probesFor } from '../../uses/probes';
import { failedSites } from '../../uses/use-types';
import { isPolymorphic } from '../partial-signatures';
import type { StaleSignature } from '../stale-signatures';
import type { Unit, Units } from '../units';
import type { Originals } from './originals';
import type { Question, Trial } from './trial';
import { FLEXIBLE_CONTEXTS, hiddenBodies, recoveryFor, retype } from './trial-copy';
import { TrialReader } from './trial-reader';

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
      bindings,
      errors: new Map(),
      isFatal: false,
      answers: new Map(),
      types: new Map(),
      uses: new Map(),
      implausible: new Set(),
      copies: new Map(),
    };
    const reader = new TrialReader(trial, this.units, this.originals);
    const probes = groupBy(probesFor(sites), ({ site }) => site.module);
    for await (const load of this.check.check(modules, (one) =>
      this.write(trial, one, probes.get(one) ?? []),
    )) {
      const failed = load.flatMap(({ scratch, diagnostics = [] }) =>
        failedSites(probes.get(scratch.module) ?? [], diagnostics),
      );
      for (const site of failed) this.unprobed.add(keyOf(site));
      if (failed.length > 0) return this.run(question);
      for (const { scratch, shared, diagnostics } of load) {
        // GHC does not reach an importer whose splices fail. That goes unchecked, but the request's own module may not.
        if (diagnostics) await reader.read(scratch, diagnostics);
        else if (scratch === this.home.scratch && !trial.isFatal) scratch.prepareCheck([]).read(shared.load);
      }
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
}

function keyOf({ module, start }: UseSite): string {
  return `${module.path} ${start}`;
}
