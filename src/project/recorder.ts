import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { AddsigError } from '../errors';
import type { Inquiry, Launch } from '../ghci/launch';
import type { Command } from '../system/child';
import { digest, isFile, isFolder } from '../system/files';
import { withLock } from '../system/lock';
import { run } from '../system/run';
import { readRecord, RECORDING_FLAGS, RECORDING_SCRIPT } from './recording-script';

const SCRIPT_NAME = 'record.ghci';

export interface Recording {
  /** The project's private folder in the cache. */
  folder: string;
  target: string;
  stamp: string;
  /** How long the tool may take. */
  seconds: number;
  /** Where GHCi is to run. */
  cwd: string;
  /** Prepares, and gives the command that opens the target in GHCi with these GHCi flags. */
  command(ghciFlags: string[]): Command;
}

/** The compiler and flags that a build tool uses for a target, from the cache while the stamp holds. */
export async function recordedLaunch(recording: Recording, inquiry: Inquiry): Promise<Launch> {
  const { folder, target, stamp, seconds } = recording;
  const file = join(folder, `launch-${digest(target)}.json`);
  const saved = (): Launch | undefined => (inquiry.afresh ? undefined : readSaved(file, stamp));
  const recordAndSave = async (): Promise<Launch> => {
    const launch = { ...(await record(recording, inquiry)), recordFile: file };
    writeFileSync(`${file}.new`, JSON.stringify({ stamp, launch, checksum: digest(launch) }));
    renameSync(`${file}.new`, file);
    return launch;
  };
  // Two build tools in one build folder spoil each other's work, whichever process started them.
  const attempt = (): Promise<Launch> =>
    withLock(folder, { ...inquiry, seconds }, async () => saved() ?? (await recordAndSave()));
  try {
    return saved() ?? (await attempt());
  } catch (error) {
    // The cache may have been removed under the build.
    if (!(error instanceof AddsigError && error.code === 'project') || isFile(join(folder, SCRIPT_NAME))) {
      throw error;
    }
    return attempt();
  }
}

function record(recording: Recording, { signal, progress }: Inquiry): Promise<Launch> {
  const script = join(recording.folder, SCRIPT_NAME);
  writeFileSync(script, RECORDING_SCRIPT);
  const command = recording.command([...RECORDING_FLAGS, `-ghci-script=${script}`]);
  const tool = command.words[0] ?? '';
  progress(`asking ${tool} about ${recording.target}`);

  return run(
    (scratch) => ({ ...command, env: { ADDSIG_RECORD: join(scratch, 'record') } }),
    {
      seconds: recording.seconds,
      signal,
      onLine: (line) => progress(`${tool}: ${line}`),
    },
    ({ scratch, output, failure = 'no GHCi was started' }) => {
      const file = join(scratch, 'record');
      if (!isFile(file)) {
        throw new AddsigError(
          'project',
          `${tool} could not open ${recording.target} (${failure}):\n${output}`,
        );
      }
      return { ...readRecord(readFileSync(file, 'utf8')), cwd: recording.cwd };
    },
  );
}

function readSaved(file: string, stamp: string): Launch | undefined {
  if (!isFile(file)) return undefined;
  let saved: { stamp?: string; launch?: Launch; checksum?: string } | null;
  try {
    saved = JSON.parse(readFileSync(file, 'utf8')) as typeof saved;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
  if (saved?.stamp !== stamp || !saved.launch || saved.checksum !== digest(saved.launch)) return undefined;
  const { command, flags, env } = saved.launch;
  const databases = [
    ...flags.filter((_, index) => flags[index - 1] === '-package-db'),
    ...(env.GHC_PACKAGE_PATH?.split(delimiter).filter(Boolean) ?? []),
  ];
  return isFile(command[0] ?? '') && databases.every(isFolder) ? saved.launch : undefined;
}
