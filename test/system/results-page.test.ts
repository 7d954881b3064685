import fs from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { renderReport } from '../../extension/webview/report/results-report.ts';
import type { Result } from '../../solver/results/result.ts';
import { pictureOf, resultOf, unitBox } from '../extension/pictures.ts';
import { colouredPixels, countColours, launchBrowser, openHtml } from './browser.ts';

const square = pictureOf(2, [unitBox], 4, {
  boundaries: [{ name: 'top', parts: [{ grid: 0, ends: [null, 1] }] }],
});
const ramp = resultOf(square, { mises: (x) => 100 * x, sxx: (_x, y) => y - 0.5, ux: () => 0 });

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

async function open(result: Result, options = {}) {
  const { page, problems } = await openHtml(browser, renderReport(result), options);
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  return page;
}

async function inOptions(page: Page, action: () => Promise<unknown>) {
  await page.getByRole('button', { name: 'View options' }).click();
  await action();
  await page.keyboard.press('Escape');
}

async function download(page: Page, click: () => Promise<void>): Promise<Buffer> {
  const [file] = await Promise.all([page.waitForEvent('download'), click()]);
  return fs.readFileSync(await file.path());
}

async function exported(page: Page, item: string): Promise<Buffer> {
  await page.getByRole('button', { name: 'Export' }).click();
  return download(page, () => page.getByRole('button', { name: item }).click());
}

/** The value and the point that the page reads at the middle of the picture. */
async function probe(page: Page): Promise<number[]> {
  const readout = page.locator('.viewport output');
  await page.locator('h1').click();
  await expect.poll(() => readout.textContent()).toBe('');
  await page.locator('.viewport').hover();
  await expect.poll(() => readout.textContent()).toContain(' at ');
  return (await readout.textContent())!.match(/-?[\d.]+/g)!.map(Number);
}

test('colours are looked up for each pixel, so bands cut through triangles', async () => {
  const page = await open(ramp);
  await inOptions(page, () => page.getByLabel('Banded contours').check());
  const areas = async () =>
    [...(await countColours(page.locator('.viewport'))).values()].filter((count) => count > 5000);
  await expect.poll(areas).toHaveLength(10);
  const bands = await areas();
  expect(Math.min(...bands) / Math.max(...bands)).toBeGreaterThan(0.9);
});

test('the value under the pointer is that of the field, and the keyboard moves the view', async () => {
  const page = await open(ramp);
  const [value, x] = await probe(page);
  expect(value).toBeCloseTo(100 * x, 0);
  await page.locator('.viewport').press('ArrowLeft');
  expect((await probe(page))[1]).toBeGreaterThan(x + 0.02);
  await page.locator('.viewport').press('f');
  expect((await probe(page))[1]).toBe(x);

  await page.getByLabel('Field', { exact: true }).selectOption('sxx');
  const [stress, , y] = await probe(page);
  expect(stress).toBeCloseTo(y - 0.5, 2);
});

test('an output has the digits that its error needs, and only the last step has either error', async () => {
  const indicator = { name: 'mesh_error', doc: 'The error.', signed: false, isIndicator: true };
  const result = resultOf(square, { mises: (x) => x, ux: () => 0, mesh_error: (x) => 10 ** (-9 * x) }, 2);
  result.picture!.fields = result.picture!.fields.map((each) =>
    each.name === 'mesh_error' ? indicator : each,
  );
  result.steps[0].frame!.values.mesh_error.fill(NaN);
  for (const step of result.steps) step.outputs = { tip: 8.0761234567, peak: 700 };
  result.estimates = [
    { name: 'tip', verdict: 'settles', value: 8.0761234567, error: 3e-8, remark: '' },
    { name: 'peak', verdict: 'diverges', remark: '' },
  ];
  result.meshes = [40, 900].map((unknowns) => ({ unknowns, outputs: { tip: 8, peak: unknowns } }));
  const page = await open(result);
  const outputs = page.getByRole('region', { name: 'Outputs' });
  await expect.poll(() => outputs.textContent()).toMatch(/8\.0761234567 ± 3e-8.*700 has no limit/);
  const table = await download(page, () => page.getByRole('button', { name: 'Save the meshes' }).click());
  expect(String(table)).toContain('2,900,8,900,3e-8,');

  await page.getByLabel('Field', { exact: true }).selectOption('mesh_error');
  await page.getByLabel('Step', { exact: true }).fill('0');
  await page.locator('.viewport').hover();
  await expect.poll(() => page.locator('.viewport output').textContent()).toContain('Only the last step');
  expect(await outputs.textContent()).not.toContain('±');
});

test('each layer adds to the picture', async () => {
  const cloud = {
    nodes: Float32Array.of(0.3, 0.6, 0, 0.7, 0.4, 0),
    cellEdges: Float32Array.of(0.4, 0, 0, 0.6, 1, 0),
  };
  const page = await open(
    resultOf({ ...square, motion: 'velocity', cloud }, { ux: (_x, y) => y, uy: () => 0.1 }),
  );
  const picture = page.locator('.viewport');
  await inOptions(page, async () => {
    await page.getByLabel('Streamlines').uncheck();
    await page.getByLabel('Nodes').uncheck();
  });
  for (const layer of ['Nodes', 'Voronoi cells', 'Isolines', 'Arrows', 'Streamlines']) {
    const before = (await countColours(picture)).size;
    await inOptions(page, () => page.getByLabel(layer).check());
    await expect
      .poll(async () => (await countColours(picture)).size, { message: layer })
      .toBeGreaterThan(before);
  }
});

test('a cut shows and reads the inside of a solid', async () => {
  const page = await open(resultOf(pictureOf(3, [unitBox], 4), { mises: (x, y, z) => x + 2 * y + 4 * z }));
  await page.locator('.viewport').press('x');
  expect((await probe(page))[1]).toBe(1);
  await page.getByRole('button', { name: 'Cut through' }).click();
  await page.getByLabel('Position of the cut').fill('60');
  const [value, x, y, z] = await probe(page);
  expect(x).toBeCloseTo(0.3, 2);
  expect(value).toBeCloseTo(x + 2 * y + 4 * z, 2);
});

test('a profile follows a typed line or a boundary, and saves as CSV', async () => {
  const page = await open(ramp);
  await page.getByRole('button', { name: 'Chart along' }).click();
  for (const [label, value] of Object.entries({ 'x of A': 0, 'y of A': 0, 'x of B': 0.6, 'y of B': 0.8 })) {
    await page.getByLabel(label).fill(String(value));
  }
  await page.keyboard.press('Enter');
  await page.getByRole('img', { name: /mises against undeformed distance/ }).waitFor();
  const saved = async () =>
    String(await download(page, () => page.getByLabel('Save the profile').click()))
      .trim()
      .split('\r\n');
  const rows = await saved();
  expect([rows[0], rows.at(-1)]).toEqual(['distance,x,y,u,mises,sxx,ux', '1,0.6,0.8,0,60,0.3,0']);

  await page.getByLabel('Curve to follow').selectOption('top');
  await page.getByLabel('x of A').waitFor({ state: 'hidden' });
  expect((await saved())[2]).toBe('0.25,0.25,1,0,25,0.5,0');
});

test('the steps slide and play, with their outputs and charts', async () => {
  const page = await open(resultOf(square, { mises: (x) => x }, 4));
  const outputs = () => page.getByRole('region', { name: 'Outputs' }).innerText();
  await page.getByRole('img', { name: 'Chart of residual against iteration' }).waitFor();
  await page.getByLabel('Vertical axis').selectOption('force.y');
  await page.getByLabel('Horizontal axis').selectOption('tip');
  await page.getByRole('img', { name: 'Chart of force.y against tip' }).waitFor();

  await page.getByLabel('Step', { exact: true }).press('Home');
  await expect.poll(outputs).toMatch(/tip\s+2\s+force\s+\(0, 50\)/);
  await page.getByRole('button', { name: 'Play' }).click();
  await expect.poll(outputs).toMatch(/tip\s+8/);
  expect(String(await exported(page, 'Outputs as CSV'))).toMatch(/^t,tip,force.x,force.y\r\n0.25,2,0,50\r\n/);
});

test('the PNG holds the contours, at twice the size', async () => {
  const page = await open(ramp);
  const png = await exported(page, 'Picture as PNG');
  expect(png.readUInt32BE(16)).toBe(
    2 * (await page.locator('.viewport').evaluate((each) => each.clientWidth)),
  );
  const { page: viewer } = await openHtml(
    browser,
    `<img width="700" src="data:image/png;base64,${png.toString('base64')}">`,
  );
  expect(await colouredPixels(viewer.locator('img'))).toBeGreaterThan(100_000);
  await viewer.close();
});

test("a model's text stays text", async () => {
  const text = '</script><img src=x onerror="document.title=1">';
  const diagnostic = {
    severity: 'warning',
    code: 'any',
    message: text,
    line: 3,
    column: 1,
    endLine: 3,
    endColumn: 2,
  } as const;
  const page = await open({ ...ramp, title: text, diagnostics: [diagnostic] });
  await expect.poll(() => page.locator('h1').innerText()).toBe(text);
  expect(await page.locator('.notice').innerText()).toContain(text);
  expect([await page.title(), await page.locator('img').count()]).toEqual([text, 0]);
});

test('a failed solve says where it stopped', async () => {
  const result = resultOf(square, { mises: (x) => x }, 4);
  const page = await open({ ...result, status: 'failed', steps: result.steps.slice(0, 3) });
  await page.getByText('Stopped after t = 0.75').waitFor();
  expect(await colouredPixels(page.locator('.viewport'))).toBeGreaterThan(100_000);
});

test.each([0, 3])(
  'a solve that fails after %i steps charts the residuals of its last attempt',
  async (count) => {
    const result = resultOf(square, { mises: (x) => x }, 4);
    const unconverged = { t: 0.8, residuals: [1, 30, Infinity] };
    const page = await open({
      ...result,
      status: 'failed',
      steps: result.steps.slice(0, count),
      unconverged,
    });
    const card = page.getByRole('region', { name: "Newton's method" });
    await card.getByText('Failed at t = 0.8').waitFor();
    await expect.poll(() => colouredPixels(card)).toBeGreaterThan(100);
    if (count === 0) return;
    await page.getByLabel('Step', { exact: true }).press('Home');
    await card.getByText('Failed').waitFor({ state: 'hidden' });
  },
);

test('an extreme that is cut away loses its mark', async () => {
  const page = await open(resultOf(pictureOf(3, [unitBox], 4), { mises: (x, y, z) => 1 + 4 * x + y + z }));
  await page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    prototype.fillText = (text) => {
      if (/^m(in|ax) /.test(text)) document.title += text;
    };
  });
  const marksAfter = async (button: string) => {
    await page.getByRole('button', { name: button }).click();
    await page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    await page.evaluate(() => (document.title = ''));
    await page.locator('.viewport').press('f');
    await expect.poll(() => page.title()).not.toBe('');
    return [...new Set((await page.title()).match(/m\w+ \d/g))];
  };
  expect(await marksAfter('Fit the body')).toEqual(['min 1', 'max 7']);
  expect(await marksAfter('Cut through')).toEqual(['min 1']);
  expect(await marksAfter('Flip')).toEqual(['max 7']);
});

test('nothing overflows a narrow column', async () => {
  const page = await open(resultOf(pictureOf(3, [unitBox], 4), { mises: (x) => x }, 3), {
    viewport: { width: 280, height: 700 },
  });
  await page.getByRole('button', { name: 'Cut through' }).click();
  await page.getByRole('button', { name: 'Chart along' }).click();
  await page.getByLabel('z of B').waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(280);
});

test('without WebGL the page says so, and keeps its numbers', async () => {
  const plain = await launchBrowser(['--disable-3d-apis']);
  onTestFinished(() => plain.close());
  const { page } = await openHtml(plain, renderReport(ramp));
  await page.getByText('Pictures need WebGL').waitFor();
  expect(await page.getByRole('region', { name: 'Outputs' }).innerText()).toMatch(/tip\s+8/);
});
