import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { ENDLESS } from '../extension/models.ts';
import { colouredPixels } from '../system/browser.ts';
import { example, expectText, test } from './harness.ts';

test('a study is charted with its rates, exported, and survives Save As and a reload', async ({ editor }) => {
  await editor.open('cylinder.iga', example('thick-cylinder.iga').replace('[4, 8, 16, 32]', '[4, 8, 16]'));
  await editor.lens('Run study').click();
  const page = await editor.webview('study');
  await expectText(page.locator('header.top'), /6 runs in/);
  const chart = page.getByRole('region', { name: 'error_u' });
  await expectText(chart, /degree = 2 3\.06 3 degree = 3 3\.84 4/);
  await expect.poll(() => colouredPixels(chart.locator('canvas'))).toBeGreaterThan(1000);

  await page.getByRole('button', { name: 'Export' }).click();
  await page.getByRole('button', { name: 'Table as CSV' }).click();
  const csv = fs.readFileSync(await editor.acceptSaveDialog('cylinder-study.csv'), 'utf8');
  expect(csv.trimEnd().split('\r\n')).toHaveLength(7);

  await editor.select('N = 8');
  await editor.command('File: Save As');
  const input = editor.page.locator('.quick-input-widget input[type=text]');
  await expect.poll(() => input.inputValue()).toMatch(/cylinder\.iga$/);
  await input.fill(path.join(editor.workspace, 'pipe.iga'));
  await editor.acceptSaveDialog('pipe.iga');
  await expectText(editor.page.locator('.editor-group-container .tab'), /Study: pipe\.iga/);

  await editor.reload();
  const restored = await editor.webview('study');
  await expectText(restored.getByRole('region', { name: 'error_u' }), /3\.06/);
  await editor.replace('q = 100', 'q = 50');
  await expectText(restored.locator('header.top'), /Out of date/);
});

test('a study fills in while it runs, and cancelling keeps the finished runs', async ({ editor }) => {
  const before = editor.solverProcesses();
  await editor.open(
    'endless-study.iga',
    `${ENDLESS.replace('100000', 'steps').replace('5000', 'steps / 20')}let steps = 1\nstudy { steps: [2, 100000] }\n`,
  );
  await editor.command('IGA: Run Study');
  const page = await editor.webview('study');
  await expectText(page.locator('header.top'), /1 of 2 runs done/);
  await expectText(page.getByRole('region', { name: 'Runs' }), /step \d+/);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expectText(page.locator('header.top'), /Cancelled after 1 of 2 runs/);
  await expect.poll(() => editor.solverProcesses()).toEqual(before);
});

test("a convergence check finds the limit of Cook's membrane", async ({ editor }) => {
  await editor.open('cook-check.iga', example('cook.iga'));
  await editor.lens('Check convergence').click();
  const page = await editor.webview('study');
  await expectText(page.locator('header.top'), /within the tolerance/);
  await expectText(
    page.getByRole('region', { name: 'Estimates' }),
    /tip Converges at order 1\.0\. 8\.076\d ± 0\.00\d+ 8\.03547/,
  );
});
