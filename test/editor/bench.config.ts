import { defineConfig } from 'vitest/config';
import config from './vitest.config.ts';

// `npm run bench:click`: a measurement in the editor of the tests, which no test run includes.
export default defineConfig({ test: { ...config.test, include: ['test/editor/click.bench.ts'] } });
