import { totalmem } from 'node:os';
import { LRUCache } from 'lru-cache';

const BYTES_PER_SESSION = 2 * 2 ** 30;
const FEWEST_LASTING = 2;
const ROTATING = 3;

/**
 * Holds the sessions of the components that depend on a library, of which there may be dozens. An update visits those
 * components in turn, again and again, so dropping the least recently used session would restart every one of them.
 * Instead, the first ones last, as many as the machine's memory allows, and only the rest displace each other.
 */
export class DependentSessions<Session extends { stop(): void }> {
  private readonly capacity = Math.max(FEWEST_LASTING, Math.floor(memoryBytes() / BYTES_PER_SESSION));
  private readonly lasting = new Map<string, Session>();
  private readonly rotating = new LRUCache<string, Session>({
    max: ROTATING,
    dispose: (session) => session.stop(),
  });

  get all(): Session[] {
    return [...this.lasting.values(), ...this.rotating.values()];
  }

  get(key: string): Session | undefined {
    return this.lasting.get(key) ?? this.rotating.get(key);
  }

  add(key: string, session: Session): void {
    this.stop(key);
    (this.lasting.size < this.capacity ? this.lasting : this.rotating).set(key, session);
  }

  stop(key: string): void {
    this.lasting.get(key)?.stop();
    this.lasting.delete(key);
    this.rotating.delete(key);
  }

  stopAll(): void {
    for (const key of [...this.lasting.keys(), ...this.rotating.keys()]) this.stop(key);
  }
}

/** The machine's memory, or a container's limit if that is lower. */
function memoryBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}
