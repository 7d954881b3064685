import { defineConfig } from 'vitest/config';

// Tests that need Debian packages or a browser. `.ci/run` installs them.
export default defineConfig({
  test: {
    include: ['test/system/**/*.test.ts'],
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
