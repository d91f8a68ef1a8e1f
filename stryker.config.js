// `npm run mutate` changes the pure parts of src in small ways, and lists the changes that no test notices.
export default {
  testRunner: 'vitest',
  vitest: { configFile: 'scripts/vitest.pure.config.js' },
  mutate: [
    'src/{collections,lexical,summary}.ts',
    'src/edits/compose.ts',
    'src/frontends/positions.ts',
    'src/syntax/{edits,lines}.ts',
    'src/types/*.ts',
  ],
  // A mutant of a module's constants needs every test to run again.
  ignoreStatic: true,
  reporters: ['clear-text', 'html'],
  clearTextReporter: { logTests: false, reportTests: false },
  htmlReporter: { fileName: 'coverage/mutants.html' },
  tempDirName: 'coverage/stryker',
};
