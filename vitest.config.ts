import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/editor/**', 'test/system/**'],
    // The solver keeps no state between models, so files share workers and their warm JIT.
    isolate: false,
    // By default one core is left idle, which on two doubles the time.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
