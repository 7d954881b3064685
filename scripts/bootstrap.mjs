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

/**
 * For `npm install -g git+URL`, npm prepares a clone in its cache with an inner install that is global too. That links
 * the package's place to the clone, so the files would be unpacked into the clone and deleted with it.
 */
function undoLinkToTemporaryClone() {
  const {
    npm_config_global: isGlobal,
    npm_config_global_prefix: prefix,
    _PACOTE_NO_PREPARE_: isInner,
  } = process.env;
  if (isGlobal !== 'true' || !prefix || isInner || !path.basename(root).startsWith('git-clone')) return;
  const place = path.join(prefix, isWindows ? '' : 'lib', 'node_modules', readManifest('.').name);
  const isLink = fs.existsSync(place) && fs.lstatSync(place).isSymbolicLink();
  if (!isLink || fs.realpathSync(place) !== fs.realpathSync(root)) return;
  fs.unlinkSync(place);
  fs.mkdirSync(place);
}

// The install below ends by running `prepare`, which comes back here.
if (process.env.IGA_BOOTSTRAPPING) process.exit(0);

undoLinkToTemporaryClone();
if (!isInstalled()) {
  console.error('Installing the dependencies...');
  // Under `npm install -g`, the setting `global` is inherited.
  const flags = ['--global=false', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', ['install', ...flags], { shell: isWindows, env: { ...process.env, IGA_BOOTSTRAPPING: '1' } });
}
run(path.join(root, 'node_modules', 'node', 'bin', isWindows ? 'node.exe' : 'node'), process.argv.slice(2));
