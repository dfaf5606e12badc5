import { defineConfig } from 'vitest/config';

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  env: { SCATTERFLOW_POISON_BUFFERS: '1' },
  setupFiles: 'test/support/each-file.ts',
  alias: [{ find: /^mathjs$/, replacement: '/test/support/mathjs.ts' }],
};

// Counts its process's open files and replaces its clock.
const NEEDS_OWN_PROCESS = ['test/data/campaign/disk.test.ts'];

// The manual's commands, the browser, Redis, and what starts the command many times.
const SLOW = ['test/docs/**', 'test/present/web/**', 'test/run/cluster/**', 'test/**/*.slow.test.ts'];
const CORPUS = 'test/corpus/**';
const testsIn = (pattern: string): string => pattern.replace(/\*\*$/, '**/*.test.ts');
// Loading and compiling the sources again for each file would take a quarter of the time.
const sharingModules = { isolate: false, ...shared };

export default defineConfig({
  test: {
    globalSetup: 'test/support/build.ts',
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: [CORPUS, ...SLOW, ...NEEDS_OWN_PROCESS],
          ...sharingModules,
        },
      },
      { test: { name: 'alone', include: NEEDS_OWN_PROCESS, ...shared } },
      { test: { name: 'slow', include: SLOW.map(testsIn), ...sharingModules } },
      { test: { name: 'corpus', include: [testsIn(CORPUS)], ...shared } },
    ],
  },
});
