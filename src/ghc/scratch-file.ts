import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { markAsNewer } from '../ghc-versions/timestamps';
import { encode } from '../syntax/encoding';
import { transcribe } from '../system/transcript';

/** A source file in GHCi's temporary folder. It is written only if it changes, so that GHC need not compile it again. */
export class ScratchFile {
  /** Counts the changes to the file. */
  version = 0;
  private contents: string | undefined;

  constructor(readonly path: string) {}

  /**
   * Writes a module with these flags. Another `stamp` makes GHC compile the module again even if its text is the same.
   * The flags take one line above the text, and keep GHC from caching the interface as that of a real module.
   */
  write(flags: string[], text: string, stamp = ''): void {
    const pragma = `{-# OPTIONS_GHC ${[...flags, '-fno-write-interface'].join(' ')} #-}`;
    const contents = [pragma, stamp, text].join('\n');
    if (contents === this.contents) return;
    const source = `${pragma} -- ${++this.version}\n${text}\n`;
    mkdirSync(dirname(this.path), { recursive: true });
    // Overwriting in place makes some file systems flush to disk.
    this.remove();
    writeFileSync(this.path, encode(source));
    markAsNewer(this.path, this.version);
    transcribe(undefined, '>', `the file ${this.path}:\n${source}`);
    this.contents = contents;
  }

  remove(): void {
    this.contents = undefined;
    rmSync(this.path, { force: true });
  }
}
