import type { Annotation, Skip, SkipCause } from './request';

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

/** The first line of a skip's message, which has none of GHC's text. */
export function leadOf({ message }: SkipCause): string {
  return message.replace(/:?\n[^]*/, '');
}

export function describeSkip({ name, message, reason, signature }: Skip): string {
  const wayPast = signature === undefined ? '' : `\nallow ${reason} to write it anyway: ${signature}`;
  return `${name} skipped: ${message}${wayPast}`;
}
