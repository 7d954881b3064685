import { expect } from 'vitest';
import { colouredPixels } from '../system/browser.ts';
import { expectText, test } from './harness.ts';

/** Its first meshes are quick, and it cannot reach its accuracy within a test. */
const OUT_OF_REACH = `patch panel = quad { corners: [(0, 0), (48, 44), (48, 60), (0, 44)] }
material neo_hooke { E: 240, nu: 0.3 }
mesh { degree: 2, accuracy: 1e-10, time_limit: 3600 }
boundary wall on panel.u0 { u: (0, 0) }
boundary end on panel.u1 { force: (0, 50) }
solve { steps: 10 }
output tip = uy at (48, 60)
`;

test('an adaptive solve shows each mesh, and a cancel keeps the last with its error', async ({ editor }) => {
  await editor.open('adaptive.iga', OUT_OF_REACH);
  await editor.lens('Solve').click();
  const page = await editor.webview('results');
  const field = page.getByLabel('Field', { exact: true });
  await field.selectOption('mesh_error');
  await expectText(page.getByRole('region', { name: 'Outputs' }), /tip 4\.\d+ ± /);
  await expectText(editor.statusBar, /Mesh \d+/);
  await expectText(editor.page.locator('.notifications-toasts'), /Mesh \d+/);
  await expectText(page.locator('header.top'), /Mesh \d+/);

  await page.getByRole('button', { name: 'Cancel' }).click();
  await expectText(page.locator('header.top'), /Cancelled before the accuracy was confirmed/);
  await editor.reload();
  const restored = await editor.webview('results');
  await expectText(restored.getByRole('region', { name: 'Outputs' }), /tip 4\.\d+ ± /);
  await restored.getByRole('region', { name: 'Meshes' }).waitFor();
  expect(await restored.getByLabel('Field', { exact: true }).inputValue()).toBe('mesh_error');
  await expect.poll(() => colouredPixels(restored.locator('.viewport'))).toBeGreaterThan(10_000);
});
