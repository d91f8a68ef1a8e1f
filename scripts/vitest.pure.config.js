// The tests that start no process, which are quick enough to run for each mutant.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // A slow test must not count as having noticed a mutant. Stryker has its own limit for endless loops.
    testTimeout: 120_000,
    include: [
      'test/{collections,lexical,summary}.test.ts',
      'test/edits/compose.test.ts',
      'test/features/update/choices.test.ts',
      'test/frontends/{positions,cli/write}.test.ts',
      'test/syntax/text.test.ts',
      'test/types/*.test.ts',
    ],
  },
});
