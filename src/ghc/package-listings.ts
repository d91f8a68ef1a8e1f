import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hasCode } from '../errors';
import { readCached, UNWRITABLE, writeCached } from '../system/cache';
import type { Reply } from './repl';

interface Listings {
  /** GHCi's replies about modules of packages, by the commands that asked. */
  replies: Record<string, Reply>;
  /** The modules that the packages expose. */
  modules?: string[];
}

/** Keeps GHCi's replies about a component's packages, in memory and between runs. */
export class PackageListings {
  /** Saved replies count only if they have this stamp. Without one, none are read or saved. */
  stamp: string | undefined;
  private readonly file: string;
  private listings: Listings | undefined;
  private hasChanged = false;

  constructor(folder: string) {
    this.file = join(folder, 'listings.json');
  }

  get modules(): string[] | undefined {
    return this.current.modules;
  }

  replyTo(commands: string): Reply | undefined {
    return this.current.replies[commands];
  }

  addModules(modules: string[]): void {
    this.current.modules = modules;
    this.hasChanged = true;
  }

  addReply(commands: string, reply: Reply): void {
    if (this.replyTo(commands)) return;
    this.current.replies[commands] = reply;
    this.hasChanged = true;
  }

  /** If the cache cannot be written, the next run only has to ask GHCi again. */
  save(): void {
    if (this.stamp === undefined || !this.hasChanged) return;
    this.hasChanged = false;
    try {
      mkdirSync(dirname(this.file), { recursive: true });
      writeCached(this.file, this.stamp, this.current);
    } catch (error) {
      if (!hasCode(error, ...UNWRITABLE)) throw error;
    }
  }

  private get current(): Listings {
    this.listings ??= this.stamp === undefined ? undefined : readCached<Listings>(this.file, this.stamp);
    return (this.listings ??= { replies: {} });
  }
}
