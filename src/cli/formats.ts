import { realpathSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { structuredPatch } from 'diff';
import type { AddsigError } from '../errors';
import { applyEdits, type TextEdit } from '../read/edits';
import type { Decoded } from '../read/encoding';
import { Lines } from '../read/lines';
import { type Annotation, emptyAnnotation } from '../request';
import { isFile } from '../system/files';
import { coloursFor } from './terminal';

/** What became of one file. With an error, nothing else did. */
export type FileResult = { name: string } & (
  { input: Decoded; annotation: Annotation } | { error: AddsigError }
);

export function annotatedText({ bom, text }: Decoded, { edits }: Annotation): string {
  return bom + applyEdits(text, edits);
}

export function checkListing(name: string, { signatures, skipped }: Annotation): string {
  const rows = [
    ...signatures.map((one) => ({
      ...one,
      says: `${one.kind === 'updated' ? 'stale' : 'missing'} signature: ${one.text}`,
    })),
    ...skipped.map((one) => ({ ...one, says: `missing signature for ${one.name} (${one.reason})` })),
  ];
  rows.sort((left, right) => left.line - right.line || left.column - right.column);
  return rows.map(({ line, column, says }) => `${name}:${line}:${column}: ${says}\n`).join('');
}

export function unifiedDiff(name: string, input: Decoded, annotation: Annotation): string {
  if (annotation.edits.length === 0) return '';
  const { bold, cyan, green, red } = coloursFor(process.stdout);
  // git patches no file through a link.
  const path = relative('.', isFile(name) ? realpathSync(name) : resolve(name)).replaceAll(sep, '/');
  const header = (side: string): string =>
    /["\\\t\n]/.test(path) ? JSON.stringify(`${side}/${path}`) : `${side}/${path}`;
  const { hunks } = structuredPatch(
    '',
    '',
    input.bom + input.text,
    annotatedText(input, annotation),
    '',
    '',
    { context: 3 },
  );
  const colours: Partial<Record<string, (line: string) => string>> = { '+': green, '-': red };
  const body = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    cyan(`@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`),
    ...lines.map((line) => colours[line.charAt(0)]?.(line) ?? line),
  ]);
  return [bold(`--- ${header('a')}`), bold(`+++ ${header('b')}`), ...body, ''].join('\n');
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
    ...annotation,
    edits: annotation.edits.map(located),
    signatures: annotation.signatures.map((signature) => ({
      ...signature,
      edits: signature.edits.map(located),
    })),
    failure: null,
  };
}
