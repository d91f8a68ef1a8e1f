import { describeProblem } from '../../errors';
import type { Annotation, Skip } from '../../request';
import { describeChange } from '../../summary';
import { applyEdits, type TextEdit } from '../../syntax/edits';
import type { Decoded } from '../../syntax/encoding';
import { Lines } from '../../syntax/lines';
import { readLocals } from '../../syntax/locals';
import { SourceModule } from '../../syntax/module';
import type { FileResult } from './results';

export function annotatedText({ bom, text }: Decoded, { edits }: Annotation): string {
  return bom + applyEdits(text, edits);
}

export function checkListing({ name: path, input, annotation }: FileResult): string {
  const module = annotation.skipped.length > 0 ? new SourceModule(path, input.text) : undefined;
  const describeSkipped = (skip: Skip): string => {
    // An error in the code says nothing about whether the signature is right.
    const state = skip.reason === 'has-error' || skip.reason === 'leans-on-error' ? 'unchecked' : 'stale';
    return `${module && isSigned(module, skip) ? state : 'missing'} signature for ${skip.name} (${skip.reason})`;
  };
  const rows = [
    ...annotation.signatures.map((one) => ({
      ...one,
      message: `${one.kind === 'updated' ? 'stale' : 'missing'} signature: ${describeChange(one)}`,
    })),
    ...annotation.skipped.map((one) => ({ ...one, message: describeSkipped(one) })),
  ];
  rows.sort((left, right) => left.line - right.line || left.column - right.column);
  return rows.map((row) => `${describeProblem({ ...row, path })}\n`).join('');
}

/** Whether the binding of a skip has a signature, and so was skipped by an update. */
function isSigned(module: SourceModule, { name, line, column }: Skip): boolean {
  const offset = module.lines.start(line) + column - 1;
  const declaration = module.declarationAt(offset);
  if (!declaration) return false;
  const local = readLocals(module, declaration).findLast((one) => one.name === name && one.start <= offset);
  return local
    ? local.signature !== undefined
    : declaration.names.includes(name) && module.hasSignature(name);
}

export function jsonReport(results: FileResult[]): string {
  return `${JSON.stringify({ version: 1, files: results.map(fileReport) }, undefined, 2)}\n`;
}

function fileReport({ annotation, input, name, failure }: FileResult): object {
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
    errors: failure?.problems ?? annotation.errors,
    errorsElsewhere: annotation.errorsElsewhere ?? [],
    otherFiles: annotation.otherFiles.map(({ path }) => path),
    edits: annotation.edits.map(located),
    signatures: annotation.signatures.map(
      ({ name, kind, narrowed, isSafe, line, column, text, previous, edits }) => ({
        name,
        kind,
        narrowed,
        safe: isSafe,
        line,
        column,
        text,
        previous,
        edits: edits.map(located),
      }),
    ),
    failure: failure ? { code: failure.code, message: failure.message } : null,
  };
}
