// Adds signatures to `where` and `let` bindings. Their types come from wildcards in the scratch module.
//
//      shout :: String -> String
//      shout text = loud ++ "!"
//        where
//     +    loud :: String
//          loud = map toUpper text

import { groupBy } from '../collections';
import { localSlot } from '../edits/signatures';
import { isFatal } from '../ghc/messages/diagnostics';
import { contains } from '../syntax/edits';
import type { LocalBinding } from '../syntax/locals';
import { cannotRead, type Draft } from '../typecheck/draft';
import type { Inference } from '../typecheck/infer';
import { type MappedDiagnostic, ofKind } from '../typecheck/scratch-module';
import { type ProbedType, WildcardAnswers } from '../typecheck/wildcard-answers';
import { parseTypeIfPossible } from '../types/parse';
import { printType } from '../types/print';
import { constraintsOf, dropEmptyContext } from '../types/tidy';
import { prefixForm, type Type } from '../types/type';
import type { EditSet } from '../verify/edit-set';
import type { AddDrafts } from './narrow/narrow';
import type { OuterVariables } from './outer-variables';

/**
 * Works from the outside in, so that each signature can use the type variables of the signatures around it.
 */
export async function signLocals(
  editSet: EditSet,
  inference: Inference,
  outer: OuterVariables,
  locals: LocalBinding[],
  verifyAndAdd: AddDrafts,
): Promise<void> {
  const sound = locals.filter((local) => {
    const unreliable = inference.whyUnreliable(local.declaration);
    if (unreliable) editSet.skip(localSubject(local), unreliable);
    return !unreliable;
  });

  const levels = [...groupBy(sound, ({ depth }) => depth)].sort(([left], [right]) => left - right);
  for (const [, level] of levels) {
    outer.refresh();
    const probed = await probe(editSet, level);
    await verifyAndAdd(
      [...probed].flatMap(([local, answer]) => localDraft(editSet, outer, local, answer) ?? []),
    );
  }
}

export function localSubject({ name, start }: LocalBinding): Pick<Draft, 'name' | 'offset' | 'isPattern'> {
  return { name, offset: start, isPattern: false };
}

/**
 * The types of the locals that GHC generalises, from its warnings. These are not enough for a signature,
 * since they leave out monomorphic locals and do not say which binding each type variable belongs to.
 */
function generalisedTypes(
  diagnostics: MappedDiagnostic[],
  locals: LocalBinding[],
): Map<LocalBinding, Type | undefined> {
  const warnings = groupBy(
    ofKind('missing-local-signature', diagnostics).sort((left, right) => left.offset - right.offset),
    ({ declaration }) => declaration,
  );
  return new Map(
    locals.map((local) => {
      const reported = (warnings.get(local.declaration) ?? [])
        .filter(({ offset }) => contains(local, offset))
        .map(({ content }) => content)
        .find(({ name }) => name === local.name);
      return [local, reported && parseTypeIfPossible(reported.type)];
    }),
  );
}

/**
 * A line with a wildcard, for which GHC reports the binding's type and where its variables are bound. The
 * form must not change what is inferred: any partial signature may generalise a monomorphic binding, and
 * `_ => _` would turn off the monomorphism restriction.
 */
function probeLine({ name }: LocalBinding, generalised: Type | undefined): string {
  if (!generalised) return `_ = (${prefixForm(name)} :: _)`;
  return `${prefixForm(name)} :: ${constraintsOf(generalised).length > 0 ? '_ => _' : '_'}`;
}

/**
 * Asks for all the types in one load. If GHC rejects a probe, its binding is skipped and the rest are
 * retried.
 */
async function probe(editSet: EditSet, locals: LocalBinding[]): Promise<Map<LocalBinding, ProbedType>> {
  const generalised = generalisedTypes(editSet.diagnostics, locals);
  const probes = new Map(
    locals.map((local) => [
      local,
      localSlot(editSet.scratch.module, local).insert([probeLine(local, generalised.get(local))]),
    ]),
  );

  while (probes.size > 0) {
    const diagnostics = await editSet.check([...probes.values()]);
    const error = diagnostics.find(isFatal);
    if (!error) {
      for (const { edit, message } of ofKind('unreadable', diagnostics)) {
        const [local] = [...probes].find(([, probe]) => probe === edit) ?? [];
        if (local && probes.delete(local)) {
          editSet.skip(localSubject(local), cannotRead(`GHC's message: ${message}`));
        }
      }
      // A binding that gets no answer is in a branch that the preprocessor drops.
      const answers = new WildcardAnswers(diagnostics);
      return new Map(
        [...probes].flatMap(([local, edit]) => {
          const type = answers.typeOf(local.name, edit);
          return type ? [[local, type]] : [];
        }),
      );
    }
    const pending = [...probes.keys()];
    const culprits = [
      pending.filter((local) => probes.get(local) === error.edit),
      pending.filter((local) => contains(local, error.offset)),
      pending.filter((local) => local.declaration === error.declaration),
    ].find((group) => group.length > 0);
    for (const local of culprits ?? pending) {
      probes.delete(local);
      editSet.skip(localSubject(local), {
        reason: 'rejected',
        message: `GHC rejects a signature here:\n${error.message}`,
      });
    }
  }
  return new Map();
}

function localDraft(
  editSet: EditSet,
  outer: OuterVariables,
  local: LocalBinding,
  probed: ProbedType,
): Draft | undefined {
  const subject = localSubject(local);
  const references = outer.resolveFor(local, probed.origins);
  if ('reason' in references) {
    editSet.skip(subject, references);
    return undefined;
  }
  const type = parseTypeIfPossible(probed.type);
  const slot = localSlot(editSet.scratch.module, local);
  return {
    ...subject,
    ...references,
    kind: 'local',
    isLocal: true,
    declaration: local.declaration,
    inferred: type ? printType(dropEmptyContext(type)) : probed.type,
    place: (written) => editSet.writer.insert(slot, subject, written),
  };
}
