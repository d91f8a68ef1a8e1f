import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type CodeLens,
  type Command,
  type InitializeParams,
  type InitializeResult,
  type ShowMessageParams,
  TextDocumentSyncKind,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import type { Options } from '../../options';
import { type Action, actionsFor, KINDS, lensesFor } from './actions';
import { Client } from './client';
import { type CommandCall, COMMANDS, readCommand } from './commands';
import { DocumentService } from './document-service';
import { pathOf } from './documents';
import { hintsFor } from './hints';
import { Lifecycle } from './lifecycle';
import { updateNotice } from './notice';
import { Settings } from './settings';

/** Serves until the client says to exit, or goes away. `flags` are the options from the command line. */
export function serve(flags: Options): void {
  new Server(flags).listen();
}

class Server {
  private readonly lifecycle = new Lifecycle();
  private readonly client = new Client(this.lifecycle.connection);
  private readonly settings: Settings;
  private readonly documents: DocumentService;

  constructor(flags: Options) {
    this.settings = new Settings(this.client, flags);
    this.documents = new DocumentService(this.client, this.settings);
  }

  listen(): void {
    const { connection } = this.lifecycle;
    connection.onInitialized(() => this.settings.follow());
    connection.onDidChangeConfiguration(({ settings }) => this.settings.change(settings));
    connection.onCodeLens(({ textDocument: { uri } }, token) => this.lenses(uri, token));
    connection.languages.inlayHint.on(
      async ({ textDocument: { uri }, range }, token) =>
        (await this.documents.serve({ uri, token }, (document, ask) => hintsFor(document, ask, range))) ?? [],
    );
    connection.onCodeAction((params, token) => this.actions(params, token));
    connection.onCodeActionResolve(async (action, token) => {
      if (!action.data) return action;
      const { edit, notice } = await this.computeEdit(readCommand(action.data), token);
      if (notice) this.client.show(notice.type, notice.message);
      return { ...action, edit };
    });
    connection.onExecuteCommand(async (command, token) => {
      const call = readCommand(command);
      const { edit, notice } = await this.computeEdit(call, token);
      const isRefused = edit && !call.writesNothing && !(await this.client.apply(call.label, edit));
      if (notice && !isRefused) this.client.show(notice.type, notice.message);
    });
    this.lifecycle.listen(
      (params) => this.initialize(params),
      () => this.documents.stop(),
    );
  }

  private initialize({ capabilities, initializationOptions }: InitializeParams): InitializeResult {
    this.settings.initialize(initializationOptions);
    this.client.capabilities = capabilities;
    const { takesActionLiterals, resolvesEdits } = this.client;
    return {
      serverInfo: { name: 'addsig', version },
      capabilities: {
        // Every client must support UTF-16, and addsig's offsets count in it.
        positionEncoding: 'utf-16',
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        inlayHintProvider: true,
        codeLensProvider: {},
        codeActionProvider: takesActionLiterals
          ? { codeActionKinds: Object.values(KINDS), resolveProvider: resolvesEdits }
          : true,
        executeCommandProvider: { commands: Object.keys(COMMANDS) },
      },
    };
  }

  private async lenses(uri: string, token: CancellationToken): Promise<CodeLens[]> {
    return (await this.documents.serve({ uri, token }, lensesFor)) ?? [];
  }

  private async actions(
    params: CodeActionParams,
    token: CancellationToken,
  ): Promise<(CodeAction | Command)[]> {
    const actions = await this.documents.serve(
      { uri: params.textDocument.uri, token },
      async (document, ask) => {
        const actions = await actionsFor(document, ask, params);
        return actions.map((action) => this.actionFor(action, document));
      },
    );
    return actions ?? [];
  }

  private actionFor(
    { kind, command, verified, afterwards, independent }: Action,
    document: TextDocument,
  ): CodeAction | Command {
    const { client } = this;
    if (!client.takesActionLiterals) return command;
    const edits = verified ?? (client.resolvesEdits ? undefined : independent?.());
    const action = { title: command.title, kind };
    if (edits) return { ...action, edit: client.workspaceEdit([{ document, edits }]), command: afterwards };
    return client.resolvesEdits ? { ...action, data: command } : { ...action, command };
  }

  /** Computes a command's edit and, for an update, what to tell the user about it. */
  private async computeEdit(
    call: CommandCall,
    token: CancellationToken,
  ): Promise<{ edit?: WorkspaceEdit; notice?: ShowMessageParams }> {
    const outcome = await this.documents.serve(
      { uri: call.uri, token, isChosen: true },
      async (document, ask) => {
        const request = call.requestFor(document);
        const annotation = await ask(request);
        const changes = this.documents.changesOf(document, annotation);
        return {
          edit: changes.some(({ edits }) => edits.length > 0)
            ? this.client.workspaceEdit(changes)
            : undefined,
          notice: request.update
            ? updateNotice({ path: pathOf(document), text: document.getText(), annotation })
            : undefined,
        };
      },
    );
    return outcome ?? {};
  }
}
