// The pictures of the examples, taken from each model's own report.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { openHtml } from '../../test/system/browser.ts';
import { ROOT } from '../build/files.ts';
import { writeWebp } from './webp.ts';

export interface Example {
  name: string;
  field: string;
}

const FRAME = { width: 240, height: 160 };
/** The viewport's margins, which hold the colour bar and its title. */
const MARGINS = { top: 24, right: 100 };
/** Solids that have little to show on their outside. */
const CUT_OPEN = ['stream-cube'];

/** The index names each picture after the field that it shows. */
export function indexedExamples(): Example[] {
  const index = fs.readFileSync(path.join(ROOT, 'examples', 'README.md'), 'utf8');
  const pictures = index.matchAll(/!\[(\w+)\]\(\.\.\/docs\/images\/examples\/([\w-]+)\.webp\)/g);
  return [...pictures].map(([, field, name]) => ({ name, field }));
}

function reportOf(name: string): string {
  const report = path.join(ROOT, 'out', 'picture.html');
  fs.mkdirSync(path.dirname(report), { recursive: true });
  const command = ['dist/iga.cjs', 'solve', `examples/${name}.iga`, '--html', report];
  execFileSync(process.execPath, command, { cwd: ROOT, stdio: 'pipe' });
  return fs.readFileSync(report, 'utf8');
}

async function chooseView(page: Page, { name, field }: Example): Promise<void> {
  await page.getByLabel('Field', { exact: true }).selectOption(field);
  if (CUT_OPEN.includes(name)) await page.getByRole('button', { name: 'Cut through' }).click();
  await page.getByRole('button', { name: 'View options' }).click();
  for (const layer of ['Minimum and maximum', 'Axes'])
    await page.getByLabel(layer, { exact: true }).uncheck();
  await page.keyboard.press('Escape');
  await page.locator('h1').click();
}

/** The whole results page of an adaptive solve, for the editor's page of the manual. */
export async function drawAdaptedMesh(browser: Browser): Promise<void> {
  const { page, problems } = await openHtml(browser, reportOf('cook-accuracy'), {
    viewport: { width: 1000, height: 660 },
    colorScheme: 'light',
  });
  await page.getByRole('region', { name: 'Meshes' }).waitFor();
  const png = await page.screenshot();
  await page.close();
  if (problems.length > 0) throw new Error(`adapted-mesh: ${problems.join('\n')}`);
  await writeWebp(browser, 'adapted-mesh', png);
}

export async function drawExample(browser: Browser, example: Example): Promise<void> {
  const { page, problems } = await openHtml(browser, reportOf(example.name), {
    viewport: { width: 700, height: 800 },
    colorScheme: 'light',
  });
  page.setDefaultTimeout(120_000);
  await chooseView(page, example);
  const { x, y, width, height } = (await page.locator('.viewport').boundingBox())!;
  const clip = { x, y: y + MARGINS.top, width: width - MARGINS.right, height: height - MARGINS.top };
  const png = await page.screenshot({ clip, fullPage: true });
  await page.close();
  if (problems.length > 0) throw new Error(`${example.name}: ${problems.join('\n')}`);
  await writeWebp(browser, `examples/${example.name}`, png, FRAME);
}
