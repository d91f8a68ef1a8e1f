import { groupBy, indexBy } from '../collections';
import { isFatal } from '../ghci/diagnostics';
import { topLevelSlot } from '../place/signatures';
import type { Declaration } from '../source/declarations';
import type { TextEdit } from '../source/edits';
import type { SourceModule } from '../source/module';
import { prefixForm } from '../types/type';
import {
  readMissingSignature,
  readProbe,
  type ReportedType,
  RESTRICTION_FLAG,
  TOP_LEVEL_FLAGS,
} from './reports';
import type { Refusal } from './request';
import { type Finding, isError, type Workbench } from './workbench';

/** A top-level binding that GHC found without a signature. */
export interface Unsigned extends ReportedType {
  offset: number;
  /** Its first clause, among those that the preprocessor keeps. */
  clause: Declaration;
  /** Set where the type is only a guess. */
  doubt?: Refusal;
}

export interface Inference {
  unsigned: Unsigned[];
  /** Why nothing inferred inside a declaration can be trusted, if that is so. */
  doubtAbout(declaration: Declaration): Refusal | undefined;
}

/** Reads the types from `findings`, GHC's answer to `edits`. Loads again only if there are errors. */
export async function infer(
  bench: Workbench,
  edits: TextEdit[],
  findings: Finding[],
  casualties: Map<Declaration, Finding>,
): Promise<Inference> {
  const { module } = bench;
  const lifted = await liftRestrictions(bench, edits, findings);
  const unsigned = [...readUnsigned(module, lifted.findings), ...lifted.unsigned];
  unsigned.sort((left, right) => left.offset - right.offset);

  // GHC stops at a stub's hole too, but the error that caused the stub says more.
  const errors = new Map([...errorsByDeclaration(lifted.findings), ...casualties]);
  const doubts = spreadDoubt(module, unsigned, errors, lifted.findings);
  return {
    unsigned: unsigned.map((binding) => ({ ...binding, doubt: doubts.get(binding.name) })),
    doubtAbout(declaration) {
      const error = errors.get(declaration);
      if (error) return { reason: 'has-error', message: error.message };
      const culprit =
        doubts.size > 0 ? module.usesOf(declaration).find((name) => doubts.has(name)) : undefined;
      return culprit === undefined ? undefined : leaningOn(culprit, doubts.get(culprit));
    },
  };
}

function readUnsigned(module: SourceModule, findings: Finding[]): Unsigned[] {
  return findings
    .filter(({ flag = '' }) => TOP_LEVEL_FLAGS.includes(flag))
    .flatMap((finding) => {
      const reported = readMissingSignature(finding);
      const { offset, declaration: clause } = finding;
      if (!clause) return [];
      // What a splice or a macro generates is reported at a place that does not spell its name.
      const isWritten =
        clause.names.includes(reported.name) ||
        (!clause.node && module.codeOf(clause).includes(reported.name));
      return isWritten ? { ...reported, offset, clause } : [];
    });
}

function errorsByDeclaration(findings: Finding[]): Map<Declaration, Finding> {
  const pairs = findings
    .filter(isError)
    .flatMap((error) => (error.declaration ? [[error.declaration, error] as const] : []));
  return new Map(pairs.reverse());
}

function declarationsWarned(findings: Finding[], flag: string): Set<Declaration> {
  return new Set(findings.flatMap((finding) => (finding.flag === flag && finding.declaration) || []));
}

/**
 * `render = show` fails under the monomorphism restriction, while `limit = 10` needs it to take its type from
 * its uses. So it is lifted, by a partial signature, only from the bindings where that removes an error.
 */
async function liftRestrictions(
  bench: Workbench,
  edits: TextEdit[],
  start: Finding[],
): Promise<{ findings: Finding[]; unsigned: Unsigned[] }> {
  const { module } = bench;
  if (!start.some(isError)) return { findings: start, unsigned: [] };
  const restricted = declarationsWarned(start, RESTRICTION_FLAG);
  const candidates = readUnsigned(module, start).filter(
    ({ clause }) => restricted.has(clause) && clause.names.length === 1,
  );
  const probes = new Map(
    candidates.map((one) => [
      one,
      topLevelSlot(module, one.clause).insert([`${prefixForm(one.name)} :: _ => _`]),
    ]),
  );
  const probe = (bindings: Unsigned[]): Promise<Finding[]> =>
    bench.check([...edits, ...bindings.flatMap((binding) => probes.get(binding) ?? [])]);

  let [lifted, findings]: [Unsigned[], Finding[]] = [[], start];
  const failsItself = (binding: Unsigned, place: Declaration): boolean => binding.clause === place;
  const failsInUse = (binding: Unsigned, place: Declaration): boolean =>
    module.usesOf(place).includes(binding.name);
  for (const isInvolved of [failsItself, failsInUse]) {
    const failing = [...errorsByDeclaration(findings).keys()];
    const suspects = candidates.filter(
      (one) => !lifted.includes(one) && failing.some((place) => isInvolved(one, place)),
    );
    if (suspects.length === 0) continue;
    const outcome = await probe([...lifted, ...suspects]);
    if (outcome.some(isFatal)) continue;
    const stillFailing = errorsByDeclaration(outcome);
    const cured = suspects.filter((one) =>
      failing.some((place) => isInvolved(one, place) && !stillFailing.has(place)),
    );
    if (cured.length === 0) continue;
    lifted = [...lifted, ...cured];
    findings = cured.length === suspects.length ? outcome : await probe(lifted);
  }

  const byEdit = groupBy(findings, ({ edit }) => edit);
  const unsigned = lifted.map((binding) => ({
    ...binding,
    type: readProbe(binding.name, byEdit.get(probes.get(binding)) ?? [])?.type ?? binding.type,
  }));
  return { findings, unsigned };
}

/** Around an error GHC guesses, and the guess spreads through every binding that has no signature to stop it. */
function spreadDoubt(
  module: SourceModule,
  unsigned: Unsigned[],
  errors: Map<Declaration, Finding>,
  findings: Finding[],
): Map<string, Refusal> {
  const doubts = new Map<string, Refusal>();
  if (errors.size === 0) return doubts;
  const clausesOf = ({ name, clause }: Unsigned): Declaration[] => [clause, ...module.clausesOf(name)];
  const [restricted, defaulted] = [RESTRICTION_FLAG, 'type-defaults'].map((flag) =>
    declarationsWarned(findings, flag),
  );
  const brokenUsers = indexBy(errors, ([declaration]) => module.usesOf(declaration));

  for (const binding of unsigned) {
    const places = [...module.signaturesOf(binding.name), ...clausesOf(binding)];
    const error = places.map((place) => errors.get(place)).find(Boolean);
    // A restricted binding takes its type from its uses. If none of the sound ones settled it, a broken one might.
    const [, userError] = brokenUsers.get(binding.name)?.[0] ?? [];
    if (error) doubts.set(binding.name, { reason: 'has-error', message: error.message });
    else if (userError && restricted?.has(binding.clause) && defaulted?.has(binding.clause)) {
      const message = `its type comes from its uses, and one has an error: ${userError.message}`;
      doubts.set(binding.name, { reason: 'leans-on-error', message });
    }
  }
  const users = indexBy(unsigned, (binding) => clausesOf(binding).flatMap((clause) => module.usesOf(clause)));
  for (const [name, doubt] of doubts) {
    for (const user of users.get(name) ?? [])
      if (!doubts.has(user.name)) doubts.set(user.name, leaningOn(name, doubt));
  }
  return doubts;
}

function leaningOn(name: string, doubt: Refusal | undefined): Refusal {
  if (doubt?.reason === 'leans-on-error') return doubt;
  return {
    reason: 'leans-on-error',
    message: `its type leans on ${name}, which has an error: ${doubt?.message ?? ''}`,
  };
}
