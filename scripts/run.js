// For the scripts that run before `npm ci`, and so can import only Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Unless it is told where Node's headers are, node-gyp downloads them. */
function localHeaders() {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include/node/node_api.h')) && { npm_config_nodedir: prefix };
}

export function run(program, ...args) {
  const env = { ...localHeaders(), ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  // Standard output is kept for the command that we are preparing.
  const { status } = spawnSync(program, args, {
    stdio: ['inherit', 2, 2],
    env,
    shell: process.platform === 'win32',
  });
  if (status !== 0) giveUp(`"${[program, ...args].join(' ')}" failed.`);
}

export function giveUp(message) {
  console.error(message);
  process.exit(1);
}
