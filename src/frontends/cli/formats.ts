import type { AddsigError } from '../../errors';
import { type Annotation, emptyAnnotation } from '../../request';
import { applyEdits, type TextEdit } from '../../syntax/edits';
import type { Decoded } from '../../syntax/encoding';
import { Lines } from '../../syntax/lines';

export interface AnnotatedFile {
  name: string;
  input: Decoded;
  annotation: Annotation;
}

/** The outcome for one file: its annotation, or the error that prevented one. */
export type FileResult = AnnotatedFile | { name: string; error: AddsigError };

export function annotatedText({ bom, text }: Decoded, { edits }: Annotation): string {
  return bom + applyEdits(text, edits);
}

export function checkListing(name: string, { signatures, skipped }: Annotation): string {
  const rows = [
    ...signatures.map((one) => ({
      ...one,
      description: `${one.kind === 'updated' ? 'stale' : 'missing'} signature: ${one.text}`,
    })),
    ...skipped.map((one) => ({ ...one, description: `missing signature for ${one.name} (${one.reason})` })),
  ];
  rows.sort((left, right) => left.line - right.line || left.column - right.column);
  return rows.map(({ line, column, description }) => `${name}:${line}:${column}: ${description}\n`).join('');
}

export function jsonReport(results: FileResult[]): string {
  return `${JSON.stringify({ version: 1, files: results.map(fileReport) }, undefined, 2)}\n`;
}

function fileReport(result: FileResult): object {
  if ('error' in result) {
    const { code, message, problems } = result.error;
    return { path: result.name, ...emptyAnnotation(), errors: problems, failure: { code, message } };
  }
  const { annotation, input, name } = result;
  const lines = new Lines(input.text);
  const located = ({ start, end, text }: TextEdit): object => ({
    start: lines.positionAt(start),
    end: lines.positionAt(end),
    text,
  });
  return {
    path: name,
    imports: annotation.imports,
    pragmas: annotation.pragmas,
    skipped: annotation.skipped,
    errors: annotation.errors,
    otherFiles: annotation.otherFiles.map(({ path }) => path),
    edits: annotation.edits.map(located),
    signatures: annotation.signatures.map(({ name, kind, narrowed, line, column, text, edits }) => ({
      name,
      kind,
      narrowed,
      line,
      column,
      text,
      edits: edits.map(located),
    })),
    failure: null,
  };
}
