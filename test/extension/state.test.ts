import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Archive } from '../../extension/archive.ts';
import { applyUpdate, type ResultsState } from '../../extension/webview/results/state.ts';
import { applyEvent, omitStreamed, startProgress } from '../../solver/process/progress.ts';
import type { Result, SolveEvent } from '../../solver/results/result.ts';
import { pictureOf, resultOf, unitBox } from './pictures.ts';

const earlier = resultOf(pictureOf(2, [unitBox], 4), { mises: (x) => x });
const later = resultOf(pictureOf(2, [unitBox], 8), { mises: (x) => 2 * x }, 3);

function eventsOf({ geometry, unknowns, picture, steps }: Result): SolveEvent[] {
  const start: SolveEvent = { type: 'start', geometry: geometry!, unknowns: unknowns!, endTime: 1, picture };
  return [start, ...steps.map((step): SolveEvent => ({ type: 'step', step }))];
}

describe('what a page shows', () => {
  test('the earlier results stay until the first new step, and pictures travel once', () => {
    const state: ResultsState = { shown: earlier, isStale: true };
    const sender = startProgress();
    applyUpdate(state, { type: 'begin' });
    for (const event of eventsOf(later)) {
      applyEvent(sender, event);
      applyUpdate(state, structuredClone(event));
      expect(state.shown === earlier).toBe(event.type === 'start');
    }
    const ending = omitStreamed(later, sender);
    expect(JSON.stringify(ending)).not.toMatch(/positions|values/);
    applyUpdate(state, { type: 'end', result: ending });
    expect(state.shown).toEqual(later);
    expect(state.running).toBeUndefined();
  });

  test('a finer mesh replaces the one before only together with its errors', () => {
    const state: ResultsState = { isStale: false };
    const estimatesOf = (count: number): SolveEvent => ({
      type: 'estimates',
      estimates: [{ name: 'tip', verdict: 'settles', error: 1 / count, remark: '' }],
      meshes: Array.from({ length: count }, () => ({ unknowns: 1, outputs: {} })),
    });
    applyUpdate(state, { type: 'begin' });
    for (const event of [...eventsOf(earlier), estimatesOf(1), ...eventsOf(later)]) applyUpdate(state, event);
    // What a cancel would keep at this moment.
    expect(state.running!.result).toBe(state.shown);
    expect(state.shown).toMatchObject({
      picture: earlier.picture,
      steps: earlier.steps,
      estimates: [{ error: 1 }],
    });
    applyUpdate(state, estimatesOf(2));
    expect(state.shown).toMatchObject({
      picture: later.picture,
      steps: later.steps,
      estimates: [{ error: 0.5 }],
    });
  });

  test('a solve that ends before its first step does not replace them', () => {
    const state: ResultsState = { shown: earlier, isStale: false };
    applyUpdate(state, { type: 'begin' });
    applyUpdate(state, eventsOf(later)[0]);
    applyUpdate(state, { type: 'end', result: { ...startProgress().result, status: 'failed' } });
    expect(state.shown).toBe(earlier);
    expect(state.setback?.status).toBe('failed');
  });
});

test('the archive keeps results in order of asking, and shrugs off a damaged file', async () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-archive-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const errors: Error[] = [];
  const archive = new Archive(folder, (error) => errors.push(error));

  expect(await archive.read('file:///a.iga')).toBeUndefined();
  void archive.write('file:///a.iga', { result: earlier, solved: '1' });
  void archive.write('file:///a.iga', { result: later, solved: '2' });
  expect(await archive.read('file:///a.iga')).toEqual({ result: later, solved: '2' });
  expect(errors).toEqual([]);

  fs.truncateSync(path.join(folder, fs.readdirSync(folder)[0]), 100);
  expect(await archive.read('file:///a.iga')).toBeUndefined();
  expect(errors).toHaveLength(1);
  await archive.remove('file:///a.iga');
  expect(fs.readdirSync(folder)).toEqual([]);
});
