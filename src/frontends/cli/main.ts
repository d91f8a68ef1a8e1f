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

// Exiting, unlike dying of the signal, stops GHCi first and lets a write that is under way finish.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
// A reader such as `head` may have seen enough, but the files are still to be written.
process.stdout.on('error', (error) => {
  if (hasCode(error, 'EPIPE')) return;
  fail(error);
  process.exit();
});
// There is nowhere left to say that messages cannot be written, and the exit status still tells the outcome.
process.stderr.on('error', () => undefined);

try {
  const invocation = parseArguments(process.argv.slice(2));
  if (invocation.lsp) (await import('../lsp/server')).serve(invocation.options);
  else process.exitCode = await run(invocation);
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.error;
  else fail(error);
}
