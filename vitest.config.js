import { defineConfig } from 'vitest/config';

/** These install addsig, build whole packages or run many programs. They take a third of the time of all tests. */
const SLOW = [
  'test/features/update/components.test.ts',
  'test/frontends/cli/install.test.ts',
  'test/frontends/cli/many.test.ts',
  'test/ghc/package-listings.test.ts',
  'test/project/projects.test.ts',
  'test/verify/behaviour.test.ts',
];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'native', include: ['test/**/*.test.ts'], exclude: SLOW } },
      { extends: true, test: { name: 'slow', include: SLOW } },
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
