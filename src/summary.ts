import { describeProblem, type Problem } from './errors';
import type { Annotation, Signature, Skip, SkipCause } from './request';

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/**
 * A summary such as "3 signatures and 1 import added; 1 skipped", or an empty string if nothing happened.
 * With `conditional` it says "to add", for a run that writes nothing.
 */
export function summarize(annotations: Annotation[], conditional = false): string {
  const signatures = annotations.flatMap((annotation) => annotation.signatures);
  const updated = signatures.filter(({ kind }) => kind === 'updated').length;
  const skipped = annotations.flatMap((annotation) => annotation.skipped).length;
  const added = Object.entries({
    signature: signatures.length - updated,
    import: annotations.flatMap(({ imports }) => imports).length,
    pragma: annotations.flatMap(({ pragmas }) => pragmas).length,
  }).flatMap(([noun, number]) => (number > 0 ? count(number, noun) : []));
  const listed = [added.slice(0, -1).join(', '), added.at(-1)].filter(Boolean).join(' and ');
  return [
    updated > 0 && `${count(updated, 'signature')} ${conditional ? 'to update' : 'updated'}`,
    listed && `${listed} ${conditional ? 'to add' : 'added'}`,
    skipped > 0 && `${skipped} skipped`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** Marks a change that may hide a slip in the binding's body. */
export const NOT_SAFE = 'not safe: only its body asks for this';

/**
 * Describes one change on one line, as in `cell :: Show a => a -> String (was a -> String)`. A change that is not safe
 * is marked.
 */
export function describeChange({
  text,
  previous,
  isSafe,
}: Pick<Signature, 'text' | 'previous' | 'isSafe'>): string {
  const notes = [
    ...(previous === undefined ? [] : [`was ${typeIn(previous)}`]),
    ...(isSafe ? [] : [NOT_SAFE]),
  ];
  return notes.length > 0 ? `${text} (${notes.join('; ')})` : text;
}

/** Drops the names from a signature. The colons in an operator such as `(<::>)` follow another symbol or a `(`. */
function typeIn(signature: string): string {
  return signature.replace(/^.*?[\s\p{L}\p{N}_')](::|∷)\s*/u, '');
}

/** The errors that remain after an update, in the module and in the others that it concerns, each listed once. */
export function remainingErrors({ errors, errorsElsewhere = [], otherFiles }: Annotation): Problem[] {
  return uniqueProblems([
    ...errors,
    ...otherFiles.flatMap(({ annotation }) => annotation.errors),
    ...errorsElsewhere,
  ]);
}

export function uniqueProblems(problems: Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [describeProblem(problem), problem])).values()];
}

/** The first line of a skip's message, which has none of GHC's text. */
export function leadOf({ message }: SkipCause): string {
  return message.replace(/:?\n[^]*/, '');
}

export function describeSkip({ name, message, reason, signature }: Skip): string {
  const wayPast = signature === undefined ? '' : `\nallow ${reason} to write it anyway: ${signature}`;
  return `${name} skipped: ${message}${wayPast}`;
}
