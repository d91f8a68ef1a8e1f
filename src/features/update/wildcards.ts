import { typeRange, writtenType } from '../../edits/signature-parts';
import { hasTypeApplication } from '../../lexical';
import type { SkipCause } from '../../request';
import type { ExistingSignature } from '../../selection/selection';
import type { Declaration } from '../../syntax/declarations';
import { type LocalBinding, readLocals } from '../../syntax/locals';
import type { SourceModule } from '../../syntax/module';
import { signedNameNodes } from '../../syntax/names';
import { type Node, rangeOf } from '../../syntax/parse';
import { type Draft, readInferred } from '../../typecheck/draft';
import type { Inference } from '../../typecheck/infer';
import type { ProjectModules } from '../../typecheck/project-modules';
import { originsOf, type WildcardAnswer, WildcardAnswers } from '../../typecheck/wildcard-answers';
import { tokenize } from '../../types/tokens';
import { specifiedVariablesOf, type Type } from '../../types/type';
import type { EditSet } from '../../verify/edit-set';
import type { OuterVariables } from '../outer-variables';
import { fill } from './fill';

const SHARED: SkipCause = {
  reason: 'rejected',
  message: 'its wildcards are shared; give it a signature of its own',
};

/** Fills the wildcards of top-level signatures. */
export async function fillWildcards(
  editSet: EditSet,
  inference: Inference,
  signed: ExistingSignature[],
  project: ProjectModules,
): Promise<void> {
  const { module } = editSet.scratch;
  const answers = new WildcardAnswers(editSet.diagnostics);
  const drafts = signed.flatMap(({ name, signature, node }) => {
    const draft = filledDraft(editSet, name, node, answers.inText(signature));
    if (!draft) return [];
    const unreliable = module
      .clausesOf(name)
      .map((clause) => inference.whyUnreliable(clause))
      .find(Boolean);
    const variableOrder = variableOrderOf(project, module, name, writtenType(module, node) as Type);
    return skipIfUnusable(editSet, draft, node, unreliable) ? [] : { ...draft, replaced: { variableOrder } };
  });
  await editSet.verifyAndAdd(drafts);
}

/** Fills those of the `where` and `let` signatures in these declarations. */
export async function fillLocalWildcards(
  editSet: EditSet,
  inference: Inference,
  outer: OuterVariables,
  declarations: Declaration[],
): Promise<void> {
  const answers = new WildcardAnswers(editSet.diagnostics);
  const locals = declarations.flatMap((one) =>
    answers.inText(one).length > 0 ? readLocals(editSet.scratch.module, one) : [],
  );
  const drafts = locals.flatMap((local) => {
    const node = local.signature;
    const own = node ? answers.inText(rangeOf(node)) : [];
    const draft = node && filledDraft(editSet, local.name, node, own);
    if (!draft) return [];
    const outerVariables = withOuterVariables(draft, outer, local, own);
    if ('reason' in outerVariables) {
      editSet.skip(draft, outerVariables);
      return [];
    }
    return skipIfUnusable(editSet, draft, node, inference.whyUnreliable(local.declaration))
      ? []
      : outerVariables;
  });
  await editSet.verifyAndAdd(drafts);
}

/** A filled signature as that of a local, with the outer variables that the answers mention. */
export function withOuterVariables(
  draft: Draft,
  outer: OuterVariables,
  local: LocalBinding,
  answers: WildcardAnswer[],
): Draft | SkipCause {
  outer.refresh();
  const references = outer.resolveFor(local, originsOf(answers));
  if ('reason' in references) return references;
  const written = draft.variables?.fixed ?? new Map<string, string>();
  const fixed = new Map([...written, ...references.variables.fixed]);
  const scoped = outer.scopedAround(local).filter((name) => [...written.values()].includes(name));
  const outerVariables = [...references.outerVariables, ...scoped];
  return {
    ...draft,
    ...references,
    outerVariables,
    isLocal: true,
    variables: { ...references.variables, fixed },
  };
}

/** The order of a signature's variables, if some use gives the binding a type argument and so depends on it. */
export function variableOrderOf(
  project: ProjectModules,
  module: SourceModule,
  name: string,
  written: Type,
): string[] | undefined {
  const texts = [module.code, ...(project.importersOf(module) ?? []).map(({ path }) => project.textOf(path))];
  const order = specifiedVariablesOf(written).filter((one) => !one.startsWith('_'));
  return order.length > 0 && texts.some((text) => hasTypeApplication(text, name)) ? order : undefined;
}

/** Skips the draft if there is a reason to, and returns whether it has. */
function skipIfUnusable(
  editSet: EditSet,
  draft: Draft,
  signature: Node,
  unreliable: SkipCause | undefined,
): boolean {
  const skipCause = unreliable ?? (signedNameNodes(signature).length > 1 ? SHARED : undefined);
  if (skipCause) editSet.skip(draft, skipCause);
  return skipCause !== undefined;
}

function filledDraft(
  editSet: EditSet,
  name: string,
  signature: Node,
  answers: WildcardAnswer[],
): Draft | undefined {
  const { module } = editSet.scratch;
  const declaration = answers[0]?.declaration;
  const written = declaration && writtenType(module, signature);
  if (declaration && !written) {
    const skipCause = readInferred(module.codeOf(typeRange(module, signature)));
    if ('reason' in skipCause) editSet.skip({ name, offset: signature.startIndex }, skipCause);
  }
  if (!written) return undefined;
  return {
    ...fill(name, written, inOrderOfWildcards(module, signature, answers)),
    name,
    offset: signature.startIndex,
    kind: 'updated',
    previous: editSet.writer.asWritten({ name, isPattern: false }, signature),
    isPattern: false,
    declaration,
    place: (type) => editSet.writer.replace(signature, type),
  };
}

function inOrderOfWildcards(
  module: SourceModule,
  signature: Node,
  answers: WildcardAnswer[],
): (WildcardAnswer | undefined)[] {
  const range = typeRange(module, signature);
  const byOffset = new Map(answers.map((answer) => [answer.offset - range.start, answer]));
  const wildcards = tokenize(module.codeOf(range)).filter(({ text }) => text.startsWith('_'));
  return wildcards.map((wildcard) => {
    // A named wildcard is reported once, wherever else it stands.
    const places =
      wildcard.text === '_' ? [wildcard] : wildcards.filter(({ text }) => text === wildcard.text);
    return places.map(({ start }) => byOffset.get(start)).find(Boolean);
  });
}
