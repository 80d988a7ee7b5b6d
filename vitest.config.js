import { defineConfig } from 'vitest/config';

// The modes: `test` is the quick suite, `all` adds the slow tests, and `fuzz` gives property tests many more seeds.
export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.js'],
    exclude: mode === 'test' ? ['**/*.slow.test.js'] : [],
    globalSetup: 'test/support/sandbox.js',
    reporters: ['default', './test/support/skips.js'],
    testTimeout: mode === 'fuzz' ? 3_600_000 : 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    // Loading the source anew for each file would take a third of the quick suite's time.
    isolate: false,
    env: { SUITE: mode === 'test' ? 'quick' : mode },
  },
}));
