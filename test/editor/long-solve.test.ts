import { expect } from 'vitest';
import { colouredPixels } from '../system/browser.ts';
import { example, expectText, test } from './harness.ts';

test('a result of a hundred steps is drawn whole, also after a reload', async ({ editor }) => {
  await editor.open('necking.iga', example('necking.iga'));
  await editor.lens('Solve').click();
  await expectText(editor.statusBar, /[\d,]+ unknowns/);
  await editor.reload();
  const page = await editor.webview('results');
  await expectText(page.locator('.player'), /^(\d{3}) \/ \1/);
  await expect.poll(() => colouredPixels(page.locator('.viewport'))).toBeGreaterThan(10_000);
});
