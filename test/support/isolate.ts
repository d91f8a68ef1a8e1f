// Keeps each test file out of the user's caches and configuration, and cabal and stack offline.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'addsig-test-')));
const folder = (name: string) => {
  mkdirSync(join(home, name));
  return join(home, name);
};
writeFileSync(join(home, 'cabal-config'), '');
Object.assign(process.env, {
  TMPDIR: folder('tmp'),
  XDG_CACHE_HOME: folder('cache'),
  XDG_CONFIG_HOME: folder('config'),
  XDG_DATA_HOME: folder('data'),
  XDG_STATE_HOME: folder('state'),
  CABAL_DIR: folder('cabal'),
  CABAL_CONFIG: join(home, 'cabal-config'),
  STACK_ROOT: folder('stack'),
});

afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
