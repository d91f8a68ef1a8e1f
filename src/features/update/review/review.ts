import { closure, unique } from '../../../collections';
import type { Problem } from '../../../errors';
import { contains } from '../../../syntax/edits';
import type { Replaced } from '../../../typecheck/draft';
import { fromFunctionType, functionOf, functionTypeOf } from '../../../types/function-type';
import { match } from '../../../types/match';
import { bodyOf, constraintsOf } from '../../../types/tidy';
import type { Type } from '../../../types/type';
import { type Change, changesOnlyConstraints } from '../changes';
import { implausibleAmong } from '../plausible';
import type { Worklist } from '../search/worklist';
import { parametersOf } from '../stale-signatures';
import type { Trial } from '../trial/trial';
import type { Trials } from '../trial/trials';
import { isInstance, type Unit } from '../units';
import { variableOrderOf } from '../wildcards';
import { costOf } from './slips';

/** Says why each change of a trial is made, and how sure it is that the user meant it. */
export class Review {
  private readonly changed: Unit[];
  private readonly safe: Set<Change>;
  /** The changed units whose bodies no longer allow their old types. The others only change for their uses' sake. */
  private readonly forced: Set<Unit>;

  constructor(
    readonly changes: Change[],
    private readonly trial: Trial,
    private readonly trials: Trials,
    private readonly worklist: Worklist,
    private readonly followed: Unit[],
  ) {
    const { broken } = trials.originals;
    const helpers = worklist.helpers();
    this.changed = unique(changes.map(({ unit }) => unit));
    const hasInstance = this.changed.some(isInstance);
    const roots = this.changed.filter((unit) => broken.has(unit) || (hasInstance && !helpers.has(unit)));
    this.forced = closure(roots, (unit) => this.changed.filter((user) => this.sees(user, unit)));
    const follows = (change: Change, safe: Change): boolean =>
      change.unit === safe.unit ||
      this.sees(change.unit, safe.unit) ||
      ((broken.has(safe.unit) || !this.forced.has(change.unit)) && this.sees(safe.unit, change.unit));
    this.safe = closure(
      changes.filter((change) => this.isAskedFor(change)),
      (safe) => (changesOnlyConstraints(safe) ? [] : changes.filter((change) => follows(change, safe))),
    );
  }

  /** Whether more than the binding's own right-hand side asks for a change. */
  isSafe(change: Change): boolean {
    return this.safe.has(change);
  }

  /** What makes a change look like the cover for a slip, as in "it would make two type variables one". */
  async slipIn(change: Change): Promise<string | undefined> {
    const { unit, signature, type, synonymTable } = change;
    if (signature.old !== signature.written || ['method', 'alias'].includes(signature.kind)) return undefined;
    const errors = this.trials.originals.broken.get(unit);
    const { cost, difference } = costOfChange(change);
    const followsOddChange = this.changes.some(
      (other) => other.unit !== unit && this.sees(unit, other.unit) && costOfChange(other).cost > 2,
    );
    if (cost > 2 && !this.isNeeded(change) && !followsOddChange) return difference;
    if (cost === 2 && errors && !this.isArgumentMeant(change)) return difference;
    if (!errors) return undefined;

    const [old, now] = [functionOf(signature.written), bodyOf(type)].map((one) =>
      synonymTable.normalise(one),
    ) as [Type, Type];
    const isGeneralised = match(now, old) && !match(old, now);
    const lacksInstance = errors.every(({ content }) => content.kind === 'no-instance');
    const count = async (constraints: Type[]): Promise<number> =>
      (await implausibleAmong(constraints, synonymTable.namespace)).length;
    const isPassedOn =
      (isGeneralised && lacksInstance) ||
      (await count(constraintsOf(type))) > (await count(signature.written.constraints));
    return isPassedOn ? 'only pass a missing instance on to its callers' : undefined;
  }

  /** The units whose errors have led to a unit's change, or to its failure. Skipping them takes that back. */
  causesOf(unit: Unit): Unit[] {
    const { broken } = this.trials.originals;
    const helpers = this.worklist.helpers();
    const isCause = (one: Unit): boolean => broken.has(one);
    const sourcesOf = (one: Unit): Unit[] => {
      if (isCause(one)) return [];
      const used = this.changed.filter((other) => other !== one && this.sees(one, other));
      if (helpers.has(one) && this.changed.includes(one)) return helpers.get(one) ?? [];
      return used.length > 0 ? used : this.changed.filter(isInstance);
    };
    const sources = [...closure([unit], sourcesOf)];
    const candidates = [
      sources.filter(isCause),
      sources.filter((one) => this.changed.includes(one)),
      this.changed,
    ];
    return candidates.find(({ length }) => length > 0) ?? [];
  }

  /** What the verifier needs to know to tell whether a change keeps the program's meaning. */
  replacedBy({ unit, signature, type, synonymTable }: Change): Replaced {
    const { units, originals, check } = this.trials;
    const { module, name, written, kind } = signature;
    const retyped = this.changes.flatMap((one) => (changesOnlyConstraints(one) ? [] : one.unit));
    // A user that asks for the change does not compile without it, so it has no old meaning to keep.
    const asking = this.worklist.helpers().get(unit) ?? [];
    const staying = (user: Unit): Problem[] =>
      originals.broken.has(user) || retyped.includes(user) || asking.includes(user)
        ? []
        : [
            {
              path: user.module.path,
              ...user.module.lines.positionAt(user.clauses[0]?.start ?? 0),
              message: `this uses ${name}`,
            },
          ];
    const isOptional = kind === 'top-level' && !this.forced.has(unit);
    return {
      variableOrder: variableOrderOf(check.modules, module, name, fromFunctionType(written)),
      bindsForBody: signature.old.binders !== undefined && !written.binders,
      ...(isOptional && {
        working: {
          before: synonymTable.normalise(fromFunctionType(written)),
          after: synonymTable.normalise(type),
          users: units.usersOf(unit).flatMap(staying),
        },
      }),
    };
  }

  private sees(user: Unit, used: Unit): boolean {
    return this.trials.units.affectedBy(used).has(user);
  }

  private isAskedFor(change: Change): boolean {
    const { unit, signature, type, synonymTable } = change;
    const { old, written, kind, renames } = signature;
    const arityOf = (one: Type): number =>
      functionTypeOf(bodyOf(synonymTable.normalise(one))).arguments.length;
    const [before, after, parameters] = [
      arityOf(functionOf(written)),
      arityOf(type),
      parametersOf(signature).length,
    ];
    return (
      changesOnlyConstraints(change) ||
      old !== written ||
      renames.length > 0 ||
      ['method', 'alias'].includes(kind) ||
      (parameters > 0 && before !== after && (parameters > before || parameters === after)) ||
      (!this.forced.has(unit) && this.hasBrokenCaller(unit)) ||
      this.followed.some((used) => this.sees(unit, used)) ||
      this.isNeeded(change)
    );
  }

  private hasBrokenCaller(unit: Unit): boolean {
    const { units, originals } = this.trials;
    return [...units.callersOf([unit], originals.has)].some(
      (one) => one !== unit && originals.broken.has(one),
    );
  }

  /**
   * Whether a use that had an error compiles with this change, and without a change of its own. The way to that use may
   * lead through callers that change too.
   */
  private isNeeded({ unit, signature: { local, range } }: Change): boolean {
    const { units, originals } = this.trials;
    const keepsItsType = (user: Unit): boolean =>
      !this.changes.some((one) => one.unit === user && !one.signature.local && !changesOnlyConstraints(one));
    if (local) {
      const isOutside = ({ offset }: { offset: number }): boolean =>
        !contains(local, offset) && !contains(range, offset);
      return keepsItsType(unit) && (originals.broken.get(unit) ?? []).some(isOutside);
    }
    const users = closure(units.affectedBy(unit), (user) =>
      keepsItsType(user) ? [] : [...units.affectedBy(user)],
    );
    return [...users].some(
      (user) =>
        user !== unit && originals.broken.has(user) && this.trial.active.has(user) && keepsItsType(user),
    );
  }

  /** A new argument is meant if a caller passes it already, or if it is being threaded through other functions too. */
  private isArgumentMeant(change: Change): boolean {
    const { originals } = this.trials;
    const { unit, signature } = change;
    const gainsArgument = (other: Change): boolean =>
      other.unit !== unit &&
      originals.broken.has(other.unit) &&
      functionTypeOf(other.type).arguments.length > other.signature.written.arguments.length &&
      costOfChange(other).cost === 1;
    const isIgnoredOnPurpose = parametersOf(signature).some((pattern) => pattern.startsWith('_'));
    return (
      this.hasBrokenCaller(unit) ||
      this.changes.some(
        (other) => gainsArgument(other) && (isIgnoredOnPurpose || this.sees(unit, other.unit)),
      )
    );
  }
}

function costOfChange({ signature, partial, type, synonymTable }: Change): ReturnType<typeof costOf> {
  const normalise = (one: Type): Type => synonymTable.normalise(one);
  const { constraints, arguments: args, result } = signature.written;
  return costOf({
    old: { constraints, arguments: args.map(normalise), result: normalise(result) },
    now: normalise(type),
    sources: partial.isBlank ? undefined : partial.sources,
    parameters: parametersOf(signature).length,
  });
}
