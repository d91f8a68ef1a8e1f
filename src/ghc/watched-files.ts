import { stampOf, statIfPresent } from '../system/files';

/** Tells when a file changes that earlier loads have read. */
export class WatchedFiles {
  private readonly stamps = new Map<string, string>();
  private lastCheck = Infinity;

  /**
   * Returns whether any watched file has changed since the last call, and watches these from now on. Some files become
   * known only after a load has read them, so a new one counts as changed if it was written after that call.
   */
  haveChanged(files: string[]): boolean {
    const since = this.lastCheck;
    this.lastCheck = Date.now();
    let hasChanged = false;
    for (const file of new Set([...this.stamps.keys(), ...files])) {
      const [before, now] = [this.stamps.get(file), stampOf([file])];
      hasChanged ||= before === undefined ? (statIfPresent(file)?.ctimeMs ?? 0) > since : before !== now;
      this.stamps.set(file, now);
    }
    return hasChanged;
  }
}
