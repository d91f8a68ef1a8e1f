import fc from 'fast-check';

// Seeded, so that a failure can be had again.
fc.configureGlobal({ seed: 20261221, numRuns: 300 });

export { fc };
