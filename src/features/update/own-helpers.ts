import { unique } from '../../collections';
import { isFatal } from '../../ghc/messages/diagnostics';
import { probeOf } from './attempts';
import { cureTest, generaliseHelpers } from './generalise';
import { parametersOf, type PartialSignatures } from './partial-signatures';
import type { StaleSignature } from './stale-signatures';
import type { Trials } from './trials';
import { outerSignatures, type Unit, Units } from './units';

/** A broken unit whose signature is right compiles once a helper is more general. Its own signature then stays. */
export async function generalisedHelpers(
  trials: Trials,
  broken: Unit[],
  mayChange: (helper: Unit) => boolean,
): Promise<PartialSignatures> {
  const users = new Set(broken.filter((unit) => mayNeedGeneralHelper(trials, unit)));
  const helpers = unique([...users].flatMap((user) => [...trials.units.calleesOf(user)])).filter(mayChange);
  if (await areBeyondSlice(trials, helpers, users)) return new Map();
  const isCured = cureTest([...users]);
  const general = await generaliseHelpers(trials, helpers, users, ({ errors }) =>
    isCured((user) => errors.has(user)),
  );
  return general ?? new Map();
}

/**
 * A slice has stubs for the helpers' bodies, and a stub without its signature fits every use. If even that cures no
 * user, the bodies are not needed.
 */
async function areBeyondSlice(trials: Trials, helpers: Unit[], users: Set<Unit>): Promise<boolean> {
  const {
    module,
    editSet: { scratch },
  } = trials;
  const stubbed = helpers.filter(({ clauses }) => !clauses.every((clause) => scratch.keeps(clause)));
  if (stubbed.length === 0) return false;
  const others = helpers.filter((helper) => !trials.broken.has(helper));
  const { errors } = await trials.run(probeOf(others.flatMap(outerSignatures)).partials, users);
  const isCured = (user: Unit): boolean =>
    (errors.get(user) ?? []).every(({ content }) => content.kind === 'ambiguous-type');
  const whole = new Units(module);
  const callees = (user: Unit): Unit[] =>
    whole.at(user.clauses[0]).flatMap((unit) => [...whole.calleesOf(unit)]);
  scratch.require(
    [...users]
      .filter(isCured)
      .flatMap(callees)
      .flatMap(({ clauses }) => clauses),
  );
  return true;
}

/** Whether a unit's errors are mismatches that leave its own signature possibly right. */
export function mayNeedGeneralHelper({ broken }: Trials, unit: Unit): boolean {
  const fitsItsClause = (signature: StaleSignature): boolean =>
    signature.old === signature.written && parametersOf(signature).length <= signature.old.arguments.length;
  const errors = broken.get(unit) ?? [];
  return (
    outerSignatures(unit).every(fitsItsClause) &&
    !errors.some(isFatal) &&
    errors.some(({ content }) => content.kind !== 'no-instance')
  );
}
