import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'native', include: ['test/**/*.test.ts'] } },
      // Where the native parser does not load, the other takes over.
      {
        extends: true,
        test: { name: 'webassembly', include: ['test/syntax/*.test.ts'], execArgv: ['--no-addons'] },
      },
    ],
    // Code that a test runs in another process, as for the command line and the editors, is not counted.
    coverage: { include: ['src/**/*.ts'], reporter: ['text-summary', 'html'] },
    setupFiles: ['test/support/isolate.ts'],
    // Most of the time goes to waiting for GHC, so even two cores can take two workers.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 60_000, interval: 25 } },
  },
});
