// What the manual says that a solve gives.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { iga } from '../cli/support.ts';
import { checkText, outputsOf, solveText } from '../support/models.ts';
import { blocksOf, proseOf, TUTORIAL_BLOCKS, TUTORIAL_EDITS, tutorialTable } from './pages.ts';

const coarse = TUTORIAL_BLOCKS.join('\n');
const fine = TUTORIAL_EDITS.reduce((text, [old, replacement]) => text.replace(old, replacement), coarse);
const prose = proseOf('docs/tutorial.md');

const asShown = (outputs) =>
  Object.fromEntries(Object.entries(outputs).map(([name, value]) => [name, String(+value.toPrecision(6))]));

/** The stress inside a curved bar of radii a and b, a quarter turn from an end force F and a moment F L. */
function curvedBar(a: number, b: number, F: number, L: number): number {
  const [log, difference] = [Math.log(b / a), b * b - a * a];
  const ofMoment = (4 * (2 * b * b * log - difference)) / (difference ** 2 - (2 * a * b * log) ** 2);
  const ofForce = (2 * difference) / a / ((a * a + b * b) * log - difference);
  return F * (L * ofMoment + ofForce);
}

test("the README's model has Lamé's hoop stress", async () => {
  const { text } = blocksOf('README.md').find(({ kind }) => kind === 'iga')!;
  expect((await outputsOf(text)).hoop).toBeCloseTo(100, 0);
});

test('the tutorial has no error or warning at the end of any block', () => {
  const stages = TUTORIAL_BLOCKS.map((_, last) => TUTORIAL_BLOCKS.slice(0, last + 1).join('\n'));
  const found = stages.flatMap((text) => checkText(text).diagnostics);
  expect(found.filter(({ severity }) => severity !== 'info')).toEqual([]);
});

test("the tutorial's two solves give its outputs", async () => {
  const [first, second] = [await outputsOf(coarse), await solveText(fine)];
  expect(asShown(first)).toEqual(tutorialTable('With N = 2'));
  expect(asShown(second.outputs)).toEqual(tutorialTable('With N = 8 and degree 4'));
  expect(prose).toContain(`with ${second.unknowns} unknowns`);

  const exact = curvedBar(10, 20, 50, 40);
  expect(prose).toContain(`which is ${exact.toFixed(2)}.`);
  expect(prose).toContain(`was ${Math.round(100 * (1 - first.peak / exact))} % too low`);
  for (const [name, limit] of Object.entries(tutorialTable('Limit')))
    expect(Math.abs(Number(second.outputs[name]) / parseFloat(limit) - 1)).toBeLessThan(1e-4);
});

test("the tutorial's convergence check gives its limits", async () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-tutorial-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(path.join(folder, 'clamp.iga'), coarse);
  const { out } = await iga(['converge', path.join(folder, 'clamp.iga')]);
  for (const row of Object.entries(tutorialTable('Limit')))
    expect(out.replace(/ +/g, ' ')).toContain(`${row.join(' ')} `);
});

test("the tutorial's study has its lowest peak at R = 10", async () => {
  const radii = JSON.parse(/study \{ R: (.*) \}/.exec(fine)![1]);
  const peaks = await Promise.all(radii.map(async (R) => (await outputsOf(fine, { R })).peak));
  expect(radii[peaks.indexOf(Math.min(...peaks))]).toBe(10);
});
