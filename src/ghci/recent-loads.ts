import { isFatal } from '../messages/diagnostics';
import type { Load } from './compiler';
import type { Copy, StandIn } from './copy';

/** Enough for a preview of a text and the signing of one binding, with a CPP branch or two. */
const CAPACITY = 10;

/** The last few loads of one module. What a preview has asked about one binding, the command asks again. */
export class RecentLoads {
  private readonly entries = new Map<string, { load: Load; startedAt: number }>();
  /** All about the copies but their text. They share their imports, so those stay loaded for look-ups. */
  private setting = '';

  async find(
    copy: Copy,
    standIns: StandIn[],
    importsChangedSince: (time: number) => Promise<boolean>,
  ): Promise<Load | undefined> {
    const entry = settingOf(copy, standIns) === this.setting ? this.entries.get(copy.program) : undefined;
    if (!entry || (await importsChangedSince(entry.startedAt))) return undefined;
    this.entries.delete(copy.program);
    this.entries.set(copy.program, entry);
    return entry.load;
  }

  add(copy: Copy, standIns: StandIn[], load: Load, startedAt: number): void {
    const isLoaded = load.reached && !load.diagnostics.some(isFatal);
    if (!isLoaded || settingOf(copy, standIns) !== this.setting) this.clear();
    if (!isLoaded || copy.readsOtherFiles) return;
    this.setting = settingOf(copy, standIns);
    this.entries.set(copy.program, { load, startedAt });
    for (const program of [...this.entries.keys()].slice(0, -CAPACITY)) this.entries.delete(program);
  }

  clear(): void {
    this.entries.clear();
  }
}

function settingOf({ path, warnings, imports }: Copy, standIns: StandIn[]): string {
  return JSON.stringify([path, warnings, imports, standIns]);
}
