import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile, statIfPresent } from '../system/files';
import type { Launch } from './launch';

/**
 * Detects that files which a running GHCi relies on have been removed, by the user or a temp-file cleaner.
 */
export class SessionFiles {
  private readonly required: string[];
  private readonly cwd: string;
  private readonly cwdInode: number | undefined;

  constructor({ cwd, recordFile }: Launch, tempFolder: string) {
    // This is the oldest file in the folder, so a cleaner that goes by age removes it first.
    const marker = join(tempFolder, 'marker');
    writeFileSync(marker, '');
    this.required = [marker, ...(recordFile === undefined ? [] : [recordFile])];
    this.cwd = cwd;
    this.cwdInode = statIfPresent(cwd)?.ino;
  }

  /** Compares inodes, because GHCi stays in a deleted working directory even if a new one gets its name. */
  get areIntact(): boolean {
    return this.required.every(isFile) && statIfPresent(this.cwd)?.ino === this.cwdInode;
  }
}
