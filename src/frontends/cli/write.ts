import { randomBytes } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  lstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { AddsigError, asAddsigError, hasCode } from '../../errors';

export interface Replacement {
  path: string;
  /** The content that addsig read. A file that no longer has it is not replaced. */
  original: Buffer;
  bytes: Buffer;
  needsBackup: boolean;
}

export const CHANGED_MEANWHILE = new AddsigError(
  'file-access',
  'the file changed while addsig was at work, and was left so; run again',
);

/** Says which file of a group could not be replaced, and why. */
export class ReplacementError extends AddsigError {
  constructor(
    readonly path: string,
    { code, message }: AddsigError,
  ) {
    super(code, message);
  }
}

/**
 * Replaces all of the files or none. Everything is written to temporary files first, so that only renames remain, and
 * those are undone if one fails. It is all synchronous, so that the handler for Ctrl-C cannot run in the middle.
 */
export function replaceFiles(replacements: Replacement[]): void {
  const temporaries: string[] = [];
  const undos: (() => void)[] = [];
  const temporaryFor = (target: string, bytes: Buffer, like: Stats): string => {
    const path = join(dirname(target), `.addsig-${randomBytes(6).toString('hex')}`);
    create(path, bytes, like);
    temporaries.push(path);
    return path;
  };
  try {
    const staged = eachFile(replacements, (replacement) => {
      const target = realpathSync(replacement.path);
      const stats = statWritable(target);
      const next = temporaryFor(target, replacement.bytes, stats);
      const isLast = replacement === replacements.at(-1);
      const previous = isLast ? undefined : temporaryFor(target, replacement.original, stats);
      return { ...replacement, target, stats, next, previous };
    });
    eachFile(staged, ({ path, target, original, stats, needsBackup }) => {
      if (!readFileSync(target).equals(original)) throw CHANGED_MEANWHILE;
      if (!needsBackup) return;
      const backup = freeBackupName(path);
      create(backup, original, stats);
      undos.push(() => rmSync(backup));
    });
    eachFile(staged, ({ target, next, previous }) => {
      renameSync(next, target);
      if (previous !== undefined) undos.push(() => renameSync(previous, target));
    });
  } catch (error) {
    for (const undo of undos.reverse()) undo();
    throw error;
  } finally {
    for (const path of temporaries) rmSync(path, { force: true });
  }
}

/** Takes one step for each file, and names the file in any error. */
function eachFile<File extends Replacement, Result>(files: File[], step: (file: File) => Result): Result[] {
  return files.map((file) => {
    try {
      return step(file);
    } catch (error) {
      throw new ReplacementError(file.path, asAddsigError(error));
    }
  });
}

function statWritable(path: string): Stats {
  const stats = statSync(path);
  // The mode is checked explicitly, because a rename ignores the file's permissions and so does root.
  if ((stats.mode & 0o222) === 0) {
    throw new AddsigError('file-access', 'the file is read-only; make it writable first');
  }
  accessSync(path, constants.W_OK);
  return stats;
}

/** Creates a file with the mode and owner of another. If that fails, it leaves nothing behind. */
function create(path: string, bytes: Buffer, like: Stats): void {
  try {
    writeFileSync(path, bytes, { flag: 'wx', mode: 0o600, flush: true });
    copyOwner(path, like);
    chmodSync(path, like.mode);
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) rmSync(path, { force: true });
    throw error;
  }
}

function copyOwner(path: string, { uid, gid }: Stats): void {
  try {
    chownSync(path, uid, gid);
  } catch (error) {
    // Only root can give a file away.
    if (!hasCode(error, 'EPERM', 'EINVAL', 'ENOSYS')) throw error;
  }
}

function freeBackupName(path: string): string {
  for (let number = 0; ; number++) {
    const name = number === 0 ? `${path}.bak` : `${path}.bak.${number}`;
    if (!lstatSync(name, { throwIfNoEntry: false })) return name;
  }
}
