import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { AddsigError } from '../errors';
import type { BuiltLibrary, Launch, LaunchRequest } from '../ghc/launch';
import { readCached, writeCached } from '../system/cache';
import { type Command, findProgram } from '../system/child';
import { digest, isFile, isFolder, stampOf, statIfPresent } from '../system/files';
import { withLock } from '../system/lock';
import { run } from '../system/run';
import { failureReason } from './failure-reason';
import type { Project } from './project';
import { readRecord, RECORDING_FLAGS, RECORDING_SCRIPT } from './recording-script';

const SCRIPT_NAME = 'record.ghci';

interface Recording {
  /** The project's private folder in the cache. */
  folder: string;
  target: string;
  /** The project's libraries that the tool builds before it opens the target. */
  libraries?: BuiltLibrary[];
  stamp: string;
  /** How long the tool may take. */
  seconds: number;
  /** Where GHCi is to run. */
  cwd: string;
  /**
   * Writes any files that the tool needs, and returns the command that opens the target with these GHCi
   * flags.
   */
  command(ghciFlags: string[]): Command;
  /** Turns the recorded flags into those that our GHCi gets. */
  adjustFlags(flags: string[]): string[];
  refusals?: Project['refusals'];
}

/** The tool reported that it does not build the target. */
export class TargetNotBuiltError extends AddsigError {
  constructor(
    readonly reason: string,
    message: string,
  ) {
    super('project', message);
  }
}

/** Changes when the command, its executable or the `ghc` on the PATH does. */
export function toolStamp(command: string[]): string {
  const programs = [command[0] ?? '', 'ghc'].flatMap((program) => findProgram(program) ?? []);
  return digest([stampOf(programs), command, process.env.PATH]);
}

/** The compiler and flags that a build tool uses for a target. They are cached until the stamp changes. */
export async function recordedLaunch(recording: Recording, launchRequest: LaunchRequest): Promise<Launch> {
  const { folder, target, stamp, seconds } = recording;
  const file = join(folder, `launch-${digest(target)}.json`);
  const saved = (): Launch | undefined => (launchRequest.afresh ? undefined : readSaved(file, stamp));
  const recordAndSave = async (): Promise<Launch> => {
    const launch = await record(recording, changedSince(file, recording), launchRequest);
    writeCached(file, stamp, launch);
    return launch;
  };
  // Two runs of a build tool would corrupt a shared build folder, so the lock also excludes other processes.
  const attempt = (): Promise<Launch> =>
    withLock(folder, { ...launchRequest, seconds }, async () => saved() ?? (await recordAndSave()));
  const retryIfCacheRemoved = (error: unknown): Promise<Launch> => {
    const isToolFailure = error instanceof AddsigError && error.code === 'project';
    if (!isToolFailure || isFile(join(folder, SCRIPT_NAME))) throw error;
    return attempt();
  };
  const launch = saved() ?? (await attempt().catch(retryIfCacheRemoved));
  return { ...launch, flags: recording.adjustFlags(launch.flags), recordFile: file };
}

/** The names of the libraries that have changed since the tool last opened the target. */
function changedSince(recordFile: string, { libraries = [] }: Recording): string[] {
  const recorded = statIfPresent(recordFile)?.mtimeMs ?? Infinity;
  const isNewer = (file: string): boolean => (statIfPresent(file)?.ctimeMs ?? 0) > recorded;
  return libraries.filter(({ files }) => files.some(isNewer)).map(({ name }) => name);
}

function record(
  recording: Recording,
  changed: string[],
  { signal, progress }: LaunchRequest,
): Promise<Launch> {
  const { folder, target, seconds, cwd, refusals = [] } = recording;
  const script = join(folder, SCRIPT_NAME);
  writeFileSync(script, RECORDING_SCRIPT);
  const command = recording.command([...RECORDING_FLAGS, `-ghci-script=${script}`]);
  const tool = command.words[0] ?? '';
  const speaker = changed.length > 0 ? `rebuilding ${changed.join(' and ')}` : tool;
  progress(changed.length > 0 ? `${speaker}, which ${target} needs` : `asking ${tool} about ${target}`);

  return run(
    (tempFolder) => ({ ...command, env: { ADDSIG_RECORD: join(tempFolder, 'record') } }),
    { seconds, signal, onLine: (line) => progress(`${speaker}: ${line}`) },
    ({ tempFolder, output, failure = 'no GHCi recorded its flags' }): Launch => {
      const reason = failureReason(output);
      const message = `${reason ? `${reason}; ` : ''}${tool} could not open ${target} (${failure}):\n${output}`;
      // Check for a refusal first, because stack starts GHCi even for a target that it does not build.
      const [, refusal] = refusals.find(([words]) => words.test(output.replace(/\s+/g, ' '))) ?? [];
      if (refusal !== undefined) throw new TargetNotBuiltError(refusal, message);
      const file = join(tempFolder, 'record');
      const launch = isFile(file) ? readRecord(readFileSync(file, 'utf8')) : undefined;
      if (launch) return { ...launch, cwd };
      throw new AddsigError('project', message);
    },
  );
}

function readSaved(file: string, stamp: string): Launch | undefined {
  const launch = readCached<Launch>(file, stamp);
  return launch && isStillInstalled(launch) ? launch : undefined;
}

function isStillInstalled({ command, flags, env }: Launch): boolean {
  const databases = [
    ...flags.filter((_, index) => flags[index - 1] === '-package-db'),
    ...(env.GHC_PACKAGE_PATH?.split(delimiter).filter(Boolean) ?? []),
  ];
  return isFile(command[0] ?? '') && databases.every(isFolder);
}
