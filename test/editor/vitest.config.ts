import { defineConfig } from 'vitest/config';

// Tests of the packaged extension in a real VS Code. Their files run in turn in one process, and share its window.
export default defineConfig({
  test: {
    include: ['test/editor/**/*.test.ts'],
    globalSetup: 'test/editor/setup.ts',
    fileParallelism: false,
    isolate: false,
    // A key or a click can be lost while the window is busy. A real fault fails twice.
    retry: 1,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 40_000, interval: 100 } },
  },
});
