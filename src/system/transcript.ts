// Implements the option `log_file`, which records all that passes between addsig and the programs that it runs.

import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { AddsigError, asAddsigError } from '../errors';
import { expandHome } from './files';

let file: string | undefined;

/** Sets the log file for the whole process. Called at the start of each request. An empty path stops the logging. */
export function logTo(path: string): void {
  const chosen = path === '' ? undefined : resolve(expandHome(path));
  if (chosen !== undefined) append(chosen, '');
  file = chosen;
}

/** `direction` is `>` for what is sent to the process, `<` for what it prints, and `*` for its start and its end. */
export function transcribe(pid: number | undefined, direction: '>' | '<' | '*', text: string): void {
  if (file === undefined) return;
  const prefix = `${new Date().toISOString()} [${pid ?? '-'}] ${direction} `;
  try {
    append(file, `${text.replace(/^/gm, prefix)}\n`);
  } catch (error) {
    if (!(error instanceof AddsigError)) throw error;
    // There is no request here to report the error to, so stop logging. The next request retries and reports it.
    file = undefined;
  }
}

function append(path: string, text: string): void {
  try {
    // Only the owner may read the log, because it contains their source code.
    appendFileSync(path, text, { mode: 0o600 });
  } catch (error) {
    throw new AddsigError(
      'file-access',
      `cannot write the log; choose another log_file: ${asAddsigError(error).message}`,
    );
  }
}
