export type ErrorCode =
  | 'bad-option'
  | 'unsupported-file'
  | 'too-large'
  | 'file-access'
  | 'no-declaration'
  | 'tool-not-found'
  | 'project'
  | 'does-not-compile'
  | 'ghci-failed'
  | 'timeout'
  | 'unexpected-output'
  | 'cancelled'
  | 'internal';

/** A message about a place in one of the user's files. Lines and columns count from 1, columns in UTF-16 units. */
export interface Problem {
  path: string;
  line: number;
  column: number;
  message: string;
}

/** A failure of a whole request. The first line of the message must make sense without the rest. */
export class AddsigError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly problems: Problem[] = [],
  ) {
    super(message);
  }
}

/** The build tool does not build a component, because its description says `buildable: False`. */
export class UnbuildableError extends AddsigError {
  constructor(message: string) {
    super('project', message);
  }
}

export function asAddsigError(error: unknown): AddsigError {
  if (error instanceof AddsigError) return error;
  if (error instanceof Error && 'syscall' in error) return new AddsigError('file-access', error.message);
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return new AddsigError('internal', `internal error, please report it: ${detail}`);
}

/** The error to throw for an aborted request: the signal's reason if that is an AddsigError, or else "cancelled". */
export function cancellationBy(signal?: AbortSignal): AddsigError {
  const reason: unknown = signal?.reason;
  return reason instanceof AddsigError ? reason : new AddsigError('cancelled', 'the request was cancelled');
}

export function isCompileError(error: unknown): error is AddsigError {
  return error instanceof AddsigError && error.code === 'does-not-compile';
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

export function describeProblem({ path, line, column, message }: Problem): string {
  return `${path}:${line}:${column}: ${message.replaceAll('\n', '\n    ')}`;
}

export function describeError({ message, problems }: AddsigError): string {
  return [message, ...problems.map(describeProblem)].join('\n');
}
