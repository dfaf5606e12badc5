import { defineConfig } from 'vitest/config';

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  alias: [{ find: /^mathjs$/, replacement: '/test/support/mathjs.ts' }],
};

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
          ...shared,
        },
      },
      { test: { name: 'corpus', include: ['test/corpus/**/*.test.ts'], ...shared } },
    ],
  },
});
