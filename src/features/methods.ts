// Adds signatures to instance methods. Each gets the type that its class declares, at this instance.
//
//     +{-# LANGUAGE InstanceSigs #-}
//      instance Show Colour where
//     +  show :: Colour -> String
//        show Red = "red"

import { addPragma } from '../edits/pragmas';
import { localSlot } from '../edits/signatures';
import type { TextEdit } from '../syntax/edits';
import { instanceVariables, type LocalBinding } from '../syntax/locals';
import type { Draft } from '../typecheck/draft';
import type { Inference } from '../typecheck/infer';
import { ofKind } from '../typecheck/scratch-module';
import { stubDefinition } from '../typecheck/stubs';
import { parseTypeIfPossible } from '../types/parse';
import { freeVariablesOf, prefixForm, variablesOf } from '../types/type';
import type { EditSet } from '../verify/edit-set';
import { localSubject } from './locals';

/** A type that no method has and that needs no name in scope. GHC's error about it states the right type. */
export const WRONG_TYPE = '[[[((), (), ())]]]';
const EXTENSION = 'InstanceSigs';

export async function signMethods(
  editSet: EditSet,
  inference: Inference,
  methods: LocalBinding[],
): Promise<void> {
  if (methods.length === 0) return;
  const { module } = editSet.scratch;
  const types = await classTypes(editSet, methods);
  const drafts = methods.flatMap((method) => {
    const type = types.get(method);
    if (type !== undefined) return methodDraft(editSet, method, type);
    const unreliable = inference.whyUnreliable(method.declaration);
    if (unreliable) editSet.skip(localSubject(method), unreliable);
    else if (!module.isConditional(method.start)) {
      editSet.skip(localSubject(method), {
        reason: 'rejected',
        message: 'GHC states no type for this method',
      });
    }
    return [];
  });
  await editSet.verifyAndAdd(drafts);
}

async function classTypes(editSet: EditSet, methods: LocalBinding[]): Promise<Map<LocalBinding, string>> {
  const { module } = editSet.scratch;
  const probes = new Map<TextEdit | undefined, LocalBinding>();
  const edits = [addPragma(module, EXTENSION)];
  for (const method of methods) {
    const probe = localSlot(module, method).insert([`${prefixForm(method.name)} :: ${WRONG_TYPE}`]);
    probes.set(probe, method);
    // The body is stubbed out, because its errors under the wrong type could suppress the one that is wanted.
    edits.push(probe, stubDefinition(module, method, [method.name]));
  }
  const answers = ofKind('method-type', await editSet.check(edits));
  return new Map(
    answers.flatMap(({ edit, content }) => {
      const method = probes.get(edit);
      return method ? [[method, content.type]] : [];
    }),
  );
}

function methodDraft(editSet: EditSet, method: LocalBinding, inferred: string): Draft {
  const { scratch, writer } = editSet;
  const subject = localSubject(method);
  const type = parseTypeIfPossible(inferred);
  const reserved = instanceVariables(method.declaration);
  const [all, outerVariables] = type ? [variablesOf(type), freeVariablesOf(type)] : [[], []];
  // GHC prints a method's own `a` as `a1` if the instance has an `a` too. In that case all the method's own
  // variables get fresh names.
  const isNumbered = (name: string): boolean =>
    !outerVariables.includes(name) && reserved.includes(name.replace(/\d+$/, ''));
  const kept = all.some(isNumbered) ? outerVariables : all;
  const slot = localSlot(scratch.module, method);
  return {
    ...subject,
    kind: 'method',
    isLocal: true,
    declaration: method.declaration,
    inferred,
    variables: { fixed: new Map(kept.map((name) => [name, name])), reserved },
    outerVariables,
    extensions: scratch.hasExtension(EXTENSION) ? [] : [EXTENSION],
    place: (written) => writer.insert(slot, subject, written),
  };
}
