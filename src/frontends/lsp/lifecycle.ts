import {
  type Connection,
  createConnection,
  ErrorCodes,
  ExitNotification,
  type InitializeParams,
  InitializeRequest,
  type InitializeResult,
  LSPErrorCodes,
  Message,
  type RequestMessage,
  ResponseError,
  type ResponseMessage,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { asAddsigError } from '../../errors';

/** The connection on standard input and output. It lets messages through only between `initialize` and `shutdown`. */
export class Lifecycle {
  readonly connection: Connection;
  private readonly writer = new StreamMessageWriter(process.stdout);
  private state: 'new' | 'running' | 'shut-down' = 'new';

  constructor() {
    const reader = new StreamMessageReader(process.stdin);
    reader.onClose(() => process.exit(this.state === 'shut-down' ? 0 : 1));
    const messageStrategy = { handleMessage: this.handleIfAllowed.bind(this) };
    this.connection = createConnection(reader, this.writer, { messageStrategy });
  }

  listen(initialize: (params: InitializeParams) => InitializeResult, shutDown: () => void): void {
    this.connection.onInitialize((params) => {
      try {
        const result = initialize(params);
        this.state = 'running';
        return result;
      } catch (error) {
        return new ResponseError(LSPErrorCodes.RequestFailed, asAddsigError(error).message, { retry: false });
      }
    });
    this.connection.onShutdown(() => {
      this.state = 'shut-down';
      shutDown();
    });
    this.connection.listen();
  }

  private handleIfAllowed(message: Message, handle: (message: Message) => void): void {
    if (Message.isRequest(message)) {
      const error = this.errorFor(message)?.toJson();
      const response: ResponseMessage = { jsonrpc: message.jsonrpc, id: message.id, error };
      if (error) this.writer.write(response).catch(() => process.exit(1));
      else handle(message);
      return;
    }
    const needsRunningServer = Message.isNotification(message) && message.method !== ExitNotification.method;
    if (this.state === 'running' || !needsRunningServer) handle(message);
  }

  private errorFor({ method }: RequestMessage): ResponseError | undefined {
    const isFirst = method === InitializeRequest.method;
    switch (this.state) {
      case 'new':
        return isFirst
          ? undefined
          : new ResponseError(ErrorCodes.ServerNotInitialized, 'send initialize first');
      case 'running':
        return isFirst ? new ResponseError(ErrorCodes.InvalidRequest, 'already initialized') : undefined;
      case 'shut-down':
        return new ResponseError(ErrorCodes.InvalidRequest, 'the server has been shut down');
    }
  }
}
