import { defineConfig } from 'vitest/config';

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  setupFiles: 'test/support/each-file.ts',
  alias: [{ find: /^mathjs$/, replacement: '/test/support/mathjs.ts' }],
};

// Counts its process's open files and replaces its clock.
const NEEDS_OWN_PROCESS = ['test/campaign/disk.test.ts'];

export default defineConfig({
  test: {
    globalSetup: 'test/support/build.ts',
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/corpus/**', ...NEEDS_OWN_PROCESS],
          // Loading and compiling the sources again for each file would take a quarter of the time.
          isolate: false,
          ...shared,
        },
      },
      { test: { name: 'alone', include: NEEDS_OWN_PROCESS, ...shared } },
      { test: { name: 'corpus', include: ['test/corpus/**/*.test.ts'], ...shared } },
    ],
  },
});
