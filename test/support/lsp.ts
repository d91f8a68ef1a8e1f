import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, onTestFinished } from 'vitest';
import {
  CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  type CodeLens,
  createMessageConnection,
  type TextDocumentEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CLI } from './cli';
import { type Files, tree } from './files';
import { sandbox } from './processes';

const codeActionLiteralSupport = { codeActionKind: { valueSet: [] } };
export const LITERALS: ClientCapabilities = { textDocument: { codeAction: { codeActionLiteralSupport } } };
export const MODERN: ClientCapabilities = {
  workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } },
  window: { workDoneProgress: true },
  textDocument: {
    codeAction: { codeActionLiteralSupport, dataSupport: true, resolveSupport: { properties: ['edit'] } },
  },
};

export const codeOf = (request: Promise<unknown>) => request.catch((error: { code: number }) => error.code);

/** The server, and VS Code's JSON-RPC client on it. The client keeps what the server sends unasked. */
export function connect(flags: string[] = [], files: Files = {}) {
  const folder = tree(files);
  const { env, leftovers } = sandbox(tree({}));
  const server = execa(process.execPath, [CLI, '--lsp', ...flags], {
    cwd: folder,
    env,
    buffer: false,
    reject: false,
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  onTestFinished(async () => {
    server.stdin.end();
    await server;
    await expect.poll(leftovers).toEqual([]);
  });

  const heard: { method: string; params: never }[] = [];
  const answers: Record<string, unknown> = { 'workspace/applyEdit': { applied: true } };
  const hear = (method: string, params: unknown) => void heard.push({ method, params: params as never });
  connection.onNotification(hear);
  connection.onUnhandledProgress((params) => hear('$/progress', params));
  connection.onRequest((method, params) => hear(method, params) ?? answers[method] ?? null);
  connection.listen();
  const sent = <Params>(name: string): Params[] =>
    heard.filter(({ method }) => method === name).map(({ params }) => params);

  async function initialize(capabilities: ClientCapabilities, initializationOptions?: object) {
    const result = await connection.sendRequest('initialize', { capabilities, initializationOptions });
    await connection.sendNotification('initialized', {});
    return result;
  }

  /** Takes a URI, or a name in the folder. */
  async function open(name: string, text: string, languageId = 'haskell') {
    const uri = name.includes(':') ? name : pathToFileURL(join(folder, name)).href;
    const textDocument = { uri, version: 1, languageId, text };
    await connection.sendNotification('textDocument/didOpen', { textDocument });
    const lenses = (token = CancellationToken.None) =>
      connection.sendRequest<CodeLens[]>('textDocument/codeLens', { textDocument: { uri } }, token);
    return {
      uri,
      lenses,
      titles: async () => (await lenses()).map(({ command }) => command?.title),
      /** Lines count from 1. */
      actions: (first: number, last = first, only?: string[]) =>
        connection.sendRequest<CodeAction[]>('textDocument/codeAction', {
          textDocument: { uri },
          range: { start: { line: first - 1, character: 0 }, end: { line: last - 1, character: 1 } },
          context: { diagnostics: [], only },
        }),
      change(newText: string) {
        Object.assign(textDocument, { text: newText, version: textDocument.version + 1 });
        return connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version: textDocument.version },
          contentChanges: [{ text: newText }],
        });
      },
      after: (edit?: WorkspaceEdit) =>
        TextDocument.applyEdits(
          TextDocument.create(uri, languageId, 0, textDocument.text),
          edit?.changes?.[uri] ?? (edit?.documentChanges?.[0] as TextDocumentEdit).edits,
        ),
    };
  }

  return {
    ...{ folder, server, connection, answers, sent, initialize, open },
    shown: () => sent<{ message: string }>('window/showMessage').map(({ message }) => message),
    resolve: async (action?: CodeAction) =>
      (await connection.sendRequest<CodeAction>('codeAction/resolve', action)).edit,
    /** Gives the edit that the server asks to have applied. */
    async execute(command?: object) {
      const earlier = sent('workspace/applyEdit').length;
      await connection.sendRequest('workspace/executeCommand', command);
      return sent<{ edit: WorkspaceEdit }>('workspace/applyEdit')[earlier]?.edit;
    },
  };
}
