import { expect, test } from 'vitest';
import { plotOf } from '../../extension/webview/study/plots.ts';
import { Pool } from '../../solver/process/pool.ts';
import { quantitiesOf } from '../../solver/studies/quantities.ts';
import { ratesOf, runCells } from '../../solver/studies/tables.ts';
import { ENDLESS } from '../extension/models.ts';
import { exampleText } from '../support/models.ts';
import { BAR, inChildProcess, inProcess, prepared, study } from './support.ts';

test('every combination is run, and one that is invalid costs no other', async () => {
  const done = await study(`${BAR} study { method: [displacement, mixed], N: [2, 3] }`, { set: { F: '10' } });
  expect(done.runs.map(({ set, status }) => [set.method, set.N, status])).toEqual([
    ['displacement', 2, 'solved'],
    ['displacement', 3, 'solved'],
    ['mixed', 2, 'solved'],
    ['mixed', 3, 'invalid'],
  ]);
  expect(done.runs[2].outputs.tip).toBeCloseTo(0.04, 12);
  expect(done.diagnostics).toMatchObject([
    { code: 'odd-elements', message: expect.stringMatching(/^With method = mixed, N = 3: /) },
  ]);

  const plot = plotOf(done, quantitiesOf(done.runs)[0]);
  expect(plot.x.ticks!.map(({ label }) => label)).toEqual(['displacement', 'mixed']);
  expect(plot.series.map(({ label }) => label)).toEqual(['N = 2', 'N = 3']);
  expect(plot.series[1].points[1]).toEqual({ x: 1, y: NaN });
});

test('errors fall at the rates of theory, on log-log axes', async () => {
  const done = await study(exampleText('thick-cylinder').replace('[4, 8, 16, 32]', '[16, 8, 12]'), {
    set: { degree: '2' },
  });
  const quantities = quantitiesOf(done.runs);
  expect(quantities.map(({ name }) => name)).toEqual([
    'bore',
    'error_u',
    'error_stress',
    'error(grad(u))',
    'error(p)',
  ]);
  const rates = ratesOf(done);
  expect(rates.map(({ theory }) => theory)).toEqual([3, 2, 2, 2]);
  for (const { observed, theory } of rates.slice(0, 3))
    expect(Math.abs(observed - theory!)).toBeLessThan(0.1);
  expect(plotOf(done, quantities[1])).toMatchObject({ x: { logarithmic: true }, y: { logarithmic: true } });
  expect(runCells(done)[0].slice(0, 6)).toEqual([
    'N',
    'degree',
    'unknowns',
    'bore',
    'error_u',
    'rate of error_u',
  ]);
});

test('cancelling keeps the finished runs', async () => {
  const abort = new AbortController();
  const text = `let steps = 1 ${ENDLESS.replace('100000', 'steps').replace('12', '2')} study { steps: [1, 100000, 2] }`;
  const done = await study(text, {
    startSolver: inChildProcess,
    signal: abort.signal,
    onChange: ({ runs }) => runs[1].progress?.startsWith('step 3') && abort.abort(),
  });
  expect(done.status).toBe('cancelled');
  expect(done.runs.map(({ status }) => status)).toEqual(['solved', 'cancelled', 'cancelled']);
  expect(done.runs[1].outputs).toEqual({});
});

test('a process that dies fails its own run only', async () => {
  const text = `${BAR} study { F: [1, 2, 3] }`;
  const done = await study(text, {
    startSolver: inChildProcess,
    prepare(variant) {
      const run = prepared(text, variant);
      return variant.set?.F === '2' ? { ...run, model: { ...run.model, patches: null! } } : run;
    },
  });
  expect(done.runs.map(({ status }) => status)).toEqual(['solved', 'failed', 'solved']);
  expect(done.diagnostics.map(({ code }) => code)).toEqual(['solver-crashed']);
});

test.each([
  [BAR, 'no-study'],
  [`${BAR} study { F: [${Array(40).fill(1).join()}], N: [${Array(40).fill(2).join()}] }`, 'study-limit'],
])('a model without a study that can run is refused (%#)', async (text, code) => {
  expect(await study(text)).toMatchObject({ status: 'invalid', runs: [], diagnostics: [{ code }] });
});

test('the pool never hands out more cores or memory than it has, but for one job alone', async () => {
  const pool = new Pool({ cores: 4, bytes: 10, jobs: 4 }, inProcess);
  const sizes = [1, 1, 1, 1, 1, 4, 4, 4, 20, 1];
  const active = new Set<{ threads: number; bytes: number }>();
  const seen: { jobs: number; threads: number; bytes: number }[] = [];
  for (const [index, bytes] of sizes.entries()) {
    await pool.start(bytes, sizes.length - index, async ({ threads }) => {
      const job = { threads, bytes };
      active.add(job);
      const total = (key: keyof typeof job) => [...active].reduce((sum, each) => sum + each[key], 0);
      seen.push({ jobs: active.size, threads: total('threads'), bytes: total('bytes') });
      await new Promise((resolve) => setTimeout(resolve, 2));
      active.delete(job);
    });
  }
  await pool.drain();
  expect(seen[3]).toEqual({ jobs: 4, threads: 4, bytes: 4 });
  expect(seen[8]).toEqual({ jobs: 1, threads: 4, bytes: 20 });
  expect(seen.filter(({ threads, bytes }) => threads > 4 || bytes > 10)).toHaveLength(1);
});
