import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type ClientCapabilities,
  type Connection,
  MessageType,
  type Range as LspRange,
  ShowMessageNotification,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import type { TextEdit } from '../../syntax/edits';

export interface DocumentChange {
  document: TextDocument;
  edits: TextEdit[];
}

export function textEditIn(
  document: TextDocument,
  { start, end, text }: TextEdit,
): { range: LspRange; newText: string } {
  return { range: { start: document.positionAt(start), end: document.positionAt(end) }, newText: text };
}

/** The connected editor and its capabilities. */
export class Client {
  capabilities: ClientCapabilities = {};

  constructor(readonly connection: Connection) {}

  /** Whether the client accepts `CodeAction` objects. If not, it must be sent plain commands. */
  get takesActionLiterals(): boolean {
    return this.capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  }

  get resolvesEdits(): boolean {
    const { dataSupport = false, resolveSupport } = this.capabilities.textDocument?.codeAction ?? {};
    return dataSupport && (resolveSupport?.properties.includes('edit') ?? false);
  }

  /** Builds one edit of several documents. Those that the client has not opened have a negative version. */
  workspaceEdit(changes: DocumentChange[]): WorkspaceEdit {
    const documentChanges = changes
      .filter(({ edits }) => edits.length > 0)
      .map(({ document, edits }) => ({
        textDocument: { uri: document.uri, version: document.version < 0 ? null : document.version },
        edits: edits.map((edit) => textEditIn(document, edit)),
      }));
    return this.capabilities.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges }
      : {
          changes: Object.fromEntries(
            documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits]),
          ),
        };
  }

  /** Returns whether the editor has applied the edit. */
  async apply(label: string, edit: WorkspaceEdit): Promise<boolean> {
    const { applied, failureReason = 'it gave no reason' } = await this.connection.workspace
      .applyEdit({ label, edit })
      .catch((error: unknown) => ({ applied: false, failureReason: messageOf(error) }));
    if (!applied) this.show(MessageType.Error, `the editor did not apply the edit: ${failureReason}`);
    return applied;
  }

  show(type: MessageType, message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type,
      message: `addsig: ${message}`,
    });
  }

  /** Writes to the client's log, without interrupting the user. */
  log(message: string): void {
    this.connection.console.warn(message);
  }

  /** Awaits an optional request. A failure is logged and gives undefined. */
  async optional<Result>(what: string, request: Promise<Result>): Promise<Result | undefined> {
    try {
      return await request;
    } catch (error) {
      this.log(`the editor refused ${what}: ${messageOf(error)}`);
      return undefined;
    }
  }
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
