import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CancellationToken,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  TextDocuments,
} from 'vscode-languageserver/node';
import { Annotator } from '../../driver/annotator';
import { AddsigError, asAddsigError, describeError, type ErrorCode } from '../../errors';
import type { Options } from '../../options';
import { type Annotation, emptyAnnotation, type Selection, type Skip } from '../../request';
import type { Client, DocumentChange } from './client';
import { describeSkips, diagnosticFor } from './diagnostics';
import { pathOf, savedText, unsavedTexts } from './documents';
import { SlowProgress } from './progress';
import type { Settings } from './settings';

export interface SigningRequest {
  selection: Selection;
  update?: boolean;
  /** Whether the whole module is typechecked, so that the errors that remain can be reported. */
  listsErrors?: boolean;
  /** Overrides the user's options. */
  options?: Partial<Options>;
}

/** These errors are logged and not shown, since half-typed code rarely compiles and editors send other files too. */
const ONLY_LOGGED: ErrorCode[] = ['does-not-compile', 'unsupported-file'];

/** Runs one signing request on the current document. */
export type Ask = (request: SigningRequest) => Promise<Annotation>;

/** Runs signing requests on the documents that the client has open. */
export class DocumentService {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly annotator = new Annotator();
  /** The last failure shown for each document, so that one which repeats is shown once. */
  private readonly shown = new Map<string, string>();
  /** The documents that have diagnostics now. */
  private readonly diagnosed = new Set<string>();

  constructor(
    private readonly client: Client,
    private readonly settings: Settings,
  ) {
    this.documents.onDidClose(({ document }) => {
      this.shown.delete(document.uri);
      this.publish(document, []);
    });
    // An edit clears the diagnostics, which describe the old text. The next request for the whole document renews them.
    this.documents.onDidChangeContent(({ document }) => this.publish(document, []));
    // A save renews the diagnostics, because some clients ask for neither lenses nor hints.
    this.documents.onDidSave(({ document: { uri } }) => {
      this.serve({ uri, token: CancellationToken.None }, (_, ask) =>
        ask({ selection: { kind: 'all' } }),
      ).catch((error: unknown) => client.log(`no diagnostics for ${uri}: ${String(error)}`));
    });
    this.documents.listen(client.connection);
  }

  /**
   * Serves one LSP request about a document, if that is open. The request fails at once if it is cancelled,
   * and after the work if the document has changed.
   *
   * `isChosen` is set when the user picked a command, and every failure is then shown. Requests that the
   * client makes by itself, such as for lenses, show a failure once at most.
   */
  async serve<Result>(
    { uri, token, isChosen = false }: { uri: string; token: CancellationToken; isChosen?: boolean },
    work: (document: TextDocument, ask: Ask) => Promise<Result>,
  ): Promise<Result | undefined> {
    const document = this.documents.get(uri);
    if (!document && isChosen) throw new ResponseError(LSPErrorCodes.RequestFailed, `${uri} is not open`);
    if (!document) return undefined;
    const { version } = document;
    const cancellation = new AbortController();
    const { signal } = cancellation;
    const cancel = (): void => cancellation.abort(new AddsigError('cancelled', 'cancelled'));
    const cancelled = new Promise<never>((_, reject) => {
      signal.addEventListener('abort', () =>
        reject(new ResponseError(LSPErrorCodes.RequestCancelled, 'cancelled')),
      );
    });
    const listener = token.onCancellationRequested(cancel);
    const progress = new SlowProgress(this.client, cancel);
    if (token.isCancellationRequested) cancel();

    const check = (): void => {
      signal.throwIfAborted();
      if (this.documents.get(uri) === document && document.version === version) return;
      throw new ResponseError(LSPErrorCodes.ContentModified, 'the document changed meanwhile');
    };
    const ask: Ask = async (request) => {
      const options = { ...(await this.settings.current()), ...request.options };
      check();
      const outcome = await this.annotate(document, { ...request, options }, signal, progress);
      check();
      const annotation = this.report(uri, outcome, isChosen);
      if (request.selection.kind === 'all') this.publish(document, annotation.skipped);
      return annotation;
    };
    try {
      return await Promise.race([cancelled, work(document, ask)]);
    } finally {
      listener.dispose();
      progress.end();
    }
  }

  /** Returns the changes that an annotation makes. It throws if one of the other files has changed, open or not. */
  changesOf(document: TextDocument, { edits, otherFiles }: Annotation): DocumentChange[] {
    const others = otherFiles.map(({ path, text, annotation }) => {
      const open = this.documents.all().find((one) => pathOf(one) === path);
      if ((open?.getText() ?? savedText(path)) !== text) {
        throw new ResponseError(LSPErrorCodes.ContentModified, `${path} changed meanwhile`);
      }
      return {
        document: open ?? TextDocument.create(pathToFileURL(path).href, 'haskell', -1, text),
        edits: annotation.edits,
      };
    });
    return [{ document, edits }, ...others];
  }

  stop(): void {
    this.annotator.stop();
  }

  private async annotate(
    document: TextDocument,
    { selection, update = false, listsErrors, options }: SigningRequest & { options: Options },
    signal: AbortSignal,
    progress: SlowProgress,
  ): Promise<Annotation | AddsigError> {
    try {
      return await this.annotator.annotate({
        path: pathOf(document),
        text: document.getText(),
        unsaved: unsavedTexts(this.documents.all().filter((other) => other !== document)),
        options,
        selection,
        update,
        listsErrors,
        ignoresErrors: !listsErrors,
        signal,
        progress: (line) => progress.report(line),
      });
    } catch (error) {
      return asAddsigError(error);
    }
  }

  private publish({ uri, version }: TextDocument, skipped: Skip[]): void {
    if (!this.diagnosed.delete(uri) && skipped.length === 0) return;
    if (skipped.length > 0) this.diagnosed.add(uri);
    void this.client.connection.sendDiagnostics({ uri, version, diagnostics: skipped.map(diagnosticFor) });
  }

  /** Shows or logs any failure and skipped bindings. A failure is returned as an empty annotation. */
  private report(uri: string, outcome: Annotation | AddsigError, isChosen: boolean): Annotation {
    const { client } = this;
    if (!(outcome instanceof AddsigError)) {
      if (outcome.signatures.length > 0) this.shown.delete(uri);
      if (isChosen && outcome.skipped.length > 0) {
        client.show(MessageType.Warning, describeSkips(outcome.skipped));
      }
      return outcome;
    }
    const { code, message } = outcome;
    if (code === 'cancelled') throw new ResponseError(LSPErrorCodes.RequestCancelled, message);
    if (isChosen) client.show(MessageType.Error, describeError(outcome));
    else if (code !== 'no-declaration' && this.shown.get(uri) !== message) {
      this.shown.set(uri, message);
      if (ONLY_LOGGED.includes(code)) client.log(describeError(outcome));
      else client.show(MessageType.Error, describeError(outcome));
    }
    return emptyAnnotation();
  }
}
