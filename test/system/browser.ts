import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';

const OFFLINE = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];
const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

/** The Chromium named by the variable CHROMIUM, or else the one on the PATH. */
export function launchBrowser(flags = SOFTWARE_WEBGL): Promise<Browser> {
  const candidates = (process.env.PATH ?? '')
    .split(path.delimiter)
    .map((folder) => path.join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
  if (!executablePath)
    throw new Error('These tests need Chromium: put it on the PATH, or name it in CHROMIUM.');
  return chromium.launch({ executablePath, args: [...OFFLINE, ...flags] });
}

/** Opens HTML as a file. `problems` gathers its errors, and any request that it makes. */
export async function openHtml(browser: Browser, html: string, options: BrowserContextOptions = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-page-'));
  const file = path.join(folder, 'page.html');
  fs.writeFileSync(file, html);
  const page: Page = await browser.newPage({ viewport: { width: 1100, height: 760 }, ...options });
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.goto(pathToFileURL(file).href);
  page.on('request', (request) => problems.push(`request: ${request.url()}`));
  fs.rmSync(folder, { recursive: true });
  return { page, problems };
}

/** The pixels of an element as the user sees them, counted by colour. Greys are left out. */
export async function countColours(target: Locator): Promise<Map<string, number>> {
  const png = await target.screenshot();
  const counts = await target.evaluate(async (_element, base64) => {
    const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d')!;
    context.drawImage(bitmap, 0, 0);
    const { data } = context.getImageData(0, 0, bitmap.width, bitmap.height);
    const found = new Map<string, number>();
    for (let at = 0; at < data.length; at += 4) {
      const rgb = [data[at], data[at + 1], data[at + 2]];
      if (Math.max(...rgb) - Math.min(...rgb) > 24) found.set(rgb.join(), (found.get(rgb.join()) ?? 0) + 1);
    }
    return [...found];
  }, png.toString('base64'));
  return new Map(counts);
}

/** Far more than a colour bar alone would give, if contours are drawn. */
export async function colouredPixels(target: Locator): Promise<number> {
  return [...(await countColours(target)).values()].reduce((sum, count) => sum + count, 0);
}
