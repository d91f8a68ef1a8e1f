import { groupBy } from '../collections';
import { isFatal } from '../ghci/diagnostics';
import { newLineAt } from '../place/lines';
import { hasInnerComments, removeSignedName, reviseAroundComments, typeRange } from '../place/revise';
import type { Declaration } from '../source/declarations';
import { applyEdits, contains, type TextEdit } from '../source/edits';
import type { SourceModule } from '../source/module';
import type { Node } from '../source/syntax';
import { parseTypeIfPossible } from '../types/parse';
import { printType, segmentsOf } from '../types/print';
import { callStackOf, dropEmptyContext, withConstraints } from '../types/tidy';
import { tokenize } from '../types/tokens';
import { freeVariablesOf, type Type, variablesOf } from '../types/type';
import { infer, type Inference } from './infer';
import type { Ledger } from './ledger';
import { parseInferred } from './phrase';
import type { Draft } from './proposal';
import { readWildcard, WILDCARD_FLAG } from './reports';
import type { Wanted } from './selection';
import { topLevelDraft } from './top-level';
import { type Finding, isError } from './workbench';

/** One name of one of the user's signatures. */
interface Signed {
  name: string;
  signature: Declaration;
  node: Node;
}

/** Fills wildcards, and then replaces the signatures that their bodies no longer fit. */
export async function updateSignatures(ledger: Ledger, inference: Inference, wanted: Wanted): Promise<void> {
  const { module } = ledger.bench;
  const signed = wanted.revisable.flatMap((signature) =>
    signature.names.flatMap((name) =>
      signature.node && wanted.includes(name) ? { name, signature, node: signature.node } : [],
    ),
  );
  await fillWildcards(ledger, inference, signed);

  // A binding may fail only because one that it uses is stale, so the used go first.
  const waiting = new Set(signed);
  for (;;) {
    const failing = new Set(ledger.findings.filter(isError).map(({ declaration }) => declaration));
    const stale = [...waiting].filter(({ name }) =>
      module.clausesOf(name).some((clause) => failing.has(clause)),
    );
    const usesAnother = ({ name }: Signed): boolean => {
      const uses = module.clausesOf(name).flatMap((clause) => module.usesOf(clause));
      return stale.some((other) => other.name !== name && uses.includes(other.name));
    };
    const first = stale.find((one) => !usesAnother(one));
    // Where none is first they are recursive together. Names that share a signature still go one at a time.
    const next = first ? [first] : [...new Map(stale.map((one) => [one.signature, one])).values()];
    if (next.length === 0) return;
    for (const one of next) waiting.delete(one);
    await replaceStale(ledger, next);
  }
}

async function fillWildcards(ledger: Ledger, inference: Inference, signed: Signed[]): Promise<void> {
  const { module } = ledger.bench;
  const wildcards = groupBy(
    ledger.findings.filter(({ flag }) => flag === WILDCARD_FLAG),
    ({ declaration }) => declaration,
  );
  const drafts: Draft[] = [];
  for (const one of signed) {
    const found = wildcards.get(one.signature);
    const written = found && writtenType(module, one);
    if (!found || !written) continue;
    const subject = { name: one.name, offset: one.signature.start };
    const doubt = module
      .clausesOf(one.name)
      .map((clause) => inference.doubtAbout(clause))
      .find(Boolean);
    if (doubt) ledger.skip(subject, doubt);
    else if (one.signature.names.length > 1) {
      ledger.skip(subject, {
        reason: 'rejected',
        message: 'its wildcards are shared; give it a signature of its own',
      });
    } else {
      const kept = variablesOf(written).filter((name) => !name.startsWith('_'));
      drafts.push({
        ...subject,
        kind: 'updated',
        isPattern: false,
        declaration: one.signature,
        inferred: filled(module, one, found),
        variables: { fixed: new Map(kept.map((name) => [name, name])), reserved: [] },
        keepsShape: true,
        place: (type) => replaceType(ledger, one, type),
      });
    }
  }
  await ledger.settle(drafts);
}

/** The user's type with GHC's answer in place of each wildcard. */
function filled(module: SourceModule, { node }: Signed, wildcards: Finding[]): string {
  const range = typeRange(module, node);
  const code = module.codeOf(range);
  const answers = new Map(
    wildcards
      .filter(({ offset }) => contains(range, offset))
      .map((one) => [one.offset - range.start, readWildcard(one)]),
  );
  const tokens = tokenize(code).filter(({ text }) => text.startsWith('_'));
  const edits = tokens.flatMap((token) => {
    // A named wildcard is reported once, wherever else it stands.
    const reported =
      token.text === '_'
        ? token
        : tokens.find(({ text, start }) => text === token.text && answers.has(start));
    const answer = reported && answers.get(reported.start);
    return answer === undefined ? [] : { start: token.start, end: token.end, text: `(${answer})` };
  });
  const text = applyEdits(code, edits);
  const type = parseInferred(text);
  if (!type) return text;
  // Under the user's own forall, any variable that a wildcard brought must be bound too.
  const added =
    type.kind === 'forall' ? freeVariablesOf(type).map((name) => ({ name, inferred: false })) : [];
  return printType(
    dropEmptyContext(type.kind === 'forall' ? { ...type, binders: [...type.binders, ...added] } : type),
  );
}

/** Infers the types afresh, from a copy without these signatures. */
async function replaceStale(ledger: Ledger, stale: Signed[]): Promise<void> {
  const { bench, recovery } = ledger;
  const { module } = bench;
  const sharers = ({ signature }: Signed): string[] =>
    ledger.accepted.map(({ draft }) => draft.name).filter((name) => signature.names.includes(name));
  const isShared = (one: Signed): boolean => one.signature.names.length - sharers(one).length > 1;
  const isStubbed = ({ name, signature }: Signed): Finding | undefined =>
    [signature, ...module.clausesOf(name)].map((one) => recovery.casualties.get(one)).find(Boolean);
  const removal = (one: Signed): TextEdit[] =>
    isShared(one)
      ? removeSignedName(one.node, one.name, sharers(one))
      : [{ start: one.signature.start, end: one.signature.end, text: '' }];

  const removals = stale.filter((one) => !isStubbed(one)).flatMap(removal);
  const others = ledger.edits.filter(
    (edit) => edit.start === edit.end || !removals.some((one) => contains(one, edit.start)),
  );
  const edits = [...others, ...removals];
  const findings = await bench.check(edits);
  const fatal = findings.find(isFatal);
  const unsigned = fatal ? [] : (await infer(bench, edits, findings, recovery.casualties)).unsigned;

  const drafts: Draft[] = [];
  for (const one of stale) {
    const binding = unsigned.find(({ name }) => name === one.name);
    const error = isStubbed(one) ?? fatal;
    const doubt = error ? { reason: 'has-error' as const, message: error.message } : binding?.doubt;
    if (doubt) ledger.skip({ name: one.name, offset: one.signature.start }, doubt);
    if (doubt || !binding) continue;
    const draft = topLevelDraft(ledger, {
      ...binding,
      type: withCallStackOf(writtenType(module, one), binding.type),
    });
    const unshare = isShared(one) && removal(one);
    drafts.push({
      ...draft,
      kind: 'updated',
      place: (type) => (unshare ? [...unshare, ...draft.place(type)] : replaceType(ledger, one, type)),
    });
  }
  await ledger.settle(drafts);
}

function writtenType(module: SourceModule, { node }: Signed): Type | undefined {
  return parseTypeIfPossible(module.codeOf(typeRange(module, node)));
}

/** GHC never infers `HasCallStack` at the top level, so it is carried over from the old signature. */
function withCallStackOf(old: Type | undefined, inferred: string): string {
  const callStack = old ? callStackOf(old) : [];
  const type = callStack.length > 0 && parseInferred(inferred);
  return type ? printType(withConstraints(callStack, type)) : inferred;
}

function replaceType(ledger: Ledger, { name, signature, node }: Signed, type: Type): TextEdit[] {
  const { module } = ledger.bench;
  if (hasInnerComments(module, node))
    return reviseAroundComments(module, node, segmentsOf(type, ledger.style.symbols));
  const lines = ledger.layOut({ name, isPattern: false }, type, signature.start);
  const isOneLine = lines.length === 1 && !module.codeOf(signature).includes('\n');
  // The names of a shared signature are left to the edits that take the others out.
  if (isOneLine || signature.names.length > 1) {
    return [{ ...typeRange(module, node), text: printType(type, ledger.style.symbols) }];
  }
  return [
    { start: signature.start, end: signature.end, text: lines.join(newLineAt(module, signature.start)) },
  ];
}
