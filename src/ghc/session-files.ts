import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile, statIfPresent } from '../system/files';
import type { Launch } from './launch';

/** What a running GHCi relies on, and a cleaner or the user may remove under it. */
export class SessionFiles {
  private readonly required: string[];
  private readonly cwd: string;
  private readonly cwdInode: number | undefined;

  constructor({ cwd, recordFile }: Launch, tempFolder: string) {
    // As the oldest file of the temporary folder, this is also the first to go by age.
    const marker = join(tempFolder, 'marker');
    writeFileSync(marker, '');
    this.required = [marker, ...(recordFile === undefined ? [] : [recordFile])];
    this.cwd = cwd;
    this.cwdInode = statIfPresent(cwd)?.ino;
  }

  /** A process stays in its removed folder, even when another one takes that name. */
  get areIntact(): boolean {
    return this.required.every(isFile) && statIfPresent(this.cwd)?.ino === this.cwdInode;
  }
}
