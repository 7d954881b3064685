// The built command, as a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { bundlePath } from '../../solver/process/bundles.ts';
import { EXAMPLES, exampleText } from '../support/models.ts';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-process-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

const COOK = path.join(EXAMPLES, 'cook.iga');
const LONG = path.join(folder, 'long.iga');
fs.writeFileSync(
  LONG,
  `${exampleText('cook').replace(/^(formulation|solve).*/gm, '')}\nsolve { steps: 100000 }`,
);

/** With so small a heap, no solve counts as small. */
const APART = '--max-old-space-size=48 --max-semi-space-size=2';

function start(args: string[], nodeOptions = '') {
  const env = { ...process.env, NODE_OPTIONS: nodeOptions };
  // In a group of its own, as under a shell.
  const detached = process.platform !== 'win32';
  const child = spawn(process.execPath, [bundlePath('iga.cjs'), 'solve', ...args], { env, detached });
  onTestFinished(() => void child.kill('SIGKILL'));
  let [out, error] = ['', ''];
  child.stdout.on('data', (text) => (out += text));
  child.stderr.on('data', (text) => (error += text));
  const ended = once(child, 'close').then(([status]) => ({ status, out, error }));
  return { child, ended };
}

function isGroupAlive(pid: number) {
  try {
    return process.kill(-pid, 0);
  } catch {
    return false;
  }
}

test('a solve in its own process gives the same outputs and matrix', async () => {
  const solved = async (name: string, nodeOptions: string) => {
    const matrix = path.join(folder, name);
    const { out } = await start([COOK, '--json', '--matrix', matrix], nodeOptions).ended;
    return { ...JSON.parse(out), timings: undefined, matrix: fs.readFileSync(matrix, 'utf8') };
  };
  expect(await solved('apart.mtx', APART)).toEqual(await solved('here.mtx', ''));
});

test('a region that is handed to the solver keeps its results, and the remarks on its drawing', async () => {
  const shapes = '<path d="M0 0H4V3H0Z"/><circle cx="2" cy="1" r="0.5"/><path d="M1 2H3"/>';
  fs.writeFileSync(path.join(folder, 'plate.svg'), `<svg xmlns="http://www.w3.org/2000/svg">${shapes}</svg>`);
  const file = path.join(folder, 'plate.iga');
  fs.writeFileSync(
    file,
    `patch plate = drawing { file: "plate.svg" }
    material elastic { E: 1000, nu: 0.3 }
    mesh { degree: 3, elements: 1 }
    boundary held where x == 0 { u: (0, 0) }
    boundary pulled where x == 4 { traction: (1, 0) }
    output stretch = ux at (4, 0)`,
  );
  const solved = async (nodeOptions: string) => {
    const { out } = await start([file, '--json'], nodeOptions).ended;
    return { ...JSON.parse(out), timings: undefined };
  };
  const apart = await solved(APART);
  expect(apart.diagnostics).toContainEqual(expect.objectContaining({ code: 'drawing-open' }));
  expect(apart.outputs.stretch).toBeGreaterThan(0);
  expect(apart).toEqual(await solved(''));
});

test('running out of heap is one JSON object and status 3', async () => {
  const hoard = path.join(folder, 'hoard.cjs');
  fs.writeFileSync(hoard, 'if (process.send) for (const all = []; ; ) all.push(Array(1e5).fill(0.5));');
  const { status, out, error } = await start([COOK, '--json'], `${APART} --require ${JSON.stringify(hoard)}`)
    .ended;
  expect({ status, error }).toEqual({ status: 3, error: '' });
  expect(JSON.parse(out).diagnostics).toMatchObject([{ code: 'out-of-memory' }]);
});

test('a closed pipe is quiet', async () => {
  const { child, ended } = start([COOK]);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, error: '' });
});

describe.skipIf(process.platform === 'win32')('signals', () => {
  /** The matrix is written in the first step, and an interrupt is heard no sooner than that step's end. */
  async function running(name: string, nodeOptions: string, ...args: string[]) {
    const matrix = path.join(folder, `${name}.mtx`);
    const solve = start([LONG, '--json', '--set', 'N=2', '--matrix', matrix, ...args], nodeOptions);
    await expect.poll(() => fs.existsSync(matrix), { timeout: 60_000 }).toBe(true);
    return { ...solve, pid: solve.child.pid! };
  }

  test.each([
    ['here', ''],
    ['apart', APART],
  ])('Ctrl+C prints and writes the converged steps of a solve %s', async (name, nodeOptions) => {
    const csv = path.join(folder, `${name}.csv`);
    const { pid, ended } = await running(`stop-${name}`, nodeOptions, '--csv', csv);
    await new Promise((resolve) => setTimeout(resolve, 500));
    process.kill(-pid, 'SIGINT');
    const { status, out, error } = await ended;
    const { diagnostics, steps } = JSON.parse(out);
    expect({ status, error, diagnostics }).toMatchObject({
      status: 3,
      error: '',
      diagnostics: [{ code: 'interrupted' }, { code: 'formulation-chosen' }],
    });
    expect(steps.length).toBeGreaterThan(0);
    expect(fs.readFileSync(csv, 'utf8').trim().split('\n')).toHaveLength(steps.length + 1);
    await expect.poll(() => isGroupAlive(pid), { timeout: 20_000 }).toBe(false);
  });

  test("an interrupted solve leaves none of PETSc's files", async () => {
    const shared = fs.mkdtempSync(path.join(folder, 'shared-'));
    const queued = `"${process.execPath}" -e "process.stdin.resume()" --`;
    const petsc = ['--backend', 'petsc', '--launcher', queued, '--shared-folder', shared];
    const { child, ended } = start([COOK, ...petsc], APART);
    const entries = () => fs.readdirSync(shared, { recursive: true });
    await expect.poll(() => entries().length, { timeout: 60_000 }).toBe(2);
    child.kill('SIGTERM');
    expect(await ended).toMatchObject({ status: 3, error: expect.stringContaining('[interrupted]') });
    expect(entries()).toEqual([]);
    await expect.poll(() => isGroupAlive(child.pid!), { timeout: 20_000 }).toBe(false);
  });

  test('the solver does not outlive a command that is killed', async () => {
    const { pid, child } = await running('killed', APART);
    child.kill('SIGKILL');
    await expect.poll(() => isGroupAlive(pid), { timeout: 20_000 }).toBe(false);
  });
});
