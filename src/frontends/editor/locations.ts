// Makes the entries of the location list and the quickfix list.

import type { Problem } from '../../errors';
import { abridge } from '../../ghc/messages/diagnostics';
import type { Annotation, Request, Skip } from '../../request';
import { describeChange, describeSkip, leadOf, remainingErrors } from '../../summary';
import { lineAfter } from './hunks';
import type { Hunk, Location } from './protocol';

/** A file's text, and the hunks that the editor is about to apply to it. */
export interface EditedFile {
  path: string;
  text: string;
  hunks: Hunk[];
  annotation: Annotation;
}

export type Locate = (problem: Problem, type: Location['type']) => Location;

/** Makes entries with columns in bytes, and with line numbers as they are after the hunks. */
export function locator({ path, text, unsaved }: Request, files: EditedFile[]): Locate {
  const texts = new Map([
    ...(unsaved ?? []),
    [path, text],
    ...files.map((one) => [one.path, one.text] as const),
  ]);
  const lines = new Map([...texts].map(([name, whole]) => [name, whole.split('\n')]));
  return ({ path: filename, line, column, message }, type) => {
    const before = lines.get(filename)?.[line - 1]?.slice(0, column - 1);
    return {
      ...(filename !== path && { filename }),
      lnum: lineAfter(files.find((one) => one.path === filename)?.hunks ?? [], line),
      col: before === undefined ? column : Buffer.byteLength(before) + 1,
      text: abridge(message),
      type,
    };
  };
}

/** Makes one entry for each signature, with its old and its new type. */
export function changeLocations(files: EditedFile[], locate: Locate, prefix = ''): Location[] {
  return files.flatMap(({ path, annotation }) =>
    annotation.signatures.map((one) =>
      locate({ path, line: one.line, column: 1, message: prefix + describeChange(one) }, 'I'),
    ),
  );
}

/** Lists the skipped bindings, each followed by the lines that must be edited by hand before it can change. */
export function skipLocations(files: EditedFile[], locate: Locate): Location[] {
  return files.flatMap(({ path, annotation: { skipped, errors } }) =>
    skipped.flatMap((skip) => [
      locate({ ...skip, path, message: describeSkip(withoutListedError(skip, errors)) }, 'W'),
      ...(skip.places ?? []).map((place) =>
        locate({ ...place, message: `edit this for the new type of ${skip.name}: ${place.message}` }, 'W'),
      ),
    ]),
  );
}

export function errorLocations(annotation: Annotation, locate: Locate): Location[] {
  return remainingErrors(annotation).map((error) => locate(error, 'E'));
}

/** Takes an error out of a skip's message if it has an entry of its own in the list. */
function withoutListedError(skip: Skip, errors: Problem[]): Skip {
  return [...errors, ...(skip.places ?? [])].some(({ message }) => skip.message.endsWith(message))
    ? { ...skip, message: leadOf(skip) }
    : skip;
}
