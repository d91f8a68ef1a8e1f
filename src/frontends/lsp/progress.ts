import type { WorkDoneProgressServerReporter } from 'vscode-languageserver/node';
import type { Client } from './client';

const QUIET_MS = 200;

/** Shows progress for one piece of work, but only once it has gone on long enough to notice. */
export class SlowProgress {
  private readonly timer: NodeJS.Timeout;
  private reporter: WorkDoneProgressServerReporter | undefined;
  private activity = 'typechecking';
  private hasEnded = false;

  constructor(client: Client, onCancel: () => void) {
    const begin = async (): Promise<void> => {
      this.reporter = await client.optional(
        'to show progress',
        client.connection.window.createWorkDoneProgress(),
      );
      this.reporter?.token.onCancellationRequested(onCancel);
      this.reporter?.begin('addsig', undefined, this.activity, true);
      if (this.hasEnded) this.reporter?.done();
    };
    this.timer = setTimeout(() => void begin(), QUIET_MS);
  }

  report(activity: string): void {
    this.activity = activity;
    this.reporter?.report(activity);
  }

  end(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
    this.reporter?.done();
  }
}
