// Words the one line that the editor shows for an answer, and fills the lists that it points to.

import { basename } from 'node:path';
import type { Annotation, Request } from '../../request';
import { count, describeChange, leadOf, summarize } from '../../summary';
import type { EditorResponse, Location, Quickfix, Summary } from './protocol';

/** autoload/addsig/ui.vim replaces this if the window's location list is in use. */
export const SEE_LIST = ' (:lopen)';
const SEE_QUICKFIX = ' (:copen)';

/** Says what was done in these files, of which the first is the request's own. */
export function outcomeOf(request: Request, annotations: [Annotation, ...Annotation[]]): string {
  const [{ signatures, whyGeneral }] = annotations;
  return (
    resultOf(request, annotations) +
    (whyGeneral && signatures.length > 0 ? `; it stays general: ${whyGeneral}` : '') +
    (request.hasNoProject ? '; this buffer is no file, so no project was used' : '')
  );
}

export function adviceToPropagate({ otherFiles }: Annotation): string[] {
  const names = otherFiles.map(({ path }) => basename(path));
  return names.length > 0 ? [`:AddSigPropagate also updates ${names.join(', ')}`] : [];
}

/** Makes the message and the lists for a summary. */
export function present(summary: Summary): EditorResponse {
  const { outcome, advice, changes, locations, list } = summary;
  const errors = locations.filter(({ type }) => type === 'E').length;
  const see = list === 'location' ? SEE_LIST : SEE_QUICKFIX;
  const left = summary.countsErrors && errors > 0 ? [`${count(errors, 'error')} left${see}`] : [];
  const steps = [...(summary.hasUnsavedFiles ? [':wall saves them'] : []), ...advice, ...left];
  const clauses = steps.map((clause) => `; ${clause}`).join('');
  const pointer = left.length > 0 ? '' : see;
  const message = outcome.replace(SEE_LIST, pointer) + clauses;
  const isListed = changes.length > (list === 'every-change' ? 0 : 1) || locations.length > 0;
  return {
    message,
    ending: (outcome.endsWith(SEE_LIST) ? pointer : '') + clauses,
    level: advice.length + left.length > 0 ? 'warning' : summary.level,
    summary,
    locations: list === 'location' && changes.length > 1 ? [...changes, ...locations] : locations,
    ...(list !== 'location' && isListed && { quickfix: quickfixOf(changes, locations, message) }),
  };
}

/** Replaces the errors that a summary has for the request's own file. */
export function withErrors(summary: Summary, errors: Location[]): Summary {
  const own = ({ filename }: Location): boolean => filename === undefined;
  const listed = summary.locations.filter(({ type }) => type === 'E');
  const elsewhere = listed.some((one) => !own(one)) ? listed : errors;
  return {
    ...summary,
    locations: [
      ...summary.locations.filter(({ type }) => type !== 'E'),
      ...errors.filter(own),
      ...elsewhere.filter((one) => !own(one)),
    ],
  };
}

function resultOf({ selection, update }: Request, annotations: [Annotation, ...Annotation[]]): string {
  const [{ errors, whyGeneral }] = annotations;
  const signatures = annotations.flatMap((one) => one.signatures);
  const [skip, anotherSkip] = annotations.flatMap((one) => one.skipped);
  if (skip && !anotherSkip && signatures.length === 0) {
    return `1 skipped${SEE_LIST}: ${skip.name}: ${leadOf(skip)}`;
  }
  if (skip || signatures.length > 0) return changesIn(annotations, skip !== undefined);
  if (update) return 'nothing to update';
  if (errors.length > 0) return `nothing added; GHC reports ${count(errors.length, 'error')}${SEE_LIST}`;
  if (whyGeneral) return `not narrowed: ${whyGeneral}`;
  return selection.kind === 'all' ? 'nothing to add' : 'already has a signature';
}

/** Names a single updated signature with both its types. Several are counted, and the list has their types. */
function changesIn(annotations: Annotation[], hasSkips: boolean): string {
  const updated = annotations.flatMap(({ signatures }) =>
    signatures.filter(({ kind }) => kind === 'updated'),
  );
  const files = annotations.filter(({ edits }) => edits.length > 0).length;
  const where = files > 1 ? `, in ${count(files, 'file')}` : '';
  const see = hasSkips || updated.length > 1 ? SEE_LIST : '';
  const [only] = updated;
  if (only && updated.length === 1) {
    const rest = summarize(
      annotations.map((one) => ({ ...one, signatures: one.signatures.filter((other) => other !== only) })),
    );
    return `updated ${describeChange(only)}${rest && `; ${rest}`}${where}${see}`;
  }
  const unsafe = updated.filter(({ isSafe }) => !isSafe).length;
  return summarize(annotations) + where + (unsafe > 0 ? `; ${unsafe} not safe` : '') + see;
}

/**
 * Makes the quickfix list. The changes come first and the last of them is selected, so that `:cnext` goes to the first
 * thing left to do. If there is no change, the message takes that place.
 */
export function quickfixOf(changes: Location[], locations: Location[], message: string): Quickfix {
  const done: Location[] = changes.length > 0 ? changes : [{ lnum: 0, col: 0, text: message, type: 'I' }];
  return { items: [...done, ...locations], idx: locations.length > 0 ? done.length : 1 };
}
