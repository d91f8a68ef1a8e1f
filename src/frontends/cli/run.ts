import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { annotateMany, type EditedFile, type FileOutcome, type FileRequest } from '../../driver/many-files';
import { asAddsigError, UnbuildableError } from '../../errors';
import { decode, encode } from '../../syntax/encoding';
import { isFolder } from '../../system/files';
import { type Invocation, refuse } from './arguments';
import { unifiedDiff } from './diff';
import { annotatedText, checkListing, jsonReport } from './formats';
import { findFiles, readInput } from './inputs';
import { reportFile, describeAs, describeRun, describeUpdates, errorsLeft } from './messages';
import { type FileResult, Results } from './results';
import { Status, printToStderr } from './terminal';

export const EXIT = { done: 0, incomplete: 1, error: 2 };

/** Carries out one invocation, and returns its exit status. */
export async function run(invocation: Invocation): Promise<number> {
  const { paths, stdinPath, write, check, diff, json, selection, update = false } = invocation;
  const names = stdinPath === undefined ? await findFiles(paths, printToStderr) : [stdinPath];
  const printsText = !write && !check && !diff && !json;
  const isMany = names.length > 1 || paths.some(isFolder);
  if (printsText && isMany) refuse('for a folder or several files, give --write, --check, --diff or --json');
  if (selection.kind !== 'all' && isMany) refuse('--line and --name go with a single file');

  const stdin = stdinPath === undefined ? undefined : await buffer(process.stdin);
  const status = new Status(names.length);
  const results = await annotateFiles(invocation, names, stdin, status);
  const files = results.all;
  const signed = files.filter(({ failure }) => !failure);
  if (json) print(jsonReport(files));
  else if (diff) printDiff(files, status);
  else if (check) for (const file of files) print(checkListing(file));
  else if (printsText) for (const { input, annotation } of signed) print(annotatedText(input, annotation));
  const isFilter = stdin !== undefined && printsText;
  // When used as a filter, addsig echoes its input on failure, or `:%!addsig` would wipe the buffer.
  if (isFilter && signed.length === 0) process.stdout.write(stdin);

  const conditional = !write && !printsText;
  const errors = update ? errorsLeft(files) : [];
  const notGiven = files.flatMap(({ name, annotation }) =>
    annotation.otherFiles.map(
      ({ path }) => `${name}: ${results.nameOf(path)} needs updating too, but was not given`,
    ),
  );
  const hasListedUpdates = check && !json && !diff;
  if (!isFilter) {
    for (const line of hasListedUpdates ? [] : describeUpdates(results, conditional)) status.say(line);
    for (const error of errors) status.say(describeAs('error', results.asShown(error)));
  }
  for (const line of notGiven) status.say(line);
  if (!isFilter && (isMany || signed.length > 0)) {
    status.say(describeRun(files, { isMany, isUpdate: update, conditional }));
  }

  if (signed.length < files.length) return EXIT.error;
  const isIncomplete =
    errors.length + notGiven.length > 0 ||
    files.some(
      ({ annotation }) => annotation.skipped.length > 0 || (check && annotation.signatures.length > 0),
    );
  return isIncomplete && !isFilter ? EXIT.incomplete : EXIT.done;
}

async function annotateFiles(
  invocation: Invocation,
  names: string[],
  stdin: Buffer | undefined,
  status: Status,
): Promise<Results> {
  const { options, selection, update = false, write, json } = invocation;
  const results = new Results(invocation);
  const named = new Set((stdin ? names : invocation.paths).map((path) => resolve(path)));
  const notes = new Set<string>();
  const report = (path: string, outcome: FileOutcome): EditedFile[] => {
    if (outcome instanceof UnbuildableError) {
      if (!notes.has(outcome.message)) status.say(`${outcome.message}, so its files are left out`);
      notes.add(outcome.message);
      status.finished(results.nameOf(path), '');
      results.leaveOut(path);
      return [];
    }
    const { file, edited } = results.record(path, outcome);
    reportFile(file, results, status, !write);
    return edited;
  };
  const shared = {
    options,
    selection,
    update,
    // Only the report lists GHC's errors, and only an update's exit status depends on them.
    ignoresErrors: !json && !update,
    unsaved: results.unsaved,
    progress: (line: string, isLasting = false): void =>
      isLasting ? status.say(line) : status.showProgress(line),
  };

  const requests = names.flatMap((name): FileRequest[] => {
    try {
      const { input } = results.add(name, stdin ? decode(stdin) : readInput(name));
      return [{ ...shared, path: resolve(name), text: input.text, isOptional: !named.has(resolve(name)) }];
    } catch (error) {
      results.add(name, { bom: '', text: '' });
      report(resolve(name), asAddsigError(error));
      return [];
    }
  });
  await annotateMany(requests, ({ path }, outcome) => report(path, outcome));
  return results;
}

function printDiff(files: FileResult[], status: Status): void {
  const { patch, base } = unifiedDiff(
    files.map(({ name, input, annotation }) => ({
      name,
      before: input.bom + input.text,
      after: annotatedText(input, annotation),
    })),
  );
  print(patch);
  if (base !== process.cwd()) status.say(`a file lies outside this folder, so apply the diff in ${base}`);
}

function print(text: string): void {
  process.stdout.write(encode(text));
}
