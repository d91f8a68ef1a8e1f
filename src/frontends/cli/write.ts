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
import { AddsigError, hasCode } from '../../errors';

/**
 * Replaces a file whole or not at all, provided that it still holds `original`.
 * It is all synchronous, so that the handler for Ctrl-C cannot run in the middle.
 */
export function replaceFile(path: string, original: Buffer, replacement: Buffer, backup: boolean): void {
  const target = realpathSync(path);
  const stats = statSync(target);
  // The mode is checked explicitly, because a rename ignores the file's permissions and so does root.
  if ((stats.mode & 0o222) === 0) {
    throw new AddsigError('file-access', 'the file is read-only; make it writable first');
  }
  accessSync(target, constants.W_OK);

  const temporary = join(dirname(target), `.addsig-${randomBytes(6).toString('hex')}`);
  try {
    create(temporary, replacement, stats);
    if (!readFileSync(target).equals(original)) {
      throw new AddsigError(
        'file-access',
        'the file changed while addsig was at work, and was left so; run again',
      );
    }
    if (backup) create(freeBackupName(path), original, stats);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function create(path: string, bytes: Buffer, like: Stats): void {
  try {
    writeFileSync(path, bytes, { flag: 'wx', mode: 0o600, flush: true });
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) rmSync(path, { force: true });
    throw error;
  }
  try {
    chownSync(path, like.uid, like.gid);
  } catch (error) {
    // Only root can give a file away.
    if (!hasCode(error, 'EPERM', 'EINVAL', 'ENOSYS')) throw error;
  }
  chmodSync(path, like.mode);
}

function freeBackupName(path: string): string {
  for (let number = 0; ; number++) {
    const name = number === 0 ? `${path}.bak` : `${path}.bak.${number}`;
    if (!lstatSync(name, { throwIfNoEntry: false })) return name;
  }
}
