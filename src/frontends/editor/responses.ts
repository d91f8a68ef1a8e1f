import type { AddsigError, Problem } from '../../errors';
import { abridge } from '../../ghc/messages/diagnostics';
import type { Annotation, Request } from '../../request';
import { count, describeSkip, summarize } from '../../summary';
import { lineAfter, toHunks } from './hunks';
import type { EditorResponse, Hunk, Location } from './protocol';

const SEE_LIST = ' (:lopen)';

export function annotationResponse(request: Request, annotation: Annotation): EditorResponse {
  const { signatures, skipped, errors } = annotation;
  const hunks = toHunks(request.text, annotation.edits);
  const locate = locator(request, hunks);
  return {
    message:
      outcomeOf(request, annotation) +
      (request.hasNoProject ? '; this buffer is no file, so no project was used' : ''),
    level: skipped.length > 0 || (signatures.length === 0 && errors.length > 0) ? 'warning' : 'info',
    hunks,
    locations: [
      ...skipped.map((skip) => locate({ ...skip, path: request.path, message: describeSkip(skip) }, 'W')),
      ...errors.map((error) => locate(error, 'E')),
    ],
    ...(signatures.every(({ kind }) => kind === 'top-level') && {
      names: signatures.map(({ name }) => name),
    }),
  };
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
    return `1 skipped${SEE_LIST}: ${skip.name}: ${abridge(skip.message).split('\n')[0] ?? ''}`;
  }
  if (skip || signatures.length > 0) return summarize([annotation]) + (skip ? SEE_LIST : '');
  if (errors.length > 0) return `nothing added; GHC reports ${count(errors.length, 'error')}${SEE_LIST}`;
  if (update) return 'nothing to update';
  return selection.kind === 'all' ? 'nothing to add' : 'already has a signature';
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
