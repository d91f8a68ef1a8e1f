#!/usr/bin/env node
import { constants } from 'node:os';
import { CommanderError } from 'commander';
import { asAddsigError, describeError, hasCode } from '../../errors';
import { parseArguments } from './arguments';
import { EXIT, run } from './run';

function fail(error: unknown): void {
  process.stderr.write(`addsig: ${describeError(asAddsigError(error))}\n`);
  process.exitCode = EXIT.error;
}

// An explicit exit stops GHCi and lets a write in progress finish, which the default handlers would not.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
// A reader such as `head` may close the pipe early, but the files must still be written.
process.stdout.on('error', (error) => {
  if (hasCode(error, 'EPIPE')) return;
  fail(error);
  process.exit();
});
// A failure of stderr cannot be reported anywhere, and the exit status still gives the outcome.
process.stderr.on('error', () => undefined);

try {
  const invocation = parseArguments(process.argv.slice(2));
  if (invocation.lsp) (await import('../lsp/server')).serve(invocation.options);
  else process.exitCode = await run(invocation);
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.error;
  else fail(error);
}
