import fs from 'node:fs';
import { expect, test } from 'vitest';
import { codeGroups } from '../../scripts/docs/diagnostics.ts';
import { languagePage } from '../../scripts/docs/language.ts';
import { generatedPages } from '../../scripts/docs/pages.ts';
import { solveText } from '../support/models.ts';

test('the generated pages are current: run `npm run docs`', async () => {
  for (const { file, text } of await generatedPages()) {
    expect(fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n'), file).toBe(text);
  }
});

test('codes are kebab-case, and unique across the product', async () => {
  const codes = (await codeGroups()).flatMap(({ meanings }) => Object.keys(meanings));
  expect(
    codes.filter((code, index) => codes.indexOf(code) !== index || !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(code)),
  ).toEqual([]);
});

test("the reference's model solves, and its support carries the load", async () => {
  const { diagnostics, outputs } = await solveText(/```iga\r?\n([^]*?)```/.exec(languagePage())![1]);
  expect(diagnostics).toEqual([]);
  expect(outputs.support).toEqual([expect.closeTo(0, 6), expect.closeTo(100, 6)]);
});
