import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { standaloneHtml } from '../../extension/webview/report/html.ts';
import { previewOf } from '../preview/support.ts';
import { launchBrowser, openHtml } from './browser.ts';

/** It has something for every layer of a plane model. */
const EVERYTHING = `model "<b>All</b> there is"
patch ring = annulus { radii: [1, 3], angles: [0, 180 * deg] }
patch leg = quad { corners: [(1, 0), (1, -3), (1.5, -0.5), (3, 0)] }
formulation nem { nodes: [(-1.5, 1.2)] }
mesh { elements: 3 }
boundary foot on ring.v1 { u: (0, 0) }
boundary top on ring.u1 { pressure: 1 }
output sag = uy at (0, 3)
`;

const SOLID = `patch near = box { from: (0, 0, 0), to: (1, 1, 1) }
patch far = box { from: (0, 1, 0), to: (1, 2, 1) }
`;

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

async function open(text: string, width = 700) {
  const message = { type: 'preview', uri: 'model', name: 'model.iga', version: 1, preview: previewOf(text) };
  const html = standaloneHtml('preview', 'Preview', [message]);
  const { page, problems } = await openHtml(browser, html, { viewport: { width, height: 640 } });
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.getByRole('status').getByText('element').waitFor();
  return page;
}

async function picture(page: Page) {
  return (await page.locator('.viewport').screenshot()).toString('base64');
}

test('each switch changes the picture', async () => {
  const page = await open(EVERYTHING);
  await page.locator('.notice').waitFor();
  expect(await page.locator('h1').textContent()).toBe('<b>All</b> there is');
  let before = await picture(page);
  // From the last, since weights go with the net.
  for (const box of (
    await page.locator('.sheet label:not([hidden]) input:checked').elementHandles()
  ).reverse()) {
    const name = await box.evaluate(
      (input: HTMLElement) => (input.click(), input.parentElement!.textContent),
    );
    await expect
      .poll(async () => (await picture(page)) !== before, { message: name, timeout: 20_000 })
      .toBe(true);
    before = await picture(page);
  }
});

test('a solid is read by keyboard in a narrow column, its hidden sides included', async () => {
  const page = await open(SOLID, 280);
  const viewport = page.locator('.viewport');
  await viewport.press('y');
  await expect.poll(() => viewport.locator('output').textContent()).toMatch(/^near\.v0/);

  await page.getByLabel('Patch', { exact: true }).press('f');
  await page.locator('select[aria-label=Side]:enabled').press('v');
  await expect
    .poll(() => page.getByRole('button', { name: 'Add a boundary here' }).getAttribute('title'))
    .toContain('far.v0');

  await page.getByRole('button', { name: 'Chart the basis functions' }).press('Enter');
  await page.getByRole('img', { name: 'against w, degree 1' }).waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(280);
});
