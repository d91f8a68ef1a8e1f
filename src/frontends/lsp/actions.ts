import { basename } from 'node:path';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  type CodeActionParams,
  type CodeLens,
  type Command,
} from 'vscode-languageserver/node';
import { isVariableName, wordsIn } from '../../lexical';
import type { Annotation, Selection, Signature } from '../../request';
import { NOT_SAFE, remainingErrors } from '../../summary';
import type { TextEdit } from '../../syntax/edits';
import { commandFor, type CommandName, COMMANDS } from './commands';
import type { Ask } from './document-service';

export const KINDS = {
  fix: CodeActionKind.QuickFix,
  narrow: CodeActionKind.RefactorRewrite,
  all: `${CodeActionKind.Source}.addSignatures`,
};

interface ActionTemplate {
  kind: string;
  title: string;
  command: CommandName;
}

const ADD: ActionTemplate = { kind: KINDS.fix, title: 'Add signature', command: 'addsig.sign' };
const UPDATE: ActionTemplate = { kind: KINDS.fix, title: 'Update signature', command: 'addsig.update' };
const LOCAL: ActionTemplate = { kind: KINDS.fix, title: 'Add local signature', command: 'addsig.signLocal' };
const NARROW: ActionTemplate = {
  kind: KINDS.narrow,
  title: 'Add narrowed signature',
  command: 'addsig.narrow',
};

/** A code action, before it is adapted to the client's capabilities. Running its command always works. */
export interface Action {
  kind: string;
  command: Command;
  /** The edits to make, if GHC has verified exactly these. */
  verified?: TextEdit[];
  /** What to run once the edits are made. */
  afterwards?: Command;
  /** Computes the edits, if GHC has verified them only together with others that they cannot depend on. */
  independent?: () => TextEdit[];
}

export async function lensesFor(document: TextDocument, ask: Ask): Promise<CodeLens[]> {
  const { signatures } = await ask({ ...COMMANDS['addsig.sign'], selection: { kind: 'all' } });
  return signatures.map((signature) => {
    const position = { line: signature.line - 1, character: signature.column - 1 };
    return {
      range: { start: position, end: position },
      command: commandFor(signature.text, 'addsig.sign', document, signature),
    };
  });
}

/** Makes one request for each kind of action, however many bindings the range holds. */
export async function actionsFor(
  document: TextDocument,
  ask: Ask,
  { range: { start, end }, context: { only } }: CodeActionParams,
): Promise<Action[]> {
  const wants = (kind: string): boolean =>
    only?.some((prefix) => prefix === CodeActionKind.Empty || `${kind}.`.startsWith(`${prefix}.`)) ?? true;
  const last = end.character === 0 && end.line > start.line ? end.line : end.line + 1;
  const selection: Selection = { kind: 'lines', first: start.line + 1, last };
  const actions: Action[] = [];

  let fixes: Annotation | undefined;
  if (wants(KINDS.fix)) {
    fixes = await ask({ selection, update: true, options: { local: false, methods: true } });
    for (const signature of fixes.signatures) {
      actions.push(actionOf(document, signature.kind === 'updated' ? UPDATE : ADD, signature, fixes));
    }
  }
  if (wants(KINDS.fix)) {
    const place: Selection =
      last === start.line + 1
        ? { kind: 'local-at', line: last, column: start.character + 1 }
        : { kind: 'local-lines', first: start.line + 1, last };
    const locals = await ask({ selection: place });
    for (const signature of locals.signatures.filter(({ kind }) => kind === 'local')) {
      actions.push({ ...actionOf(document, LOCAL, signature, locals), independent: undefined });
    }
  }
  if (wants(KINDS.narrow) && (fixes?.signatures.some(mayNarrow) ?? true)) {
    const narrow = await ask({ ...COMMANDS['addsig.narrow'], selection });
    const offered = new Set(fixes?.signatures.map(({ text }) => text));
    for (const signature of narrow.signatures) {
      if (signature.narrowed && !offered.has(signature.text)) {
        actions.push(actionOf(document, NARROW, signature, narrow));
      }
    }
  }
  const all = wants(KINDS.all) ? await ask({ selection: { kind: 'all' } }) : undefined;
  if (all && all.edits.length > 0) {
    const command = commandFor('Add all missing signatures', 'addsig.signAll', document);
    const afterwards =
      all.skipped.length > 0 ? commandFor('Say what was skipped', 'addsig.explain', document) : undefined;
    actions.push({ kind: KINDS.all, command, verified: all.edits, afterwards });
  }
  return actions;
}

function actionOf(
  document: TextDocument,
  template: ActionTemplate,
  signature: Signature,
  annotation: Annotation,
): Action {
  const { signatures, edits, otherFiles } = annotation;
  const isUpdate = signature.kind === 'updated';
  const others = isUpdate ? otherFiles.map(({ path }) => basename(path)) : [];
  const notes = [
    ...(others.length > 0 ? [`also edits ${others.join(', ')}`] : []),
    ...(signature.isSafe ? [] : [NOT_SAFE]),
  ];
  const title = `${template.title}: ${signature.text}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
  // Other edits are computed when the action is chosen. Another file may change before then, and an update that leaves
  // errors must say so.
  const isReady =
    signatures.length === 1 &&
    otherFiles.length === 0 &&
    !(isUpdate && remainingErrors(annotation).length > 0);
  return {
    kind: template.kind,
    command: commandFor(title, template.command, document, signature),
    ...(isReady && { verified: edits }),
    ...(areIndependent(annotation) && { independent: () => signature.editsAlone() }),
  };
}

/** Whether the signatures only write down inferred types. If so, each is valid without the others. */
export function areIndependent({ signatures, errors, otherFiles }: Annotation): boolean {
  return (
    errors.length + otherFiles.length === 0 &&
    signatures.every(({ kind, narrowed }) => kind !== 'updated' && !narrowed)
  );
}

/** A cheap test of whether narrowing could change a signature: its type must have a type variable. */
function mayNarrow({ kind, name, narrowed, text }: Signature): boolean {
  return kind === 'top-level' && !narrowed && wordsIn(text.slice(name.length)).some(isVariableName);
}
