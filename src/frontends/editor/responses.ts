// Turns the core's results into answers for the editor.

import type { AddsigError } from '../../errors';
import type { Annotation, Request } from '../../request';
import { count } from '../../summary';
import { toHunks } from './hunks';
import { changeLocations, type EditedFile, errorLocations, locator, skipLocations } from './locations';
import { adviceToPropagate, outcomeOf, present, quickfixOf, SEE_LIST } from './messages';
import type { SaveResult } from './on-save';
import type { EditorResponse, FileChange, Location, Override, Summary } from './protocol';

/** Makes the answer to a command. With `followsUsers`, it has the changes to other files too. */
export function commandResponse(
  request: Request,
  annotation: Annotation,
  override?: Override,
): EditorResponse {
  const { signatures, isSliced } = annotation;
  const [own, ...others] = editedFiles(request, annotation);
  const summary = summaryOf(request, [own, ...others]);
  const advice = override ? [...summary.advice, 'repeat to write it anyway'] : summary.advice;
  // A refusal is about the errors that are there, so it need not count them.
  const countsErrors =
    summary.countsErrors && (summary.changes.length > 0 || annotation.skipped.length === 0);
  return {
    ...present({ ...summary, advice, countsErrors }),
    hunks: own.hunks,
    ...(override && { override }),
    ...(request.followsUsers && { files: others.map((file) => fileChangeOf(request, file)) }),
    ...(isSliced && (request.update || request.selection.kind === 'all') && { errorsFollow: true }),
    ...(signatures.every(({ kind }) => kind === 'top-level') && {
      names: signatures.map(({ name }) => name),
    }),
  };
}

export function saveResponse(request: Request, { annotation, owned, removed }: SaveResult): EditorResponse {
  const { signatures, skipped, isSliced } = annotation;
  const files = editedFiles(request, annotation);
  const summary = summaryOf(request, files);
  const updates = signatures.filter(({ kind }) => kind === 'updated').length;
  const outcome = [
    ...(removed > 0 ? [`${count(removed, 'signature')} removed`] : []),
    ...(removed === 0 || signatures.length + skipped.length > 0 ? [summary.outcome] : []),
  ].join('; ');
  return {
    ...present({
      ...summary,
      outcome,
      countsErrors: updates > 0,
      changes: updates > 1 ? summary.changes : [],
    }),
    hunks: files[0].hunks,
    owned,
    ...(isSliced && { errorsFollow: true }),
  };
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
    ...(locations.length > 0 && { ending: SEE_LIST }),
    ...(request?.update && problems.length > 0 && { quickfix: quickfixOf([], locations, headline) }),
  };
}

/** Returns the request's own file, and then the others. Those get hunks only if the request is to edit them. */
function editedFiles(request: Request, annotation: Annotation): [EditedFile, ...EditedFile[]] {
  const { path, text, followsUsers } = request;
  return [
    { path, text, annotation, hunks: toHunks(text, annotation.edits) },
    ...annotation.otherFiles.map((file) => ({
      ...file,
      hunks: followsUsers ? toHunks(file.text, file.annotation.edits) : [],
    })),
  ];
}

function summaryOf(request: Request, files: [EditedFile, ...EditedFile[]]): Summary {
  const [own, ...others] = files;
  const { annotation } = own;
  const [edited, pending] = request.followsUsers ? [others, []] : [[], others];
  const locate = locator(request, files);
  const skips = skipLocations(files, locate);
  const isStuck = annotation.signatures.length === 0 && annotation.errors.length > 0;
  return {
    outcome: outcomeOf(request, [annotation, ...edited.map((file) => file.annotation)]),
    advice: pending.length > 0 ? adviceToPropagate(annotation) : [],
    hasUnsavedFiles: edited.some(({ hunks }) => hunks.length > 0),
    level: skips.length > 0 || isStuck ? 'warning' : 'info',
    list: request.followsUsers ? 'every-change' : request.update ? 'quickfix' : 'location',
    countsErrors: request.update,
    changes:
      request.update || annotation.signatures.some(({ kind }) => kind === 'updated')
        ? changeLocations([own, ...edited], locate)
        : [],
    locations: [
      ...skips,
      ...changeLocations(pending, locate, ':AddSigPropagate would write ').map((one): Location => ({
        ...one,
        type: 'W',
      })),
      ...errorLocations(annotation, locate),
    ],
  };
}

/**
 * Describes another file's change without carriage returns, which the editor drops when it loads a file. Text that came
 * from a buffer stays as it is.
 */
function fileChangeOf({ unsaved }: Request, { path, text, hunks }: EditedFile): FileChange {
  const loaded = (lines: string[]): string[] =>
    unsaved?.has(path) ? lines : lines.map((line) => line.replace(/\r$/, ''));
  return {
    path,
    lines: loaded(text.replace(/\n$/, '').split('\n')),
    hunks: hunks.map((hunk) => ({ ...hunk, old: loaded(hunk.old), new: loaded(hunk.new) })),
  };
}
