import { expect } from 'vitest';
import { colouredPixels } from '../system/browser.ts';
import { example, expectText, test } from './harness.ts';

test('an adaptive solve shows each mesh, and a cancel keeps the last with its error', async ({ editor }) => {
  const outOfReach = 'accuracy: 1e-10, time_limit: 600';
  await editor.open('adaptive.iga', example('cook-accuracy.iga').replace('accuracy: 1e-4', outOfReach));
  await editor.lens('Solve').click();
  const page = await editor.webview('results');
  const field = page.getByLabel('Field', { exact: true });
  await field.selectOption('mesh_error');
  await expectText(page.getByRole('region', { name: 'Outputs' }), /tip 8\.07\d* ± /);
  await expectText(editor.statusBar, /Mesh \d+/);
  await expectText(editor.page.locator('.notifications-toasts'), /Mesh \d+/);
  await expectText(page.locator('header.top'), /Mesh \d+/);
  await editor.screenshot('refining');

  await page.getByRole('button', { name: 'Cancel' }).click();
  await expectText(page.locator('header.top'), /Cancelled before the accuracy was confirmed/);
  await editor.reload();
  const restored = await editor.webview('results');
  await expectText(restored.getByRole('region', { name: 'Outputs' }), /tip 8\.07\d* ± /);
  await restored.getByRole('region', { name: 'Meshes' }).waitFor();
  expect(await restored.getByLabel('Field', { exact: true }).inputValue()).toBe('mesh_error');
  await expect.poll(() => colouredPixels(restored.locator('.viewport'))).toBeGreaterThan(10_000);
});
