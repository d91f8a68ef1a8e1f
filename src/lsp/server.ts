import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  type CancellationToken,
  type CodeAction,
  CodeActionKind,
  type CodeLens,
  createConnection,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../package.json';
import { AddsigError, asAddsigError, describeError } from '../errors';
import { type Options, readOptions } from '../options';
import { type Annotation, emptyAnnotation, type Selection } from '../request';
import { Annotator } from '../schedule/annotator';
import { describeSkip } from '../summary';
import { SlowProgress } from './progress';

const SIGN_COMMAND = 'addsig.sign';
const SIGN_ALL_KIND = `${CodeActionKind.Source}.addSignatures`;

/** Serves until the client says to exit, or goes away. `flags` are the options from the command line. */
export function serve(flags: Options): void {
  new Server(flags).listen();
}

class Server {
  private readonly connection = createConnection(process.stdin, process.stdout);
  private readonly documents = new TextDocuments(TextDocument);
  private readonly annotator = new Annotator();
  /** The last failure shown for each document, so that one which repeats is shown once. */
  private readonly shown = new Map<string, string>();

  constructor(private options: Options) {}

  listen(): void {
    const { connection } = this;
    connection.onInitialize(({ initializationOptions }) => {
      try {
        this.options = readOptions(this.options, initializationOptions ?? {});
      } catch (error) {
        return new ResponseError(LSPErrorCodes.RequestFailed, asAddsigError(error).message, { retry: false });
      }
      return {
        serverInfo: { name: 'addsig', version },
        capabilities: {
          // Every client must support this one, and it is what our offsets count.
          positionEncoding: 'utf-16',
          textDocumentSync: TextDocumentSyncKind.Incremental,
          codeLensProvider: {},
          codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, SIGN_ALL_KIND] },
          executeCommandProvider: { commands: [SIGN_COMMAND] },
        },
      };
    });
    connection.onCodeLens(({ textDocument }, token) => this.lenses(textDocument.uri, token));
    connection.onCodeAction(({ textDocument, range: { start, end }, context }, token) => {
      const last = end.character === 0 && end.line > start.line ? end.line : end.line + 1;
      return this.actions(
        textDocument.uri,
        { kind: 'lines', first: start.line + 1, last },
        context.only,
        token,
      );
    });
    connection.onExecuteCommand(({ arguments: [uri, name] = [] }, token) =>
      this.sign(String(uri), String(name), token),
    );
    connection.onShutdown(() => this.annotator.stop());
    this.documents.onDidClose(({ document }) => this.shown.delete(document.uri));
    this.documents.listen(connection);
    connection.listen();
  }

  private async lenses(uri: string, token: CancellationToken): Promise<CodeLens[]> {
    const { annotation } = await this.ask(uri, { kind: 'all' }, token);
    return annotation.signatures.map(({ name, text, line, column }) => {
      const position = { line: line - 1, character: column - 1 };
      return {
        range: { start: position, end: position },
        command: { title: text, command: SIGN_COMMAND, arguments: [uri, name] },
      };
    });
  }

  private async actions(
    uri: string,
    lines: Selection,
    only: string[] | undefined,
    token: CancellationToken,
  ): Promise<CodeAction[]> {
    const wants = (kind: string): boolean =>
      only?.some((prefix) => `${kind}.`.startsWith(`${prefix}.`)) ?? true;
    const actions: CodeAction[] = [];
    if (wants(CodeActionKind.QuickFix)) {
      const here = await this.ask(uri, lines, token);
      const { signatures } = here.annotation;
      for (const { name, text } of signatures) {
        const { edit } =
          signatures.length === 1 ? here : await this.ask(uri, { kind: 'names', names: [name] }, token);
        if (edit) actions.push({ title: `Add signature: ${text}`, kind: CodeActionKind.QuickFix, edit });
      }
    }
    const edit = wants(SIGN_ALL_KIND) && (await this.ask(uri, { kind: 'all' }, token)).edit;
    return edit ? [...actions, { title: 'Add all missing signatures', kind: SIGN_ALL_KIND, edit }] : actions;
  }

  private async sign(uri: string, name: string, token: CancellationToken): Promise<void> {
    const { edit, annotation } = await this.ask(uri, { kind: 'names', names: [name] }, token);
    for (const skip of annotation.skipped) this.show(MessageType.Warning, describeSkip(skip));
    if (edit) await this.connection.workspace.applyEdit({ label: `Add a signature for ${name}`, edit });
  }

  private async ask(
    uri: string,
    selection: Selection,
    token: CancellationToken,
  ): Promise<{ annotation: Annotation; edit?: WorkspaceEdit }> {
    const document = this.documents.get(uri);
    if (!document) return { annotation: emptyAnnotation() };
    const { version: asked } = document;
    const annotation = await this.annotate(document, selection, token);
    if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'cancelled');
    if (this.documents.get(uri) !== document || document.version !== asked) {
      throw new ResponseError(LSPErrorCodes.ContentModified, 'the document changed meanwhile');
    }
    const edits = annotation.edits.map(({ start, end, text }) => ({
      range: { start: document.positionAt(start), end: document.positionAt(end) },
      newText: text,
    }));
    const edit = { documentChanges: [{ textDocument: { uri, version: asked }, edits }] };
    return { annotation, ...(edits.length > 0 && { edit }) };
  }

  private async annotate(
    document: TextDocument,
    selection: Selection,
    token: CancellationToken,
  ): Promise<Annotation> {
    const { uri } = document;
    const cancellation = new AbortController();
    const listener = token.onCancellationRequested(() =>
      cancellation.abort(new AddsigError('cancelled', 'cancelled')),
    );
    const progress = new SlowProgress(this.connection);
    try {
      const annotation = await this.annotator.annotate({
        path: uri.startsWith('file:') ? fileURLToPath(uri) : resolve('Untitled.hs'),
        text: document.getText(),
        // A lens names its binding, which only works at the top level.
        options: { ...this.options, local: false },
        selection,
        update: false,
        signal: cancellation.signal,
        progress: (line) => progress.report(line),
      });
      if (annotation.signatures.length > 0) this.shown.delete(uri);
      return annotation;
    } catch (thrown) {
      const error = asAddsigError(thrown);
      const isQuiet =
        ['no-declaration', 'cancelled'].includes(error.code) || this.shown.get(uri) === error.message;
      if (!isQuiet) {
        this.shown.set(uri, error.message);
        // Half-typed code often does not compile, and other tools say so already.
        if (error.code === 'does-not-compile') this.connection.console.warn(describeError(error));
        else this.show(MessageType.Error, describeError(error));
      }
      return emptyAnnotation();
    } finally {
      listener.dispose();
      progress.end();
    }
  }

  private show(type: MessageType, message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type,
      message: `addsig: ${message}`,
    });
  }
}
