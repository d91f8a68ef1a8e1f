import { groupBy } from '../collections';
import { type Draft, parseInferred } from '../infer/draft';
import type { Inference } from '../infer/infer';
import { readOrigins } from '../infer/probes';
import { typeRange, writtenType } from '../place/revise';
import type { Declaration } from '../read/declarations';
import { applyEdits, contains } from '../read/edits';
import { readLocals } from '../read/locals';
import type { SourceModule } from '../read/module';
import { signedNameNodes } from '../read/names';
import { type Node, rangeOf } from '../read/syntax';
import type { Refusal } from '../request';
import type { Signed } from '../slice/selection';
import { type Saying, saying } from '../slice/workbench';
import { printType } from '../types/print';
import { dropEmptyContext } from '../types/tidy';
import { tokenize } from '../types/tokens';
import { freeVariablesOf, type Type, variablesOf } from '../types/type';
import type { Ledger } from '../verify/ledger';
import type { OuterVariables } from './outer-variables';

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
  outer.refresh();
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
    const borrowing = outer.borrow(local, readOrigins(own));
    if ('reason' in borrowing) {
      ledger.skip(draft, borrowing);
      return [];
    }
    const fixed = new Map([...(draft.variables?.fixed ?? []), ...borrowing.variables.fixed]);
    const borrowed = { ...draft, ...borrowing, isLocal: true, variables: { ...borrowing.variables, fixed } };
    return isGoing(ledger, draft, node, inference.doubtAbout(local.declaration)) ? borrowed : [];
  });
  await ledger.settle(drafts);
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
  if (!written) return undefined;
  const kept = variablesOf(written).filter((variable) => !variable.startsWith('_'));
  return {
    name,
    offset: signature.startIndex,
    kind: 'updated',
    isPattern: false,
    declaration,
    inferred: filled(module, signature, answers),
    variables: { fixed: new Map(kept.map((variable) => [variable, variable])), reserved: [] },
    keepsShape: true,
    place: (type) => ledger.writer.replace(signature, type),
  };
}

/** The user's type with GHC's answer in place of each wildcard. */
function filled(module: SourceModule, signature: Node, answers: Saying<'wildcard'>[]): string {
  const range = typeRange(module, signature);
  const code = module.codeOf(range);
  const byOffset = new Map(answers.map((answer) => [answer.offset - range.start, answer.says.type]));
  const wildcards = tokenize(code).filter(({ text }) => text.startsWith('_'));
  const edits = wildcards.flatMap((wildcard) => {
    // A named wildcard is reported once, wherever else it stands.
    const places =
      wildcard.text === '_' ? [wildcard] : wildcards.filter(({ text }) => text === wildcard.text);
    const answer = places.map(({ start }) => byOffset.get(start)).find(Boolean);
    return answer === undefined ? [] : { start: wildcard.start, end: wildcard.end, text: `(${answer})` };
  });
  const text = applyEdits(code, edits);
  const type = parseInferred(text);
  return type ? printType(dropEmptyContext(bindingAll(type))) : text;
}

/** Under the user's own `forall`, any variable that a wildcard brought must be bound too. */
function bindingAll(type: Type): Type {
  if (type.kind !== 'forall') return type;
  return {
    ...type,
    binders: [...type.binders, ...freeVariablesOf(type).map((name) => ({ name, inferred: false }))],
  };
}
