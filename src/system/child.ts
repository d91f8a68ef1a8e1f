import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execa, execaSync, type Result, type Subprocess } from 'execa';
import which from 'which';
import { AddsigError, hasCode } from '../errors';
import { transcribe } from './transcript';

export interface Command {
  /** The program and its arguments. No shell sees them. */
  words: string[];
  cwd: string;
  /** Added to our own environment. */
  env?: Record<string, string>;
}

const HOW_TO_INSTALL: Partial<Record<string, string>> = {
  ghci: 'install GHC (ghcup install ghc), or set ghci_command',
  cabal: 'install it (ghcup install cabal), or set ghci_command',
  stack: 'install it (ghcup install stack), or set ghci_command',
};

/**
 * A shell script that reads the child's process id and then waits for its standard input to close, which happens even
 * if we get SIGKILL. It then kills the child's process group and removes the temporary folder. Windows needs no such
 * script, because Node's children die with it there.
 */
const REAPER = 'read -r pid && { read -r _; kill -s KILL -- "-$pid"; }; rm -rf -- "$1"';

/** Starts a program once it has read a line. If we are killed before the reaper knows of it, it never starts. */
const GATE = ['/bin/sh', '-c', 'read -r _ && exec "$@"', 'addsig'];
const hasProcessGroups = process.platform !== 'win32';

const SPAWN = { buffer: false, reject: false, cleanup: false, detached: hasProcessGroups } as const;

/**
 * The variables that `git rev-parse --local-env-vars` lists. In a git hook they point at the user's repository, so we
 * unset them. Otherwise, when a build tool ran git to fetch a dependency, git would work on that repository.
 */
const LOCAL_TO_GIT = `
  ALTERNATE_OBJECT_DIRECTORIES COMMON_DIR CONFIG CONFIG_COUNT CONFIG_PARAMETERS DIR GRAFT_FILE IMPLICIT_WORK_TREE
  INDEX_FILE INTERNAL_SUPER_PREFIX NO_REPLACE_OBJECTS OBJECT_DIRECTORY PREFIX REPLACE_REF_BASE SHALLOW_FILE WORK_TREE`
  .trim()
  .split(/\s+/)
  .map((name) => `GIT_${name}`);

const UNSET = Object.fromEntries([...LOCAL_TO_GIT, 'GHC_NO_UNICODE'].map((name) => [name, undefined]));

const running = new Set<Child>();
process.on('exit', () => {
  for (const child of running) child.stop();
});

export function findProgram(name: string): string | undefined {
  return which.sync(name, { nothrow: true }) ?? undefined;
}

/** A process and its temporary folder. Neither of them, nor anything the process starts, outlives us. */
export class Child {
  readonly tempFolder: string;
  readonly process: Subprocess<typeof SPAWN>;
  /** Resolves when the process ends. `how` is a description such as "exit code 1". */
  readonly ended: Promise<{ succeeded: boolean; how: string }>;
  private readonly reaper: Subprocess | undefined;

  /** The command is given as a function, because it may need the path of the temporary folder. */
  constructor(commandIn: (tempFolder: string) => Command) {
    this.tempFolder = join(tmpdir(), `addsig-${randomBytes(6).toString('hex')}`);
    // Start the reaper first, so that the folder is removed whenever we are killed.
    if (hasProcessGroups) {
      this.reaper = execa('/bin/sh', ['-c', REAPER, 'addsig-reaper', this.tempFolder], {
        ...SPAWN,
        stdout: 'ignore',
        stderr: 'ignore',
      });
    }
    try {
      // TMPDIR itself may have been deleted, as happens when nix-shell exits.
      mkdirSync(tmpdir(), { recursive: true, mode: 0o700 });
      mkdirSync(this.tempFolder, { mode: 0o700 });
      const { words, cwd, env } = commandIn(this.tempFolder);
      const [name = '', ...args] = words;
      const [program = '', ...all] = [...(hasProcessGroups ? GATE : []), requireProgram(name), ...args];
      const result = execa(program, all, {
        ...SPAWN,
        cwd,
        env: { ...UNSET, ...utf8Locale(), ...env, TMPDIR: this.tempFolder, TMP: this.tempFolder },
      });
      this.process = result;
      transcribe(result.pid, '*', `started in ${cwd}: ${JSON.stringify(words)}`);
      this.ended = result.then(describeEnd);
      void this.ended.then(({ how }) => transcribe(result.pid, '*', `ended: ${how}`));
    } catch (error) {
      this.cleanUp();
      throw error;
    }
    if (this.process.pid !== undefined && this.reaper) {
      this.reaper.stdin?.write(`${this.process.pid}\n`);
      this.process.stdin.write('\n');
    }
    running.add(this);
  }

  stop(): void {
    if (!running.delete(this)) return;
    this.killTree();
    this.cleanUp();
  }

  private cleanUp(): void {
    rmSync(this.tempFolder, { recursive: true, force: true, maxRetries: 5 });
    this.reaper?.kill('SIGKILL');
  }

  /** Killing cabal or a wrapper script alone would orphan the compiler under it. */
  private killTree(): void {
    const { pid } = this.process;
    if (pid === undefined) return;
    if (!hasProcessGroups) {
      execaSync('taskkill', ['/pid', String(pid), '/t', '/f'], { reject: false });
      return;
    }
    try {
      process.kill(-pid, 'SIGKILL');
    } catch (error) {
      // The group has ended already; macOS says EPERM of one that holds only zombies.
      if (!hasCode(error, 'ESRCH', 'EPERM')) throw error;
    }
  }
}

function requireProgram(name: string): string {
  const path = findProgram(name);
  if (path !== undefined) return resolve(path);
  const advice = HOW_TO_INSTALL[name] ?? 'check the name and your PATH';
  throw new AddsigError('tool-not-found', `${name} not found; ${advice}`);
}

function describeEnd({
  failed,
  signal,
  exitCode,
  shortMessage,
}: Result<typeof SPAWN>): Awaited<Child['ended']> {
  const how = signal ?? (exitCode === undefined ? (shortMessage ?? 'no start') : `exit code ${exitCode}`);
  return { succeeded: !failed, how };
}

/** In any other locale GHC prints `größe` as `gr??e`, and cannot open a path with such a letter. */
function utf8Locale(): Record<string, string> {
  return { LC_ALL: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8', GHC_CHARENC: 'UTF-8' };
}
