import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { outputsOf } from '../support/models.ts';
import { example, expectText, test } from './harness.ts';

const PLATE = `let width = 4
patch plate = rectangle { from: (0, 0), to: (width, 1) }
material elastic { E: 1000, nu: 0.3 }
formulation displacement
boundary wall on plate.u0 { u: (0, 0) }
output tip = ux at (width, 1)
`;

test('rename changes every use', async ({ editor }) => {
  await editor.open('rename.iga', PLATE);
  await editor.select('width');
  await editor.page.keyboard.press('F2');
  await editor.page.locator('.rename-box input').fill('span');
  await editor.page.keyboard.press('Enter');
  await expect
    .poll(async () => (await editor.lines.innerText()).match(/span|width/g))
    .toEqual(['span', 'span', 'span']);
});

test('a quick fix mends a misspelt name', async ({ editor }) => {
  await editor.open('fix.iga', PLATE.replace('to: (width', 'to: (widht'));
  await editor.text.locator('.squiggly-error').waitFor();
  await editor.select('widht');
  await editor.page.keyboard.press('Control+.');
  await editor.page.locator('.action-widget .monaco-list-row', { hasText: 'width' }).waitFor();
  await editor.page.keyboard.press('Enter');
  await expectText(editor.lines, 'to: (width, 1)');
  await editor.text.locator('.squiggly-error').waitFor({ state: 'detached' });
});

test('the walkthrough opens an example, which solves before it has a file', async ({ editor }) => {
  await editor.command('Welcome: Open Walkthrough');
  await editor.pick('Get Started with IGA Studio');
  await editor.page.locator('.getting-started-step').getByText('New Model from Example').click();
  await editor.pick('cook.iga');
  await editor.lens('Solve').click();
  await expectText(
    (await editor.webview('results')).getByRole('region', { name: 'Outputs' }),
    /tip 8\.03547/,
  );
});

test('the copy of an example finds its CSV file, and keeps its results when it is first saved', async ({
  editor,
}) => {
  await editor.command('IGA: New Model from Example');
  await editor.pick('scattered-nodes.iga');
  await editor.lens('Solve').click();
  const page = await editor.webview('results');
  const { stretch } = await outputsOf(example('scattered-nodes.iga'));
  await expectText(page.getByRole('region', { name: 'Outputs' }), `stretch ${+stretch.toPrecision(6)}`);

  await editor.command('File: Save As');
  const input = editor.page.locator('.quick-input-widget input[type=text]');
  await expect.poll(() => input.inputValue()).toContain(editor.workspace);
  await input.fill(path.join(editor.workspace, 'cloud.iga'));
  await editor.acceptSaveDialog('cloud.iga');
  await expectText(editor.page.locator('.editor-group-container .tab'), /^cloud ?\.iga Results: cloud\.iga$/);
  await expectText(page.locator('header.top'), /unknowns/);
});

test('a geometry goes out to a file, and comes back as a model', async ({ editor }) => {
  await editor.open('plate.iga', PLATE);
  await editor.command('IGA: Export Geometry');
  await editor.pick('G+Smo');
  const file = await editor.acceptSaveDialog('plate.xml');
  expect(fs.readFileSync(file, 'utf8')).toContain('<boundary name="wall">');

  await editor.command('IGA: Convert Geometry File');
  await editor.answerOpenDialog(file);
  await expectText(editor.lines, /patch p1 .*\(4, 1\).*boundary wall on p1\.u0/);
});
