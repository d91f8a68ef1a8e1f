// Updates the signatures that the code has outgrown, and with them those of the callers:
//
//     -bracketed :: a -> String
//     +bracketed :: Show a => a -> String
//      bracketed x = "<" ++ show x ++ ">"
//     -row :: [a] -> String
//     +row :: Show a => [a] -> String
//      row = concatMap bracketed

import { closure } from '../../collections';
import { isFatal } from '../../ghc/messages/diagnostics';
import { wordsIn } from '../../lexical';
import type { SkipCause } from '../../request';
import type { Wanted } from '../../selection/selection';
import type { Declaration } from '../../syntax/declarations';
import { contains } from '../../syntax/edits';
import { type MappedDiagnostic, ofKind } from '../../typecheck/scratch-module';
import { skipCauseOf } from '../../typecheck/stubbed-declarations';
import { printType } from '../../types/print';
import type { EditSet } from '../../verify/edit-set';
import { addChanges, type Change, changesIn, type DraftContext, draftOf } from './changes';
import { replaceHoles } from './holes';
import { generalisedHelpers } from './own-helpers';
import { withoutRedundant } from './redundant';
import { type Breakage, isBeyondSignatures, Search } from './search';
import { slipIn } from './slips';
import type { StaleSignature } from './stale-signatures';
import { errorsOf, type Trial, Trials } from './trials';
import { outerSignatures, type Unit } from './units';

/** What an update starts from. */
export interface UpdateScope extends Pick<Wanted, 'updatableInside' | 'isParticular' | 'followed'> {
  /** Whether it leaves helpers that compile as they are, because it is following a change in one of them. */
  keepsHelpers?: boolean;
}

export interface UpdateSetting extends Omit<DraftContext, 'trials'> {
  /** The bindings whose types must stay as they are, by name, each with the reason. */
  vetoes: ReadonlyMap<string, SkipCause>;
}

/** Whether GHC has reported anything that an update might put right. */
export function mayBeStale({ recovery, diagnostics }: EditSet): boolean {
  return errorsOf(recovery).length > 0 || ofKind('redundant-constraints', diagnostics).length > 0;
}

/** Updates the wanted signatures of one module. */
export async function updateStale(
  editSet: EditSet,
  scope: UpdateScope,
  setting: UpdateSetting,
): Promise<void> {
  if (scope.updatableInside.length === 0 || !mayBeStale(editSet)) return;
  await new Update(await Trials.open(editSet), scope, setting).run();
}

class Update {
  private readonly selected: Set<Declaration>;
  private readonly followed: Unit[];
  /** The units that the update leaves alone, each with the reason. */
  private readonly skipped = new Map<Unit, SkipCause>();

  constructor(
    private readonly trials: Trials,
    private readonly scope: UpdateScope,
    private readonly setting: UpdateSetting,
  ) {
    this.selected = new Set(scope.updatableInside);
    this.followed = (scope.followed ?? []).flatMap((name) => trials.units.named(name));
  }

  /** Each unit that is skipped changes what the others can do, so the search starts again without it. */
  async run(): Promise<void> {
    const candidates = this.brokenUnits();
    this.trials.requireUsers(
      candidates.filter((unit) => this.isSelected(unit)),
      false,
    );
    await replaceHoles(
      this.trials,
      candidates.filter((unit) => !this.skipped.has(unit)),
    );
    for (let skips = -1; skips < this.skipped.size;) {
      skips = this.skipped.size;
      if (await this.attempt(this.withoutSkipped(candidates))) break;
    }
    for (const [unit, cause] of this.skipped) {
      const outer = outerSignatures(unit);
      const isReported = (signature: StaleSignature): boolean =>
        cause.reason !== 'has-error' || signature.kind === 'top-level';
      for (const { name, node } of (outer.length > 0 ? outer : unit.signatures.slice(0, 1)).filter(
        isReported,
      )) {
        this.trials.editSet.skip({ name, offset: node.startIndex }, cause);
      }
    }
  }

  private isSelected({ clauses }: Unit): boolean {
    return clauses.some((clause) => this.selected.has(clause));
  }

  /** A unit's type decides those of its callers, so a veto on any of them holds it back. */
  private vetoOn(unit: Unit): SkipCause | undefined {
    const { vetoes } = this.setting;
    if (vetoes.size === 0) return undefined;
    return [unit, ...this.trials.units.callersOf([unit])]
      .flatMap((one) => [...one.names, ...outerSignatures(one).map(({ name }) => name)])
      .map((name) => vetoes.get(name))
      .find(Boolean);
  }

  /** The broken units that were asked for, and the broken ones that they use or that use them. */
  private brokenUnits(): Unit[] {
    const { broken, units, editSet } = this.trials;
    const linked = (unit: Unit): Unit[] =>
      [...units.calleesOf(unit), ...units.callersOf([unit])].filter((one) => broken.has(one));
    const users = units.callersOf(this.followed);
    const selected = [...broken.keys()].filter((unit) => this.isSelected(unit) || users.has(unit));
    const all = selected.length === broken.size ? selected : [...closure(selected, linked)];
    for (const unit of all) {
      const isInBody = ({ offset }: MappedDiagnostic): boolean =>
        !unit.signatures.some(({ range }) => contains(range, offset));
      const error =
        [...editSet.recovery.stubbed.values()].find((one) => one.cause && units.holds(unit, one.offset)) ??
        broken.get(unit)?.find((one) => (isFatal(one) || isBeyondSignatures(one)) && isInBody(one));
      const cause = this.vetoOn(unit) ?? (error && skipCauseOf(error));
      if (cause) this.skipped.set(unit, cause);
    }
    return all;
  }

  /** Names that share a broken signature are stubbed out together, so if one is skipped the others must be. */
  private withoutSkipped(candidates: Unit[]): Unit[] {
    const { module, editSet, units } = this.trials;
    for (const [unit, cause] of this.skipped) {
      const shared = unit.names
        .flatMap((name) => module.signaturesOf(name))
        .filter((one) => editSet.recovery.stubbed.has(one));
      for (const other of shared.flatMap((one) => units.at(one))) {
        if (!this.skipped.has(other)) this.skipped.set(other, cause);
      }
    }
    this.skipWaiting(candidates);
    return candidates.filter((unit) => !this.skipped.has(unit));
  }

  /**
   * Where a change is withheld, the old signature is still wrong. A caller that fails on it may be right, and must not be
   * changed to suit it.
   */
  private skipWaiting(candidates: Unit[]): void {
    const withheld = [...this.skipped].flatMap(([{ names }, { reason }]) =>
      reason === 'likely-bug' || reason === 'breaks-users' ? names : [],
    );
    for (const unit of candidates.filter((one) => !this.skipped.has(one))) {
      const used = [...this.trials.units.calleesOf(unit)].flatMap(({ names }) => names);
      for (const { message } of this.trials.broken.get(unit) ?? []) {
        const name = wordsIn(message).find((word) => withheld.includes(word) && used.includes(word));
        if (name === undefined) continue;
        this.skipped.set(unit, {
          reason: 'leans-on-error',
          message: `it uses \`${name}\`, which was skipped:\n${message}`,
        });
        break;
      }
    }
  }

  /** Returns whether the update is done. If not, more units have been skipped. */
  private async attempt(broken: Unit[]): Promise<boolean> {
    const { trials } = this;
    const mayChange = (helper: Unit): boolean =>
      !this.scope.keepsHelpers &&
      !this.skipped.has(helper) &&
      !this.vetoOn(helper) &&
      !this.followed.includes(helper);
    const search = new Search(trials, broken, await generalisedHelpers(trials, broken, mayChange));
    const found = await search.run();
    if ('user' in found) return this.skipCulprits(found, broken);
    for (const [unit, error] of search.unrepaired) this.skipped.set(unit, skipCauseOf(error));
    if (found.isFatal) return false;

    const active = new Set(broken.filter((unit) => !search.unrepaired.has(unit)));
    const isWanted = (unit: Unit): boolean =>
      this.isSelected(unit) && !this.skipped.has(unit) && !this.vetoOn(unit);
    // The users of an instance do not name it, so GHC only shows in the next round what they no longer need.
    let trial = found;
    for (let next; (next = await withoutRedundant(trials, trial, isWanted, active));) trial = next;
    const changes = await changesIn(trials, trial);
    trials.requireUsers(
      changes.map(({ unit }) => unit),
      true,
    );
    if (await this.skipSlips(changes)) return false;
    return changes.length === 0 || this.verifyAndAdd(changes, trial, active);
  }

  private async skipCulprits({ user, error, trial }: Breakage, broken: Unit[]): Promise<false> {
    const { trials } = this;
    const used = broken.filter((unit) => trials.units.calleesOf(user).has(unit));
    const changes = await changesIn(trials, trial);
    const line = trials.module.lines.lineAt(error.offset);
    for (const unit of used.length > 0 ? used : broken) {
      const fitting = changes.find((change) => change.unit === unit);
      const type = fitting ? `the type ${await this.show(fitting, changes)}` : 'its new type';
      this.skipped.set(unit, {
        reason: 'breaks-users',
        message: `${type} would fit its body, but break line ${line}:\n${error.message}`,
      });
    }
    return false;
  }

  /** Returns whether there were any. Whoever asks for one particular binding has looked at it. */
  private async skipSlips(changes: Change[]): Promise<boolean> {
    let hasSlips = false;
    for (const change of changes.filter(({ unit }) => !(this.scope.isParticular && this.isSelected(unit)))) {
      const slip = await slipIn(change, changes, this.trials);
      if (slip === undefined) continue;
      const [error] = this.trials.broken.get(change.unit) ?? [];
      const message = `check its body, or update it by itself: ${await this.show(change, changes)} would fit, but would ${slip}:\n${error?.message ?? ''}`;
      this.skipped.set(change.unit, { reason: 'likely-bug', message });
      hasSlips = true;
    }
    return hasSlips;
  }

  private async show(change: Change, all: Change[]): Promise<string> {
    const draft = draftOf(change, all, { ...this.setting, trials: this.trials });
    const { signatures } = await this.trials.editSet.unverifiedPlan('reason' in draft ? [] : [draft]);
    return printType([...signatures].find(([proposal]) => proposal.draft === draft)?.[1].type ?? change.type);
  }

  /** The changes only compile together, so if GHC rejects one, none of them is made. */
  private async verifyAndAdd(changes: Change[], trial: Trial, active: Set<Unit>): Promise<boolean> {
    const rejection = await addChanges(changes, trial, { ...this.setting, trials: this.trials });
    if (!rejection) return true;
    const { unit, cause } = rejection;
    const { units } = this.trials;
    const linked = [...active].filter((one) => one === unit || units.calleesOf(unit).has(one));
    const users = [...active].filter((one) => units.calleesOf(one).has(unit));
    for (const one of active.has(unit) ? [unit] : linked.length > 0 ? linked : [unit, ...users]) {
      this.skipped.set(one, cause);
    }
    return false;
  }
}
