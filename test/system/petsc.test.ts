// Needs Linux with python3-petsc4py and openmpi-bin.
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, afterEach, expect, test } from 'vitest';

const home = mkdtempSync(join(tmpdir(), 'iga-petsc-test-'));
const directory = join(home, 'a folder; $HOME');
mkdirSync(directory);
for (const folder of [home, directory]) chmodSync(folder, 0o777);

// The working folder may hold anything that came with a model.
for (const name of ['glob', 'shutil', 'petsc4py'])
  writeFileSync(join(home, `${name}.py`), 'raise SystemExit(3)');

// Open MPI does not run as root, which is who runs the tests in a container.
const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

// That user may not be able to read the checkout, so the scenarios and Node go to the test's own folder.
const script = join(home, 'scenarios.mjs');
const node = join(home, 'node');
const entryPoints = [join(import.meta.dirname, 'petsc-scenarios.ts')];
buildSync({ entryPoints, outfile: script, bundle: true, platform: 'node', format: 'esm' });
copyFileSync(process.execPath, node);
for (const file of [script, node]) chmodSync(file, 0o755);

function run(scenario: string, settings: object = {}) {
  const backend = JSON.stringify({ directory, launcher: ['mpiexec', '--oversubscribe'], ...settings });
  return runNode([script, scenario, backend]);
}

function runNode(args: string[]) {
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home };
  const child = spawnSync(node, args, {
    ...user,
    env,
    cwd: home,
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect(child.error).toBeUndefined();
  expect(child.stderr).toBe('');
  return child.stdout ? JSON.parse(child.stdout) : child.signal;
}

/** The launcher and the ranks all have the folder among their arguments. */
function survivors() {
  return readdirSync('/proc').filter((entry) => {
    try {
      return /^\d+$/.test(entry) && readFileSync(`/proc/${entry}/cmdline`, 'utf8').includes(directory);
    } catch {
      return false;
    }
  });
}

afterEach(async () => {
  await expect.poll(survivors, { timeout: 20_000 }).toEqual([]);
  expect(readdirSync(directory)).toEqual([]);
});
afterAll(() => rmSync(home, { recursive: true }));

test('two ranks agree with the bundled solver, in one launch', () => {
  const result = run('compare');
  expect(result.message).toBeUndefined();
  const { launches, definite, saddle, unsymmetric, tiny, singular } = result;
  expect(launches).toBe(1);
  for (const { residual, difference } of [...definite, ...saddle, ...unsymmetric, ...tiny]) {
    expect(residual).toBeLessThan(1e-13);
    expect(difference).toBeLessThan(1e-10);
  }
  for (const { primalDifference } of singular) expect(primalDifference).toBeLessThan(1e-10);
});

test.each(['displacement', 'mixed'])(
  "the command solves Cook's membrane by %s as the bundled solver does",
  (method) => {
    const root = join(import.meta.dirname, '../..');
    for (const file of ['dist/iga.cjs', 'dist/cli.cjs', 'examples/cook.iga']) {
      copyFileSync(join(root, file), join(home, basename(file)));
      chmodSync(join(home, basename(file)), 0o644);
    }
    const petsc = [
      '--backend',
      'petsc',
      '--ranks',
      '2',
      '--launcher',
      'mpiexec --oversubscribe',
      '--shared-folder',
      directory,
    ];
    const [bundled, distributed] = [[], petsc].map((flags) => {
      return runNode(['iga.cjs', 'solve', 'cook.iga', '--json', '--set', `method=${method}`, ...flags])
        .outputs.tip;
    });
    expect(distributed / bundled).toBeCloseTo(1, 9);
  },
);

test('the ranks end when the solver is killed', () => {
  expect(run('killed', { launcher: ['mpiexec', '--oversubscribe', '-np', '{ranks}'] })).toBe('SIGKILL');
});

test('what is missing is named', () => {
  const barePython = join(home, 'bare-python');
  writeFileSync(barePython, '#!/bin/sh\nexec /usr/bin/python3 -S "$@"\n', { mode: 0o755 });
  for (const [settings, reason] of [
    [{ launcher: ['no such launcher; true'] }, 'no-launcher'],
    [{ python: barePython }, 'no-petsc'],
    [{ python: join(home, 'no-python') }, 'launch-failed'],
    // This launcher starts one process, whatever it is asked for.
    [{ launcher: ['env', 'RANKS={ranks}'] }, 'launch-failed'],
    [{ ranks: 0 }, 'launch-failed'],
  ] as const) {
    expect(run('compare', settings)).toEqual({
      reason,
      message: expect.stringContaining('python3-petsc4py'),
    });
  }
});
