// The screenshots of the README and the tutorial, which test/editor/manual.test.ts takes as it follows them.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { ROOT } from '../build/files.ts';
import { writeWebp } from './webp.ts';

const SCREENSHOTS = ['studio', 'tutorial-preview', 'tutorial-results', 'tutorial-convergence'];

export async function takeScreenshots(browser: Browser): Promise<void> {
  execSync('npm run test:editor -- manual', { cwd: ROOT, stdio: 'inherit' });
  for (const name of SCREENSHOTS) {
    await writeWebp(browser, name, fs.readFileSync(path.join(ROOT, 'out', 'screenshots', `${name}.png`)));
  }
}
