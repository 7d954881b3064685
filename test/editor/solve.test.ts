import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { ENDLESS } from '../extension/models.ts';
import { colouredPixels } from '../system/browser.ts';
import { example, expectText, test, type Editor } from './harness.ts';

/** A bar in uniform tension: the tip moves by 4 F / E. */
const BAR = `model "Bar"
let F = 5
patch bar = rectangle { from: (0, 0), to: (4, 1) }
material elastic { E: 1000, nu: 0 }
formulation displacement
mesh { degree: 2, elements: 2 }
boundary wall on bar.u0 { u: (0, 0) }
boundary end on bar.u1 { traction: (F, 0) }
output tip = ux at (4, 1)
`;

async function solved(editor: Editor, name: string, text: string) {
  await editor.open(name, text);
  await editor.lens('Solve').click();
  const page = await editor.webview('results');
  await page.locator('.viewport').waitFor();
  return { page, outputs: page.getByRole('region', { name: 'Outputs' }), header: page.locator('header.top') };
}

test("Cook's membrane: a diagnostic, a completion, and contours", async ({ editor }) => {
  const { keyboard } = editor.page;
  await editor.open('cook.iga', example('cook.iga'));

  await editor.replace('material elastic', 'material elast');
  await editor.text.locator('.squiggly-error').waitFor();
  await keyboard.press('Control+Space');
  await editor.page.locator('.suggest-widget .monaco-list-row', { hasText: 'elastic' }).first().click();
  await editor.text.locator('.squiggly-error').waitFor({ state: 'detached' });

  await editor.lens('Solve').click();
  const page = await editor.webview('results');
  await expectText(page.getByRole('region', { name: 'Outputs' }), /tip 8\.03547/);
  await expect.poll(() => colouredPixels(page.locator('.viewport'))).toBeGreaterThan(40_000);
  await expectText(editor.statusBar, /[\d,]+ unknowns/);
});

test('a re-solve takes the unsaved text and keeps the view, which also survives hiding and a reload', async ({
  editor,
}) => {
  const { page, outputs, header } = await solved(editor, 'bar.iga', BAR);
  await expectText(outputs, /tip 0\.02$/);
  await page.getByLabel('Field', { exact: true }).selectOption('ux');
  const warm = editor.solverProcesses();

  await editor.replace('F = 5', 'F = 10');
  await expectText(header, /Out of date/);
  await expectText(editor.statusBar, /Results out of date/);
  await editor.page.keyboard.press('Control+Enter');
  await expectText(outputs, /tip 0\.04$/);
  await expectText(header, /unknowns/);
  expect(warm).toHaveLength(1);
  expect(editor.solverProcesses()).toEqual(warm);

  await editor.page.keyboard.press('Control+s');
  await editor.page.locator('.tab', { hasText: 'Results' }).click();
  await editor.open('notes.txt', 'This tab hides the page.');
  await editor.command('View: Close Editor');
  expect(await page.getByLabel('Field', { exact: true }).inputValue()).toBe('ux');

  await editor.reload();
  const restored = await editor.webview('results');
  await expectText(restored.getByRole('region', { name: 'Outputs' }), /tip 0\.04$/);
  await expectText(restored.locator('header.top'), /unknowns/);
  expect(await restored.getByLabel('Field', { exact: true }).inputValue()).toBe('ux');
  await expect.poll(() => colouredPixels(restored.locator('.viewport'))).toBeGreaterThan(20_000);
  await expect.poll(() => editor.solverProcesses()).toEqual([]);
});

test('the results follow Save As and a rename, also over a reload', async ({ editor }) => {
  const { keyboard } = editor.page;
  const tabs = editor.page.locator('.editor-group-container .tab');
  // Other tests, or a first try, may have left files of these names.
  for (const name of ['second.iga', 'third.iga'])
    fs.rmSync(path.join(editor.workspace, name), { force: true });
  const { header } = await solved(editor, 'first.iga', BAR);
  await editor.replace('F = 5', 'F = 20');
  await editor.command('File: Save As');
  const input = editor.page.locator('.quick-input-widget input[type=text]');
  await expect.poll(() => input.inputValue()).toMatch(/first\.iga$/);
  await input.fill(path.join(editor.workspace, 'second.iga'));
  await editor.acceptSaveDialog('second.iga');
  await expectText(tabs, /^second ?\.iga Results: second\.iga$/);
  await expectText(header, /Out of date/);

  await editor.command('File: Reveal Active File in Explorer View');
  await editor.page
    .locator('.explorer-folders-view .monaco-list-row.focused', { hasText: 'second.iga' })
    .waitFor();
  await keyboard.press('F2');
  await editor.page.locator('.explorer-folders-view input').fill('third.iga');
  await keyboard.press('Enter');
  await expectText(tabs, /^third ?\.iga Results: third\.iga$/);
  await editor.command('View: Toggle Primary Side Bar Visibility');

  await editor.reload();
  const page = await editor.webview('results');
  await expectText(page.getByRole('region', { name: 'Outputs' }), /tip 0\.02$/);
  await page.getByRole('button', { name: 'Solve' }).click();
  await expectText(page.getByRole('region', { name: 'Outputs' }), /tip 0\.08$/);
  await expectText(tabs, /^third ?\.iga Results: third\.iga$/);
});

test('steps fill in during a solve, and Cancel keeps them', async ({ editor }) => {
  const { page, header } = await solved(editor, 'endless.iga', ENDLESS);
  await page.getByRole('img', { name: 'Chart of tip against t' }).waitFor();
  await expectText(header, /Step \d+.* Cancel/);

  await editor.page
    .locator('.notification-toast', { hasText: 'Solving endless.iga' })
    .getByRole('button', { name: 'Cancel' })
    .click();
  await expectText(header, /Cancelled after t = /);
  await expect.poll(() => editor.solverProcesses()).toEqual([]);
  await page.getByLabel('Step', { exact: true }).press('Home');
  await expectText(page.locator('.player'), /^1 \/ \d+/);
});

test('a solver that dies leaves its results, and the next solve works', async ({ editor }) => {
  const { header, outputs } = await solved(editor, 'dying.iga', ENDLESS);
  process.kill(editor.solverProcesses()[0], 'SIGKILL');
  await expectText(header, /Stopped after t = .* lack of memory/);
  await expectText(outputs, /tip -?\d/);

  await editor.replace('sin(5000 * t)', 'sin(t)');
  await editor.replace('steps: 100000', 'steps: 2');
  await editor.page
    .locator('.editor-actions')
    .getByRole('button', { name: /^Solve/ })
    .click();
  await expectText(header, /^Endless [\d,]+ unknowns, [\d.]+ s Solve$/);
});

test('a fault that only the solve finds lands on its line, and the last results stay', async ({ editor }) => {
  const { page, header, outputs } = await solved(editor, 'fault.iga', BAR);
  await editor.replace('(F, 0) }', '(F / (t - 0.25), 0) }\nsolve { steps: 4 }');
  await editor.command('IGA: Solve');
  await expectText(header, /results of the solve before.*finite.*Line 8/);
  await expectText(outputs, /tip 0\.02$/);
  await expect.poll(() => editor.text.locator('.squiggly-error').count()).toBe(1);

  await editor.page.keyboard.press('F8');
  await expectText(editor.text.locator('.marker-widget'), /iga solve/);
  await editor.page.keyboard.press('Escape');

  await editor.select('model');
  await page.getByRole('button', { name: 'Line 8' }).click();
  await expectText(editor.statusBar, /Ln 8,/);
});

test('a model with an error says so, and opens no page', async ({ editor }) => {
  await editor.open('broken.iga', BAR.replace('E: 1000', 'E: stiffness'));
  await editor.command('IGA: Solve');
  await expectText(
    editor.page.locator('.notification-toast'),
    /Go to Line 4.*broken.iga cannot be solved yet.*stiffness/,
  );
  expect(await editor.page.locator('.tab').count()).toBe(1);
});

test('saving solves, where the setting asks for it', async ({ editor }) => {
  const folder = path.join(editor.workspace, '.vscode');
  await editor.open('saved.iga', BAR);
  fs.mkdirSync(folder);
  await editor.open('.vscode/settings.json', '{ "iga.solveOnSave": false }');
  await editor.replace('false', 'true');
  await editor.page.keyboard.press('Control+s');
  await editor.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  await editor.command('View: Close Editor');

  await editor.replace('F = 5', 'F = 15');
  await editor.page.keyboard.press('Control+s');
  await expectText((await editor.webview('results')).getByRole('region', { name: 'Outputs' }), /tip 0\.06$/);
  fs.rmSync(folder, { recursive: true });
});

test('results are saved as CSV, VTK and a page', async ({ editor }) => {
  const { page } = await solved(editor, 'kept.iga', BAR);
  const saved = async (item: string, name: string) => {
    await page.getByRole('button', { name: 'Export' }).click();
    await page.getByRole('button', { name: item }).click();
    return fs.readFileSync(await editor.acceptSaveDialog(name), 'utf8');
  };
  const [headings, row] = (await saved('Outputs as CSV', 'kept-outputs.csv')).split('\r\n');
  expect(headings).toBe('t,tip');
  expect(Number(row.split(',')[1])).toBeCloseTo(0.02, 12);
  expect(await saved('Fields as VTK', 'kept.vtu')).toMatch(/<VTKFile type="UnstructuredGrid".*Name="mises"/s);
  expect(await saved('This page as HTML', 'kept.html')).toContain('<title>Bar</title>');
});

test("the page follows the editor's theme", async ({ editor }) => {
  const { page } = await solved(editor, 'themed.iga', example('plate-with-hole.iga'));
  const background = (element: Element) => getComputedStyle(element).backgroundColor;
  const themes = {
    'Dark High Contrast': 'dark',
    'Light High Contrast': 'light',
    'Dark Modern': 'dark',
    'Light Modern': 'light',
  };
  for (const [name, scheme] of Object.entries(themes)) {
    await editor.command('Preferences: Color Theme');
    await editor.pick(name);
    await expect.poll(() => page.evaluate(() => getComputedStyle(document.body).colorScheme)).toBe(scheme);
    expect(await page.locator('body').evaluate(background)).toBe(await editor.text.evaluate(background));
    await editor.screenshot(`theme ${name}`);
  }
});
