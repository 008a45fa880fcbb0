import { defineConfig } from 'vitest/config';

const slow = { testTimeout: 180_000, hookTimeout: 900_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{editor,install}/**'],
          testTimeout: 120_000,
        },
      },
      { test: { name: 'editor', include: ['test/editor/*.test.ts'], fileParallelism: false, ...slow } },
      { test: { name: 'install', include: ['test/install/*.test.ts'], ...slow, testTimeout: 900_000 } },
    ],
  },
});
