// Keeps each test file out of the user's caches and configuration, and cabal and stack offline.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, vi } from 'vitest';
import { processesUnder } from './processes';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'addsig-test-')));
const folder = (name: string) => {
  mkdirSync(join(home, name));
  return join(home, name);
};
writeFileSync(join(home, 'cabal-config'), '');
Object.assign(process.env, {
  [process.platform === 'win32' ? 'TEMP' : 'TMPDIR']: folder('tmp'),
  XDG_CACHE_HOME: folder('cache'),
  XDG_CONFIG_HOME: folder('config'),
  XDG_DATA_HOME: folder('data'),
  XDG_STATE_HOME: folder('state'),
  CABAL_DIR: folder('cabal'),
  CABAL_CONFIG: join(home, 'cabal-config'),
  STACK_ROOT: folder('stack'),
});

// This runs after each file's own hooks. Whatever a test has started has a path under `home` on its command line.
afterAll(async () => {
  await vi.waitFor(() => expect(processesUnder(home), 'processes left behind').toEqual([]), {
    timeout: 10_000,
  });
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});
