import { defineConfig } from 'vitest/config';

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: 'test/support/build.ts',
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/corpus/**'],
          setupFiles: 'test/support/seed.ts',
          ...timeouts,
        },
      },
      { test: { name: 'corpus', include: ['test/corpus/**/*.test.ts'], ...timeouts } },
    ],
  },
});
