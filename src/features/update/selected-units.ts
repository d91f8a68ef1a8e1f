import { closure } from '../../collections';
import type { Job } from '../../selection/job';
import type { SourceModule } from '../../syntax/module';
import { isHole } from './search/holes';
import type { Trials } from './trial/trials';
import type { Unit } from './units';

/** The units that a request is about, from which an update starts. */
export class SelectedUnits {
  /** The bindings whose users are updated even if their own signatures stay. */
  readonly followed: Unit[];

  constructor(
    private readonly job: Job,
    private readonly trials: Trials,
  ) {
    this.followed = (job.wanted.followed ?? []).flatMap((name) => trials.units.named(job.module, name));
  }

  readonly has = ({ module, clauses }: Unit): boolean =>
    module === this.job.module && clauses.some((clause) => this.job.wanted.updatableInside.includes(clause));

  /** Whether the user named a unit or pointed at it alone, and so is trusted to mean its body. */
  readonly isNamed = (unit: Unit): boolean => this.job.wanted.isParticular && this.has(unit);

  /** The modules that use what the user pointed at. Their errors are updated or listed too. */
  importers(): SourceModule[] {
    const { module, wanted } = this.job;
    const { isExplicit, updatableInside, declared = [] } = wanted;
    const { units, check } = this.trials;
    const pointedAt =
      isExplicit && declared.length === 0 ? updatableInside.flatMap((one) => units.at(module, one)) : [];
    const users = [...pointedAt, ...this.followed].flatMap((unit) => [...units.affectedBy(unit)]);
    const words = declared.length > 0 ? [module.name, ...declared] : [];
    return [...users.map((user) => user.module), ...check.modules.importersMentioning(module, words)];
  }

  /** The broken units that were asked for, and the broken ones that they use or that use them. */
  broken(): Unit[] {
    const { units, originals } = this.trials;
    const users = units.callersOf(this.followed, originals.has);
    const linked = (unit: Unit): Unit[] =>
      [...units.calleesOf(unit), ...units.callersOf([unit], (module) => module === unit.module)].filter(
        (one) => originals.broken.has(one),
      );
    const code = [...originals.broken.keys()].filter(
      ({ names, signatures }) => names.length + signatures.length > 0,
    );
    const asked = code.filter((unit) => users.has(unit) || this.usesDeclared(unit) || this.has(unit));
    return asked.length === code.length ? asked : [...closure(asked, linked)];
  }

  /** Whether a unit names something that a selected type declaration defines, or a type that it may have renamed. */
  private usesDeclared(unit: Unit): boolean {
    const { module, wanted, request } = this.job;
    const { declared = [] } = wanted;
    if (declared.length === 0 || (unit.module !== module && !request.followsUsers)) return false;
    const parts = [...unit.clauses, ...unit.signatures.map(({ range }) => range)];
    return (
      parts.some((part) => unit.module.wordsOf(part).some((word) => declared.includes(word))) ||
      (this.trials.originals.broken.get(unit) ?? []).some((error) => isHole(unit, error))
    );
  }
}
