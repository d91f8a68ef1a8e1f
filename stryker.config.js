// `npm run mutate` changes the pure parts of src in small ways, and lists the changes that no test notices.
export default {
  testRunner: 'vitest',
  vitest: { configFile: 'scripts/vitest.pure.config.js' },
  mutate: [
    'src/{collections,lexical,summary}.ts',
    'src/edits/compose.ts',
    'src/features/update/solver/{align,choices,demands,reuse}.ts',
    'src/frontends/{positions,cli/write}.ts',
    'src/syntax/{edits,lines}.ts',
    'src/types/*.ts',
  ],
  // A mutant of a module's constants needs every test to run again.
  ignoreStatic: true,
  // A second run only repeats the mutants whose code or tests have changed.
  incremental: true,
  incrementalFile: 'coverage/mutants.json',
  reporters: ['clear-text', 'html'],
  clearTextReporter: { logTests: false, reportTests: false },
  htmlReporter: { fileName: 'coverage/mutants.html' },
  tempDirName: 'coverage/stryker',
};
