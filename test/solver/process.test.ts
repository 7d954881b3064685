import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { loadModel } from '../../grammar/lowering/load.ts';
import { SolverProcess } from '../../solver/process/client.ts';
import { ENDLESS } from '../extension/models.ts';

const cook = loadModel(fs.readFileSync('examples/cook.iga', 'utf8')).model;
const endless = loadModel(ENDLESS).model;
const solver = new SolverProcess();
afterAll(() => solver.dispose());

/** A process that has ended but is not yet reaped can still be signalled, so Linux is asked for its state. */
function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

function atSecondStep(action: () => void) {
  let steps = 0;
  return ({ type }) => type === 'step' && ++steps === 2 && action();
}

test('solves with pictures, and stays warm for the next solve', async () => {
  const events: string[] = [];
  const result = await solver.solve(cook, { pictures: true, onEvent: ({ type }) => events.push(type) });
  expect(result.outputs.tip).toBeCloseTo(8.03547, 4);
  expect(result.steps[0].frame!.values.uy).toHaveLength(result.picture!.positions.length / 3);
  expect(events.filter((type) => type === 'start' || type === 'step')).toEqual(['start', 'step']);

  const { pid } = solver;
  expect((await solver.solve(cook)).outputs).toEqual(result.outputs);
  expect(solver.pid).toBe(pid);
});

test('cancelling kills the process, and keeps the steps that converged', async () => {
  solver.warmUp();
  const pid = solver.pid!;
  const abort = new AbortController();
  const result = await solver.solve(endless, {
    pictures: true,
    signal: abort.signal,
    onEvent: atSecondStep(() => abort.abort()),
  });
  expect(result).toMatchObject({ status: 'cancelled', steps: { length: 2 }, picture: { dimension: 2 } });
  expect(result.outputs).toEqual(result.steps[1].outputs);
  await expect.poll(() => isRunning(pid)).toBe(false);
});

test.each([
  ['SIGKILL', 'out-of-memory'],
  ['SIGTERM', 'solver-crashed'],
])('a process ended by %s gives a failed result with its steps', async (signal, code) => {
  const result = await solver.solve(endless, {
    onEvent: atSecondStep(() => process.kill(solver.pid!, signal)),
  });
  expect(result.status).toBe('failed');
  expect(result.steps.length).toBeGreaterThanOrEqual(2);
  expect(result.diagnostics.map((each) => each.code)).toEqual([code]);
});

test('a busy process does not outlive its parent', async () => {
  const script = `
    import { SolverProcess } from './solver/process/client.ts';
    const solver = new SolverProcess();
    process.on('message', (model) => solver.solve(model, { onEvent: () => process.send(solver.pid) }));`;
  const parent = spawn(process.execPath, ['--input-type=module', '-e', script], {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    serialization: 'advanced',
  });
  parent.send(endless);
  const [pid] = await once(parent, 'message');
  expect(isRunning(pid)).toBe(true);
  parent.kill('SIGKILL');
  await expect.poll(() => isRunning(pid), { timeout: 10_000 }).toBe(false);
});
