import { execaSync } from 'execa';
import { entriesOf } from '../../src/system/files';

const LIST_PROCESSES: [string, string[]] =
  process.platform === 'win32'
    ? ['powershell', ['-NoProfile', '-Command', '(Get-CimInstance Win32_Process).CommandLine']]
    : ['ps', ['-A', '-ww', '-o', 'pid=', '-o', 'args=']];

/** The processes that run with a path under `folder` on their command line: GHCi and its reaper do. */
export function processesUnder(folder: string) {
  const { stdout } = execaSync(...LIST_PROCESSES);
  return stdout.split('\n').filter((line) => line.includes(folder));
}

export function ghciCount(folder: string) {
  return processesUnder(folder).filter((line) => line.includes('--interactive')).length;
}

/** An environment whose temporary files and cache are all under one folder, so that leftovers can be found. */
export function sandbox(folder: string) {
  return {
    env: { TMPDIR: folder, XDG_CACHE_HOME: `${folder}/cache` },
    leftovers: () => [
      ...processesUnder(folder),
      ...entriesOf(folder).filter((name) => name.startsWith('addsig-')),
    ],
  };
}
