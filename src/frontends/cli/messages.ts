// What a run says on standard error about its results.

import { resolve } from 'node:path';
import { describeError, describeProblem, type Problem } from '../../errors';
import { abridge } from '../../ghc/messages/diagnostics';
import { count, describeChange, describeSkip, summarize, uniqueProblems } from '../../summary';
import type { FileResult, Results } from './results';
import type { Status } from './terminal';

/** Reports a finished file's failure, or its skips with the lines that must be edited by hand. */
export function reportFile(file: FileResult, results: Results, status: Status, conditional: boolean): void {
  const { name, annotation, failure } = file;
  if (failure) status.say(`${status.colours.red(`${name}: error:`)} ${describeError(failure)}`);
  for (const skip of annotation.skipped) {
    status.say(describeProblem({ ...skip, path: name, message: describeSkip(skip) }));
    for (const place of skip.places ?? []) status.say(describeAs('to edit by hand', results.asShown(place)));
  }
  status.finished(name, summarize([annotation], conditional));
}

/** Describes each updated signature in one line, with its new and its old type. */
export function describeUpdates(results: Results, conditional: boolean): string[] {
  return results.all.flatMap(({ name, annotation }) =>
    annotation.signatures
      .filter(({ kind }) => kind === 'updated')
      .map((signature) =>
        describeAs(
          conditional ? 'to update' : 'updated',
          results.asShown({ ...signature, path: resolve(name), message: describeChange(signature) }),
        ),
      ),
  );
}

/** The errors that the given files and their importers have with the edits, each listed once. */
export function errorsLeft(files: FileResult[]): Problem[] {
  return uniqueProblems(
    files.flatMap(({ annotation: { errors, errorsElsewhere = [] }, failure }) =>
      failure ? [] : [...errors, ...errorsElsewhere],
    ),
  );
}

export function describeAs(label: string, problem: Problem): string {
  return describeProblem({ ...problem, message: `${label}: ${abridge(problem.message)}` });
}

/** The last line of a run, as in "3 files: 2 signatures updated; GHC still reports 1 error". */
export function describeRun(
  files: FileResult[],
  { isMany, isUpdate, conditional }: { isMany: boolean; isUpdate: boolean; conditional: boolean },
): string {
  const summary = summarize(
    files.map(({ annotation }) => annotation),
    conditional,
  );
  const errors = errorsLeft(files).length;
  const failed = files.filter(({ failure }) => failure).length;
  const parts = [
    summary || (errors + failed > 0 ? 'nothing added' : 'nothing to add'),
    errors > 0 && !summary && `GHC reports ${count(errors, 'error')}`,
    errors > 0 && summary && isUpdate && `GHC still reports ${count(errors, 'error')}`,
    failed > 0 && `${failed} failed`,
  ];
  return `${isMany ? `${count(files.length, 'file')}: ` : ''}${parts.filter(Boolean).join('; ')}`;
}
