import { groupBy } from '../collections';
import { localSlot } from '../edits/signatures';
import { isFatal } from '../ghc/messages/diagnostics';
import { contains } from '../syntax/edits';
import type { LocalBinding } from '../syntax/locals';
import { type Draft, notUnderstoodBy } from '../typecheck/draft';
import type { Inference } from '../typecheck/infer';
import { type Finding, saying } from '../typecheck/scratch-module';
import { type ProbedType, readProbe } from '../typecheck/wildcard-answers';
import { parseTypeIfPossible } from '../types/parse';
import { printType } from '../types/print';
import { constraintsOf, dropEmptyContext } from '../types/tidy';
import { prefixForm, type Type } from '../types/type';
import type { Ledger } from '../verify/edit-set';
import type { Settle } from './narrow/narrow';
import type { OuterVariables } from './outer-variables';

/** Signs `where` and `let` bindings from the outside in, so that each can borrow variables from those around it. */
export async function signLocals(
  ledger: Ledger,
  inference: Inference,
  outer: OuterVariables,
  locals: LocalBinding[],
  settle: Settle,
): Promise<void> {
  const sound = locals.filter((local) => {
    const doubt = inference.doubtAbout(local.declaration);
    if (doubt) ledger.skip(localSubject(local), doubt);
    return !doubt;
  });

  const levels = [...groupBy(sound, ({ depth }) => depth)].sort(([left], [right]) => left - right);
  for (const [, level] of levels) {
    outer.refresh();
    const probed = await probe(ledger, level);
    await settle([...probed].flatMap(([local, answer]) => localDraft(ledger, outer, local, answer) ?? []));
  }
}

export function localSubject({ name, start }: LocalBinding): Pick<Draft, 'name' | 'offset' | 'isPattern'> {
  return { name, offset: start, isPattern: false };
}

/** The types of those locals that GHC generalises. It warns about no others, nor says whose the variables are. */
function generalisedTypes(findings: Finding[], locals: LocalBinding[]): Map<LocalBinding, Type | undefined> {
  const warnings = groupBy(
    saying('missing-local-signature', findings).sort((left, right) => left.offset - right.offset),
    ({ declaration }) => declaration,
  );
  return new Map(
    locals.map((local) => {
      const reported = (warnings.get(local.declaration) ?? [])
        .filter(({ offset }) => contains(local, offset))
        .map(({ says }) => says)
        .find(({ name }) => name === local.name);
      return [local, reported && parseTypeIfPossible(reported.type)];
    }),
  );
}

/**
 * A line that makes GHC tell a binding's type, and whose its variables are, without changing how it is inferred.
 * `_ => _` would lift the monomorphism restriction, and any partial signature may generalise.
 */
function probeLine({ name }: LocalBinding, generalised: Type | undefined): string {
  if (!generalised) return `_ = (${prefixForm(name)} :: _)`;
  return `${prefixForm(name)} :: ${constraintsOf(generalised).length > 0 ? '_ => _' : '_'}`;
}

async function probe(ledger: Ledger, locals: LocalBinding[]): Promise<Map<LocalBinding, ProbedType>> {
  const generalised = generalisedTypes(ledger.findings, locals);
  const probes = new Map(
    locals.map((local) => [
      local,
      localSlot(ledger.bench.module, local).insert([probeLine(local, generalised.get(local))]),
    ]),
  );

  while (probes.size > 0) {
    const findings = await ledger.check([...probes.values()]);
    const error = findings.find(isFatal);
    if (!error) {
      const byEdit = groupBy(findings, ({ edit }) => edit);
      for (const { edit, message } of saying('unreadable', findings)) {
        const [local] = [...probes].find(([, probe]) => probe === edit) ?? [];
        if (local && probes.delete(local)) {
          ledger.skip(localSubject(local), notUnderstoodBy(`GHC's message: ${message}`));
        }
      }
      // A binding that gets no answer is in a branch that the preprocessor drops.
      const answers = [...probes].map(
        ([local, edit]) => [local, readProbe(local.name, byEdit.get(edit) ?? [])] as const,
      );
      return new Map(answers.flatMap(([local, answer]) => (answer ? [[local, answer]] : [])));
    }
    const pending = [...probes.keys()];
    const culprits = [
      pending.filter((local) => probes.get(local) === error.edit),
      pending.filter((local) => contains(local, error.offset)),
      pending.filter((local) => local.declaration === error.declaration),
    ].find((group) => group.length > 0);
    for (const local of culprits ?? pending) {
      probes.delete(local);
      ledger.skip(localSubject(local), {
        reason: 'rejected',
        message: `GHC rejects a signature here: ${error.message}`,
      });
    }
  }
  return new Map();
}

function localDraft(
  ledger: Ledger,
  outer: OuterVariables,
  local: LocalBinding,
  probed: ProbedType,
): Draft | undefined {
  const subject = localSubject(local);
  const borrowing = outer.borrow(local, probed.origins);
  if ('reason' in borrowing) {
    ledger.skip(subject, borrowing);
    return undefined;
  }
  const type = parseTypeIfPossible(probed.type);
  const slot = localSlot(ledger.bench.module, local);
  return {
    ...subject,
    ...borrowing,
    kind: 'local',
    isLocal: true,
    declaration: local.declaration,
    inferred: type ? printType(dropEmptyContext(type)) : probed.type,
    place: (written) => ledger.writer.insert(slot, subject, written),
  };
}
