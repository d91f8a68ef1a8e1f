import { basename } from 'node:path';
import type { AddsigError, Problem } from '../../errors';
import { abridge } from '../../ghc/messages/diagnostics';
import type { Annotation, Request, Skip } from '../../request';
import { count, describeSkip, leadOf, summarize } from '../../summary';
import { lineAfter, toHunks } from './hunks';
import type { SaveResult } from './on-save';
import type { EditorResponse, Hunk, Location } from './protocol';

const SEE_LIST = ' (:lopen)';

export function annotationResponse(request: Request, annotation: Annotation): EditorResponse {
  const { signatures, skipped, errors, otherFiles } = annotation;
  const hunks = toHunks(request.text, annotation.edits);
  const locate = locator(request, hunks);
  return {
    message:
      outcomeOf(request, annotation) +
      (annotation.whyGeneral && signatures.length > 0 ? `; it stays general: ${annotation.whyGeneral}` : '') +
      (otherFiles.length > 0
        ? `; :AddSigPropagate also updates ${otherFiles.map(({ path }) => basename(path)).join(', ')}`
        : '') +
      (request.hasNoProject ? '; this buffer is no file, so no project was used' : ''),
    level:
      skipped.length + otherFiles.length > 0 || (signatures.length === 0 && errors.length > 0)
        ? 'warning'
        : 'info',
    hunks,
    ...(annotation.isSliced && request.selection.kind === 'all' && { errorsFollow: true }),
    locations: [
      ...skipped.map((skip) =>
        locate({ ...skip, path: request.path, message: describeSkip(withoutListedError(skip, errors)) }, 'W'),
      ),
      ...errors.map((error) => locate(error, 'E')),
    ],
    ...(signatures.every(({ kind }) => kind === 'top-level') && {
      names: signatures.map(({ name }) => name),
    }),
  };
}

/** Like `annotationResponse`, but with the changes to other files. */
export function propagationResponse(request: Request, annotation: Annotation): EditorResponse {
  const { otherFiles } = annotation;
  const all = [{ path: request.path, text: request.text, annotation }, ...otherFiles].map(
    ({ path, text, annotation: own }) => ({
      path,
      lines: text.replace(/\r?\n$/, '').split(/\r?\n/),
      hunks: toHunks(text, own.edits).map((hunk) => ({
        ...hunk,
        old: hunk.old.map(withoutReturn),
        new: hunk.new.map(withoutReturn),
      })),
      signatures: own.signatures,
    }),
  );
  const response = annotationResponse(request, { ...annotation, otherFiles: [] });
  const changed = all.filter(({ hunks }) => hunks.length > 0).length;
  const summary = summarize([annotation, ...otherFiles.map((file) => file.annotation)]);
  return {
    ...response,
    ...(otherFiles.length > 0 && { message: `${summary}, in ${count(changed, 'file')} (:copen)` }),
    files: all.slice(1).map(({ path, lines, hunks }) => ({ path, lines, hunks })),
    changes: all.flatMap(({ path, hunks, signatures }) =>
      signatures.map(({ line, text }) => ({ filename: path, lnum: lineAfter(hunks, line), col: 1, text })),
    ),
  };
}

/** A buffer's lines lack the carriage returns that its file may have. */
function withoutReturn(line: string): string {
  return line.replace(/\r$/, '');
}

export function saveResponse(request: Request, { annotation, owned, removed }: SaveResult): EditorResponse {
  const response = annotationResponse(request, annotation);
  if (removed === 0) return { ...response, owned };
  const rest = annotation.signatures.length + annotation.skipped.length > 0 ? `; ${response.message}` : '';
  return { ...response, owned, message: `${count(removed, 'signature')} removed${rest}` };
}

export function previewResponse({ signatures }: Annotation): EditorResponse {
  return { message: '', level: 'info', previews: signatures.map(({ line, text }) => ({ line, text })) };
}

export function errorResponse({ code, message, problems }: AddsigError, request?: Request): EditorResponse {
  const [headline = '', ...details] = message.split('\n');
  const locate = request && locator(request, []);
  const locations: Location[] = [
    ...(locate ? problems.map((problem) => locate(problem, 'E')) : []),
    ...details.map((text) => ({ lnum: 0, col: 0, text, type: 'E' as const })),
  ];
  return {
    message: locations.length > 0 ? headline.replace(/:$/, '') + SEE_LIST : headline,
    level: ['no-declaration', 'does-not-compile', 'cancelled'].includes(code) ? 'warning' : 'error',
    locations,
  };
}

function outcomeOf({ selection, update }: Request, annotation: Annotation): string {
  const { signatures, skipped, errors } = annotation;
  const [skip] = skipped;
  if (skip && skipped.length === 1 && signatures.length === 0) {
    return `1 skipped${SEE_LIST}: ${skip.name}: ${leadOf(skip)}`;
  }
  if (skip || signatures.length > 0) return summarize([annotation]) + (skip ? SEE_LIST : '');
  if (errors.length > 0) return `nothing added; GHC reports ${count(errors.length, 'error')}${SEE_LIST}`;
  if (annotation.whyGeneral) return `not narrowed: ${annotation.whyGeneral}`;
  if (update) return 'nothing to update';
  return selection.kind === 'all' ? 'nothing to add' : 'already has a signature';
}

/** An error that has an entry of its own in the list is not repeated in that of a skip. */
function withoutListedError(skip: Skip, errors: Problem[]): Skip {
  return errors.some(({ message }) => skip.message.endsWith(message))
    ? { ...skip, message: leadOf(skip) }
    : skip;
}

/** Makes location list entries, with columns in bytes and line numbers as they are after the hunks. */
function locator(
  { path, text }: Request,
  hunks: Hunk[],
): (problem: Problem, type: Location['type']) => Location {
  const lines = text.split('\n');
  return ({ path: filename, line, column, message: whole }, type) => {
    const message = abridge(whole);
    if (filename !== path) return { filename, lnum: line, col: column, text: message, type };
    const col = Buffer.byteLength(lines[line - 1]?.slice(0, column - 1) ?? '') + 1;
    return { lnum: lineAfter(hunks, line), col, text: message, type };
  };
}
