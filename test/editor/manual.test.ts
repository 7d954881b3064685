// Follows the manual as its reader would. `npm run pictures` takes the manual's screenshots from here.
import { expect, onTestFinished } from 'vitest';
import { TUTORIAL_BLOCKS, TUTORIAL_EDITS, tutorialTable } from '../docs/pages.ts';
import { colouredPixels } from '../system/browser.ts';
import { example, expectText, test, type Editor } from './harness.ts';

/** Key by key, with the editor's closing brackets and suggestions at work. */
async function append(editor: Editor, text: string) {
  await editor.text.click({ position: { x: 400, y: 550 } });
  await editor.page.keyboard.press('Control+End');
  await editor.page.keyboard.type(`${text}\n`);
}

async function photograph(editor: Editor, name: string) {
  await editor.page.mouse.move(0, 0);
  await editor.page.locator('.monaco-hover:visible, .suggest-widget.visible').waitFor({ state: 'hidden' });
  // Lenses and hints come some time after the text, and nothing tells when.
  await editor.page.waitForTimeout(3000);
  await editor.screenshot(name);
}

async function resize(editor: Editor, size: { width: number; height: number }) {
  const before = editor.page.viewportSize()!;
  await editor.page.setViewportSize(size);
  onTestFinished(() => editor.page.setViewportSize(before));
}

const asRow = (table: Record<string, string>) => Object.entries(table).flat().join(' ');

test('the tutorial, from an empty file to its study', { timeout: 400_000 }, async ({ editor }) => {
  const [geometry, material, conditions, outputs, study] = TUTORIAL_BLOCKS;
  await resize(editor, { width: 1400, height: 760 });
  await editor.open('clamp.iga', '');
  await editor.page
    .locator('.editor-actions')
    .getByRole('button', { name: /^Preview/ })
    .click();
  const preview = await editor.webview('preview');
  const [upToBend, arm] = geometry.split(/\n(?=patch arm)/);
  await append(editor, upToBend);
  await expectText(preview.locator('header'), /1 patch/);
  await append(editor, arm);
  await preview.getByRole('button', { name: 'Fit the model in the view' }).click();
  await expectText(preview.locator('header'), /C-clamp.*2 patches/);
  await append(editor, material);
  await append(editor, conditions);
  await expectText(editor.lines, /51 unknowns/);
  await photograph(editor, 'tutorial-preview');

  await append(editor, outputs);
  await editor.lens('Solve').click();
  const results = await editor.webview('results');
  const shown = results.getByRole('region', { name: 'Outputs' });
  await expectText(shown, asRow(tutorialTable('With N = 2')));
  await results.getByLabel('Field', { exact: true }).selectOption('syy');
  await photograph(editor, 'tutorial-results');

  await editor.lens('Check convergence').click();
  const check = await editor.webview('study');
  await expectText(check.locator('header.top'), /within the tolerance/);
  for (const limit of Object.values(tutorialTable('Limit')))
    await expectText(check.getByRole('region', { name: 'Estimates' }), limit);
  await photograph(editor, 'tutorial-convergence');
  await editor.page.locator('.tab', { hasText: 'Convergence' }).click({ button: 'middle' });

  for (const [old, text] of TUTORIAL_EDITS) await editor.replace(old, text);
  await editor.page.keyboard.press('Control+Enter');
  await expectText(shown, asRow(tutorialTable('With N = 8 and degree 4')));
  expect(await results.getByLabel('Field', { exact: true }).inputValue()).toBe('syy');

  await append(editor, study);
  await editor.lens('Run study').click();
  await expectText((await editor.webview('study')).locator('header.top'), /5 runs in/);
  expect(await editor.text.locator('.squiggly-error, .squiggly-warning').count()).toBe(0);
});

test("the README's window: a model, its preview and its contours", async ({ editor }) => {
  await resize(editor, { width: 1680, height: 820 });
  await editor.open('rubber-mount.iga', example('rubber-mount.iga'));
  await editor.lens('Preview').click();
  await expectText((await editor.webview('preview')).locator('header'), /2 patches/);
  await editor.lens('Solve').click();
  await editor.page.locator('.tab', { hasText: 'Results' }).click();
  await editor.command('View: Move Editor into Right Group');
  const results = await editor.webview('results');
  await expectText(results.locator('header.top'), /unknowns/);
  await results.getByLabel('Field', { exact: true }).selectOption('p');
  await expect.poll(() => colouredPixels(results.locator('.viewport'))).toBeGreaterThan(20_000);
  await photograph(editor, 'studio');
});
