// Usage: node scripts/bootstrap.mjs SCRIPT [ARGUMENTS]
// Installs the dependencies if any is missing, then runs SCRIPT on the project's own Node, which reads TypeScript.
// This file runs before anything is installed, so it imports only Node's modules and suits Node 20.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const isWindows = process.platform === 'win32';

function readManifest(folder) {
  const file = path.join(root, folder, 'package.json');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

function isInstalled() {
  return Object.entries(readManifest('.').devDependencies).every(
    ([name, version]) => readManifest(path.join('node_modules', name))?.version === version,
  );
}

function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

// The install below ends by running `prepare`, which comes back here.
if (process.env.IGA_BOOTSTRAPPING) process.exit(0);

if (!isInstalled()) {
  console.error('Installing the dependencies...');
  // Under `npm install -g`, the setting `global` is inherited.
  const flags = ['--global=false', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', ['install', ...flags], { shell: isWindows, env: { ...process.env, IGA_BOOTSTRAPPING: '1' } });
}
run(path.join(root, 'node_modules', 'node', 'bin', isWindows ? 'node.exe' : 'node'), process.argv.slice(2));
