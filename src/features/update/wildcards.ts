import { groupBy } from '../../collections';
import { typeRange, writtenType } from '../../edits/signature-parts';
import type { Refusal } from '../../request';
import type { Signed } from '../../selection/selection';
import type { Declaration } from '../../syntax/declarations';
import { contains } from '../../syntax/edits';
import { type LocalBinding, readLocals } from '../../syntax/locals';
import type { SourceModule } from '../../syntax/module';
import { signedNameNodes } from '../../syntax/names';
import { type Node, rangeOf } from '../../syntax/parse';
import { type Draft, readInferred } from '../../typecheck/draft';
import type { Inference } from '../../typecheck/infer';
import { type Saying, saying } from '../../typecheck/scratch-module';
import { readOrigins } from '../../typecheck/wildcard-answers';
import { tokenize } from '../../types/tokens';
import type { Ledger } from '../../verify/edit-set';
import type { OuterVariables } from '../outer-variables';
import { fill } from './fill';

const SHARED: Refusal = {
  reason: 'rejected',
  message: 'its wildcards are shared; give it a signature of its own',
};

/** Fills the wildcards of top-level signatures. */
export async function fillWildcards(ledger: Ledger, inference: Inference, signed: Signed[]): Promise<void> {
  const { module } = ledger.bench;
  const answers = wildcardAnswers(ledger);
  const drafts = signed.flatMap(({ name, signature, node }) => {
    const draft = filledDraft(ledger, name, node, answers.get(signature) ?? []);
    if (!draft) return [];
    const doubt = module
      .clausesOf(name)
      .map((clause) => inference.doubtAbout(clause))
      .find(Boolean);
    return isGoing(ledger, draft, node, doubt) ? draft : [];
  });
  await ledger.settle(drafts);
}

/** Fills those of the `where` and `let` signatures in these declarations. */
export async function fillLocalWildcards(
  ledger: Ledger,
  inference: Inference,
  outer: OuterVariables,
  declarations: Declaration[],
): Promise<void> {
  const answers = wildcardAnswers(ledger);
  const locals = declarations.flatMap((one) =>
    answers.has(one) ? readLocals(ledger.bench.module, one) : [],
  );
  const drafts = locals.flatMap((local) => {
    const node = local.signature;
    const own = (answers.get(local.declaration) ?? []).filter(
      ({ offset }) => node && contains(rangeOf(node), offset),
    );
    const draft = node && filledDraft(ledger, local.name, node, own);
    if (!draft) return [];
    const borrowed = withBorrowing(draft, outer, local, own);
    if ('reason' in borrowed) {
      ledger.skip(draft, borrowed);
      return [];
    }
    return isGoing(ledger, draft, node, inference.doubtAbout(local.declaration)) ? borrowed : [];
  });
  await ledger.settle(drafts);
}

/** A filled signature as that of a local, with the outer variables that the answers mention. */
export function withBorrowing(
  draft: Draft,
  outer: OuterVariables,
  local: LocalBinding,
  answers: Saying<'wildcard'>[],
): Draft | Refusal {
  outer.refresh();
  const borrowing = outer.borrow(local, readOrigins(answers));
  if ('reason' in borrowing) return borrowing;
  const written = draft.variables?.fixed ?? new Map<string, string>();
  const fixed = new Map([...written, ...borrowing.variables.fixed]);
  const scoped = outer.scopedAround(local).filter((name) => [...written.values()].includes(name));
  const borrowed = [...borrowing.borrowed, ...scoped];
  return { ...draft, ...borrowing, borrowed, isLocal: true, variables: { ...borrowing.variables, fixed } };
}

function wildcardAnswers({ findings }: Ledger): Map<Declaration | undefined, Saying<'wildcard'>[]> {
  const answers = saying('wildcard', findings).filter(({ edit }) => !edit);
  return groupBy(answers, ({ declaration }) => declaration);
}

/** Skips the draft if there is a reason to. */
function isGoing(ledger: Ledger, draft: Draft, signature: Node, doubt: Refusal | undefined): boolean {
  const refusal = doubt ?? (signedNameNodes(signature).length > 1 ? SHARED : undefined);
  if (refusal) ledger.skip(draft, refusal);
  return !refusal;
}

function filledDraft(
  ledger: Ledger,
  name: string,
  signature: Node,
  answers: Saying<'wildcard'>[],
): Draft | undefined {
  const { module } = ledger.bench;
  const declaration = answers[0]?.declaration;
  const written = declaration && writtenType(module, signature);
  if (declaration && !written) {
    const refusal = readInferred(module.codeOf(typeRange(module, signature)));
    if ('reason' in refusal) ledger.skip({ name, offset: signature.startIndex }, refusal);
  }
  if (!written) return undefined;
  return {
    ...fill(name, written, inOrderOfWildcards(module, signature, answers)),
    name,
    offset: signature.startIndex,
    kind: 'updated',
    isPattern: false,
    declaration,
    place: (type) => ledger.writer.replace(signature, type),
  };
}

function inOrderOfWildcards(
  module: SourceModule,
  signature: Node,
  answers: Saying<'wildcard'>[],
): (Saying<'wildcard'> | undefined)[] {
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
