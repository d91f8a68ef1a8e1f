// Decides which changes of a trial are withheld, and words the reason for each signature that stays.

import { basename } from 'node:path';
import { indexBy, unique } from '../../../collections';
import type { Problem } from '../../../errors';
import { CAUTIONS } from '../../../options';
import type { SkipCause } from '../../../request';
import type { SourceModule } from '../../../syntax/module';
import { skipCauseOf } from '../../../typecheck/stubbed-declarations';
import { type Change, draftOf, subjectOf } from '../changes';
import type { Worklist } from '../search/worklist';
import { hasDirective } from '../stale-signatures';
import type { Trials } from '../trial/trials';
import { holds, type Unit } from '../units';
import { draftContext, type Rejection } from '../write';
import type { Review } from './review';

export type Refusals = Map<Unit, SkipCause>;

/** The changes that would hide a slip, unless the user named the binding. With the option `safe`, all unsafe ones too. */
export async function likelyBugs(
  trials: Trials,
  review: Review,
  isNamed: (unit: Unit) => boolean,
): Promise<Refusals> {
  const refusals: Refusals = new Map();
  for (const change of review.changes) {
    const { unit } = change;
    const [error] = trials.originals.broken.get(unit) ?? [];
    const slip = isNamed(unit) ? undefined : await review.slipIn(change);
    const isUnsafe = trials.request.options.safe && error !== undefined && !review.isSafe(change);
    if (slip === undefined && !isUnsafe) continue;
    const fitting = await signatureText(trials, review, change);
    const objection = slip === undefined ? 'nothing but its body asks for that' : `would ${slip}`;
    const message = `check its body, or update it by itself: ${fitting} would fit, but ${objection}:\n${error?.message ?? ''}`;
    refusals.set(unit, { reason: 'likely-bug', message, fitting });
  }
  return refusals;
}

/** The changes that lead to an error in code which compiled before, and which no signature repairs. */
export async function breakingChanges(trials: Trials, review: Review, worklist: Worklist): Promise<Refusals> {
  const { originals, check, request } = trials;
  const users = [...worklist.progress].filter(
    ([unit, { failure }]) => failure && !originals.broken.has(unit),
  );
  const refusals: Refusals = new Map();
  if (request.options.allow.includes('breaks-users')) return refusals;
  for (const [unit, broken] of indexBy(users, ([user]) => review.causesOf(user))) {
    const places = broken.flatMap(([user, { errors }]) =>
      errors.map((error) => check.latestScratchOf(user.module).problemOf(error)),
    );
    const signature = await withheldText(trials, review, unit);
    const lines = unique(places.map((place) => describePlace(place, unit.module))).join(', ');
    const message = `${signature} would fit, but would break ${lines}:\n${places[0]?.message ?? ''}`;
    refusals.set(unit, { reason: 'breaks-users', message, signature, places });
  }
  return refusals;
}

/** The units to skip for a change that the verifier has rejected, in whichever binding that showed. */
export async function rejectedChanges(
  trials: Trials,
  review: Review,
  { unit, cause }: Rejection,
): Promise<Refusals> {
  const refusals: Refusals = new Map();
  for (const one of unit ? review.causesOf(unit) : review.changes.map((change) => change.unit)) {
    const signature =
      CAUTIONS.includes(cause.reason) && (cause.signature ?? (await withheldText(trials, review, one)));
    const other = review.changes.find((change) => change.unit === unit) ?? changeFor(review, one);
    const lead =
      other && other.unit !== one ? `it needs a new type for \`${other.signature.name}\`, but ` : '';
    refusals.set(one, { ...cause, message: lead + cause.message, ...(signature && { signature }) });
  }
  return refusals;
}

/** Why a broken unit keeps its signature. Undefined if it has been repaired. */
export function whyLeft({ originals }: Trials, worklist: Worklist, unit: Unit): SkipCause | undefined {
  const { skip, failure, errors: [error] = [], hasOwnError } = worklist.progress.get(unit) ?? {};
  const { module, names } = unit;
  if (skip ?? !failure) return skip;
  if (names.flatMap((name) => module.signaturesOf(name)).some((one) => hasDirective(module, one))) {
    return { reason: 'varies-with-cpp', message: 'update it by hand, since its signature has an #if inside' };
  }
  const [callee] = (hasOwnError ? undefined : worklist.skippedCalleeOf(unit))?.names ?? [];
  if (callee !== undefined) {
    return {
      reason: 'leans-on-error',
      message: `it uses \`${callee}\`, which was skipped:\n${error?.message ?? ''}`,
    };
  }
  const stubbed = [...(originals.recoveries.get(module)?.stubbed.values() ?? [])];
  const shown = stubbed.find((one) => one.cause && holds(unit, one.offset)) ?? error;
  return shown && skipCauseOf(shown);
}

/** A unit's own change. If it has none, that of the helper which it asks for. */
function changeFor(review: Review, unit: Unit): Change | undefined {
  const { changes } = review;
  return (
    changes.find((one) => one.unit === unit) ??
    changes.find((one) => review.causesOf(one.unit).includes(unit))
  );
}

async function withheldText(trials: Trials, review: Review, unit: Unit): Promise<string> {
  const change = changeFor(review, unit);
  return change ? signatureText(trials, review, change) : 'its new type';
}

async function signatureText(trials: Trials, review: Review, change: Change): Promise<string> {
  const editSet = await trials.editSetOf(change.unit.module);
  const draft = draftOf(change, draftContext(editSet, review));
  const { signatures } = await editSet.unverifiedPlan('reason' in draft ? [] : [draft]);
  const type = [...signatures].find(([proposal]) => proposal.draft === draft)?.[1].type ?? change.type;
  return editSet.writer.oneLine(subjectOf(change.signature), type);
}

function describePlace({ path, line }: Problem, from: SourceModule): string {
  return path === from.path ? `line ${line}` : `${basename(path)}:${line}`;
}
