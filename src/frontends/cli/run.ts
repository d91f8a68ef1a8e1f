import { relative, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { annotateMany, type FileOutcome } from '../../driver/many-files';
import { followedBy } from '../../edits/compose';
import { AddsigError, asAddsigError, describeError, describeProblem } from '../../errors';
import type { Annotation, Request, Signature } from '../../request';
import { count, describeSkip, summarize } from '../../summary';
import { applyEdits } from '../../syntax/edits';
import { decode, encode } from '../../syntax/encoding';
import { isFolder } from '../../system/files';
import { type Invocation, refuse } from './arguments';
import { unifiedDiff } from './diff';
import { type AnnotatedFile, annotatedText, checkListing, type FileResult, jsonReport } from './formats';
import { findFiles, type Input, readInput } from './inputs';
import { Status, tell } from './terminal';
import { replaceFile } from './write';

export const EXIT = { done: 0, incomplete: 1, error: 2 };

/** Carries out one invocation, and returns its exit status. */
export async function run(invocation: Invocation): Promise<number> {
  const { paths, stdinPath, write, check, diff, json, selection, update = false } = invocation;
  const names = stdinPath === undefined ? await findFiles(paths, tell) : [stdinPath];
  const printsText = !write && !check && !diff && !json;
  const isMany = names.length > 1 || paths.some(isFolder);
  if (printsText && isMany) refuse('for a folder or several files, give --write, --check, --diff or --json');
  if (selection.kind !== 'all' && isMany) refuse('--line and --name go with a single file');

  const stdin = stdinPath === undefined ? undefined : await buffer(process.stdin);
  const status = new Status(names.length);
  const results = await annotateFiles(invocation, names, stdin, status);
  const signed = results.flatMap((result) => ('error' in result ? [] : result));

  for (const { name, annotation } of signed) {
    for (const { path } of annotation.otherFiles) {
      status.say(`${name}: ${relative('.', path)} needs updating too, but was not given`);
    }
  }
  if (json) print(jsonReport(results));
  else if (diff) printDiff(signed, status);
  else if (check) for (const { name, annotation } of signed) print(checkListing(name, annotation));
  else if (printsText) for (const { input, annotation } of signed) print(annotatedText(input, annotation));
  const isFilter = stdin !== undefined && printsText;
  // When used as a filter, addsig echoes its input on failure, or `:%!addsig` would wipe the buffer.
  if (isFilter && signed.length === 0) process.stdout.write(stdin);

  const annotations = signed.map(({ annotation }) => annotation);
  const failed = results.length - signed.length;
  if (!isFilter && (isMany || failed === 0)) {
    const errors = annotations.flatMap((annotation) => annotation.errors).length;
    const nothing = errors > 0 ? `nothing added; GHC reports ${count(errors, 'error')}` : 'nothing to add';
    const summary = summarize(annotations, !write && !printsText);
    const happened =
      summary && update && errors > 0
        ? `${summary}; GHC still reports ${count(errors, 'error')}`
        : summary || nothing;
    status.say(
      `${isMany ? `${count(names.length, 'file')}: ` : ''}${happened}${failed > 0 ? `; ${failed} failed` : ''}`,
    );
  }
  if (failed > 0) return EXIT.error;
  const isIncomplete = annotations.some(
    ({ skipped, signatures, errors, otherFiles }) =>
      skipped.length > 0 ||
      (check && signatures.length > 0) ||
      (update && errors.length + otherFiles.length > 0),
  );
  return isIncomplete && !isFilter ? EXIT.incomplete : EXIT.done;
}

async function annotateFiles(
  invocation: Invocation,
  names: string[],
  stdin: Buffer | undefined,
  status: Status,
): Promise<FileResult[]> {
  const { options, selection, update = false } = invocation;
  // Only the report lists GHC's errors, and only an update's exit status depends on them.
  const ignoresErrors = !invocation.json && !update;
  const results = new Map<string, FileResult>();
  const finish = (result: FileResult): void => {
    results.set(result.name, result);
    announce(result, status, !invocation.write);
  };

  // If nothing is written to disk, importers must still see the new types of the modules that they import, so
  // the edited texts are passed along as unsaved files.
  const unsaved = new Map<string, string>();
  const inputs = new Map<Request, { name: string; input: Input }>();
  for (const name of names) {
    try {
      const input = stdin ? { bytes: stdin, ...decode(stdin) } : readInput(name);
      const progress = (line: string, isLasting = false): void =>
        isLasting ? status.say(line) : status.working(line);
      inputs.set(
        {
          path: resolve(name),
          text: input.text,
          options,
          selection,
          update,
          ignoresErrors,
          unsaved,
          progress,
        },
        { name, input },
      );
    } catch (error) {
      finish({ name, error: asAddsigError(error) });
    }
  }

  const given = new Map([...inputs].map(([{ path }, file]) => [path, file]));
  const record = (path: string, outcome: FileOutcome): FileResult => {
    const { name, input } = given.get(path) as { name: string; input: Input };
    const earlier = results.get(name);
    const before = earlier && 'annotation' in earlier ? earlier.annotation : undefined;
    if (outcome instanceof AddsigError) return { name, error: outcome };
    const annotation = before ? followedBy({ path, text: input.text }, before, outcome) : outcome;
    if (!invocation.write && annotation.signatures.some(changesType)) {
      unsaved.set(path, applyEdits(input.text, annotation.edits));
    }
    return writeIfAsked(invocation, { name, input, annotation }, before);
  };

  await annotateMany([...inputs.keys()], (request, outcome) => {
    if (outcome instanceof AddsigError) return finish(record(request.path, outcome));
    // An importer is updated when its turn comes. A module whose turn is over has a helper that was too narrow.
    for (const { path, annotation } of outcome.otherFiles) {
      const name = given.get(path)?.name;
      if (name !== undefined && results.has(name)) results.set(name, record(path, annotation));
    }
    finish(
      record(request.path, {
        ...outcome,
        otherFiles: outcome.otherFiles.filter(({ path }) => !given.has(path)),
      }),
    );
  });
  return names.flatMap((name) => results.get(name) ?? []);
}

function changesType({ kind, narrowed }: Signature): boolean {
  return narrowed || kind === 'updated';
}

/** `earlier` is what this run has written to the file already. */
function writeIfAsked(
  { write, backup = false }: Invocation,
  file: AnnotatedFile & { input: Input },
  earlier?: Annotation,
): FileResult {
  const { name, input, annotation } = file;
  const isWritten = earlier !== undefined && earlier.edits.length > 0;
  try {
    if (write && annotation.edits.length > 0) {
      const present = isWritten ? encode(annotatedText(input, earlier)) : input.bytes;
      replaceFile(name, present, encode(annotatedText(input, annotation)), backup && !isWritten);
    }
    return file;
  } catch (error) {
    return { name, error: asAddsigError(error) };
  }
}

function announce(result: FileResult, status: Status, conditional: boolean): void {
  const { name } = result;
  if ('error' in result) {
    status.say(`${status.colours.red(`${name}: error:`)} ${describeError(result.error)}`);
    status.finished(name, '');
    return;
  }
  for (const skip of result.annotation.skipped) {
    status.say(describeProblem({ ...skip, path: name, message: describeSkip(skip) }));
  }
  status.finished(name, summarize([result.annotation], conditional));
}

function printDiff(files: AnnotatedFile[], status: Status): void {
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
