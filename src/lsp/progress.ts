import type { Connection, WorkDoneProgressReporter } from 'vscode-languageserver/node';

const QUIET_MS = 200;

/** Shows progress for one piece of work, but only once it has gone on long enough to notice. */
export class SlowProgress {
  private readonly timer: NodeJS.Timeout;
  private reporter: WorkDoneProgressReporter | undefined;
  private activity = 'typechecking';
  private hasEnded = false;

  constructor(connection: Connection) {
    const begin = (reporter: WorkDoneProgressReporter): void => {
      this.reporter = reporter;
      reporter.begin('addsig', undefined, this.activity);
      if (this.hasEnded) reporter.done();
    };
    const refused = (error: unknown): void => connection.console.warn(`no progress: ${String(error)}`);
    this.timer = setTimeout(
      () => void connection.window.createWorkDoneProgress().then(begin, refused),
      QUIET_MS,
    );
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
