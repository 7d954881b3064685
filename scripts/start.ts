// The end of `npm start`: solves Cook's membrane with what was just built, and opens the extension if it can.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './build/files.ts';

const model = path.join('examples', 'cook.iga');
const report = path.join('out', 'cook.html');
const extension = path.join('out', 'iga-studio.vsix');

/** On Windows `code` is a batch file, which only a shell can start. */
function runCode(...args: string[]): boolean {
  return (
    spawnSync('code', args, { cwd: ROOT, stdio: 'ignore', shell: process.platform === 'win32' }).status === 0
  );
}

console.log(`\niga solve ${model} --html ${report}\n`);
const solve = spawnSync(process.execPath, ['dist/iga.cjs', 'solve', model, '--html', report], {
  cwd: ROOT,
  stdio: 'inherit',
});
if (solve.status !== 0) process.exit(solve.status ?? 1);
console.log(`\nThe report opens in any browser: ${pathToFileURL(path.join(ROOT, report)).href}\n`);

if (runCode('--install-extension', extension, '--force') && runCode('examples', model)) {
  console.log('IGA Studio is installed, and VS Code is opening the model. Click Solve at its top.');
} else {
  console.log('To use the extension in VS Code:');
  console.log(`  1. Run "Extensions: Install from VSIX..." and choose ${path.join(ROOT, extension)}`);
  console.log(`  2. Open ${path.join(ROOT, model)} and click Solve at its top.`);
}
