import { defineConfig } from 'vitest/config';

const slow = { testTimeout: 180_000, hookTimeout: 900_000 };

// The editor tests get a second try, since VS Code's own redraws can swallow a click or a key.
export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{editor,install}/**'],
          setupFiles: ['test/support/setup.ts'],
          testTimeout: 300_000,
        },
      },
      { test: { name: 'editor', include: ['test/editor/*.test.ts'], fileParallelism: false, retry: 1, ...slow } },
      { test: { name: 'install', include: ['test/install/*.test.ts'], ...slow, testTimeout: 900_000 } },
    ],
  },
});
