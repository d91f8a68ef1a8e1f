import { relative, resolve } from 'node:path';
import type { EditedFile, FileOutcome } from '../../driver/many-files';
import { followedBy } from '../../edits/compose';
import { AddsigError, asAddsigError, type Problem } from '../../errors';
import { type Annotation, emptyAnnotation, type OtherFile } from '../../request';
import { applyEdits } from '../../syntax/edits';
import { type Decoded, encode } from '../../syntax/encoding';
import { positionAfter, positionBefore } from '../positions';
import type { Invocation } from './arguments';
import { CHANGED_MEANWHILE, ReplacementError, replaceFiles } from './write';

/** What a run has done to one of the files that it was given. */
export interface FileResult {
  name: string;
  input: Decoded;
  /** All the edits so far. Every position in it is in the original text of its file. */
  annotation: Annotation;
  /** Why the file's own work failed. It may still have the edits that the update of another file needed. */
  failure?: AddsigError;
}

/** Collects the edits of the given files, and with `--write` makes them. */
export class Results {
  /** The new texts that are not on disk, by path. Later requests read them in place of the files. */
  readonly unsaved = new Map<string, string>();
  private readonly files = new Map<string, FileResult>();
  /** The paths of the files whose own outcome is still to come. */
  private readonly pending = new Set<string>();

  constructor(private readonly invocation: Pick<Invocation, 'write' | 'backup' | 'update'>) {}

  get all(): FileResult[] {
    return [...this.files.values()];
  }

  add(name: string, input: Decoded): FileResult {
    const file = { name, input, annotation: emptyAnnotation() };
    this.files.set(resolve(name), file);
    this.pending.add(resolve(name));
    return file;
  }

  /** Drops a file from the results, unless the update of another file has edited it. */
  leaveOut(path: string): void {
    this.pending.delete(path);
    if (this.fileAt(path).annotation.edits.length === 0) this.files.delete(path);
  }

  /** Records a file's edits and those that they need in other given files. If one file fails, none is edited. */
  record(path: string, outcome: FileOutcome): { file: FileResult; edited: EditedFile[] } {
    const file = this.fileAt(path);
    this.pending.delete(path);
    try {
      if (outcome instanceof AddsigError) throw outcome;
      const own = {
        ...outcome,
        otherFiles: outcome.otherFiles.filter((other) => !this.files.has(other.path)),
        // A file that is still to come may be repaired, and will then report its own errors.
        errorsElsewhere: outcome.errorsElsewhere?.filter((error) => !this.pending.has(error.path)),
      };
      const others = outcome.otherFiles.filter((other) => this.files.has(other.path));
      return { file, edited: this.recordGroup([{ path, text: textOf(file), annotation: own }, ...others]) };
    } catch (error) {
      file.failure =
        error instanceof ReplacementError && error.path !== path
          ? new AddsigError(
              error.code,
              `nothing was changed, because ${this.nameOf(error.path)} must change too: ${error.message}`,
            )
          : asAddsigError(error);
      return { file, edited: [] };
    }
  }

  /** Names a problem's file as the user would, and moves it to where it is in that file now. */
  asShown<Item extends Problem>(problem: Item): Item {
    const file = this.invocation.write ? this.files.get(problem.path) : undefined;
    const position = file && positionAfter(file.input.text, file.annotation.edits, problem);
    return { ...problem, ...position, path: this.nameOf(problem.path) };
  }

  nameOf(path: string): string {
    return this.files.get(path)?.name ?? relative('.', path);
  }

  private recordGroup(group: OtherFile[]): EditedFile[] {
    const { write, backup = false, update } = this.invocation;
    const changes = group.map((other) => {
      const file = this.fileAt(other.path);
      const before = textOf(file);
      if (other.text !== before) throw new ReplacementError(other.path, CHANGED_MEANWHILE);
      const { edits, signatures } = other.annotation;
      const changesTypes = signatures.some(({ kind, narrowed }) => narrowed || kind === 'updated');
      const total = this.totalWith(other);
      return { path: other.path, file, before, text: applyEdits(before, edits), changesTypes, total };
    });
    const edited = changes.filter(({ before, text }) => before !== text);
    if (write) {
      replaceFiles(
        edited.map(({ path, file: { input, annotation }, before, text }) => ({
          path,
          original: encode(input.bom + before),
          bytes: encode(input.bom + text),
          needsBackup: backup && annotation.edits.length === 0,
        })),
      );
    }
    for (const { file, total } of changes) file.annotation = total;
    // Importers must see new types. A later update may also edit the file again, and must start from its new text.
    for (const { path, text, changesTypes } of edited) {
      if (!write && (changesTypes || update)) this.unsaved.set(path, text);
    }
    return edited;
  }

  /** Joins a file's earlier edits with later ones, whose positions are in the texts that the earlier edits left. */
  private totalWith({ path, annotation: later }: OtherFile): Annotation {
    const inOriginal = (problem: Problem): Problem => {
      const other = problem.path === path ? undefined : this.files.get(problem.path);
      return { ...problem, ...(other && positionBefore(other.input.text, other.annotation.edits, problem)) };
    };
    const { input, annotation: earlier } = this.fileAt(path);
    const moved = {
      ...later,
      errors: later.errors.map(inOriginal),
      errorsElsewhere: later.errorsElsewhere?.map(inOriginal),
      skipped: later.skipped.map((skip) => ({ ...skip, places: skip.places?.map(inOriginal) })),
    };
    const isFirst = earlier.edits.length + earlier.skipped.length + earlier.otherFiles.length === 0;
    return isFirst ? moved : followedBy({ path, text: input.text }, earlier, moved);
  }

  private fileAt(path: string): FileResult {
    return this.files.get(path) as FileResult;
  }
}

function textOf({ input, annotation }: FileResult): string {
  return applyEdits(input.text, annotation.edits);
}
