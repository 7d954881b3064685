import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Frame, Locator, Page } from 'playwright-core';
import { test as base, expect, inject } from 'vitest';
import { launchBrowser } from '../system/browser.ts';

const ROOT = path.resolve(import.meta.dirname, '../..');

export function example(name: string): string {
  return fs.readFileSync(path.join(ROOT, 'examples', name), 'utf8');
}

/** Waits for an element to show this text. Editors write spaces as no-break spaces, so any run of them counts as one. */
export async function expectText(target: Locator, expected: string | RegExp) {
  const text = async () => (await target.allInnerTexts()).join(' ').replace(/\s+/g, ' ');
  await expect.poll(text).toMatch(expected);
}

/** A VS Code window, driven as its user would. */
export class Editor {
  readonly page: Page;
  readonly workspace = inject('server').workspace;

  constructor(page: Page) {
    this.page = page;
  }

  /** The text editor, which tests keep in the first group. */
  get text(): Locator {
    return this.page.locator('.editor-group-container .monaco-editor[data-uri]').first();
  }

  get lines(): Locator {
    return this.text.locator('.view-lines').first();
  }

  get statusBar(): Locator {
    return this.page.locator('.statusbar');
  }

  /** Picks the row with this text from the list that has opened, after typing `query`. */
  async pick(row: string, query = row) {
    await this.page.locator('.quick-input-widget input[type=text]').fill(query);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: row }).first().click();
  }

  async command(title: string) {
    // A key pressed inside a page reaches the window only some time later.
    await this.page.locator('.command-center-center').click();
    await this.pick(title, `>${title}`);
  }

  /** Writes a file into the workspace, and opens it. A model is ready once its lenses show; an empty one has none. */
  async open(name: string, contents: string) {
    fs.writeFileSync(path.join(this.workspace, name), contents);
    await this.page.locator('.command-center-center').click();
    await this.pick(path.basename(name), path.join(this.workspace, name));
    await this.page.locator(`.monaco-editor[data-uri$="${encodeURI(name)}"]`).waitFor();
    if (name.endsWith('.iga') && contents) await this.lens('Solve').waitFor();
  }

  lens(title: string): Locator {
    return this.text.locator('.codelens-decoration a', { hasText: title }).first();
  }

  /** Selects the first match in the text editor, and leaves the focus there. */
  async select(text: string) {
    const { keyboard } = this.page;
    await this.page.locator('.editor-group-container .tab.active').first().click();
    await keyboard.press('Control+Home');
    await keyboard.press('Control+f');
    await this.text.locator('.find-widget.visible textarea').first().fill(text);
    await expectText(this.text.locator('.find-widget .matchesCount'), /^1 of/);
    await keyboard.press('Escape');
  }

  /** Pastes, so that no bracket is closed for it. */
  async replace(old: string, text: string) {
    await this.select(old);
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press('Control+v');
    await expectText(this.lines, text.trim().split('\n').at(-1)!.trim());
  }

  /** The document of the page whose bundle has this name, such as `results`. */
  async webview(name: string): Promise<Frame> {
    const find = async () => {
      for (const frame of this.page.frames()) {
        const script = frame.locator(`script[src$="/webview/${name}.js"]`);
        // A frame may go while it is being asked.
        const isPage = (await script.count().catch(() => 0)) > 0;
        if (isPage && (await (await frame.frameElement()).getAttribute('id')) === 'active-frame')
          return frame;
      }
      return undefined;
    };
    await expect.poll(find).toBeDefined();
    return (await find())!;
  }

  /** Types the path, since the dialog draws only the first rows of a folder that earlier tests have filled. */
  async answerOpenDialog(file: string) {
    const dialog = this.page.locator('.quick-input-widget');
    const input = dialog.locator('input[type=text]');
    await expect.poll(() => input.inputValue()).toContain(this.workspace);
    await dialog.locator('.monaco-list-row', { hasText: '..' }).first().waitFor();
    await input.fill(file);
    await dialog.getByRole('button', { name: 'OK' }).click();
  }

  /** Answers the dialog that asks where to save, with the name that it offers. */
  async acceptSaveDialog(name: string): Promise<string> {
    const input = this.page.locator('.quick-input-widget input[type=text]');
    const file = path.join(this.workspace, name);
    await expect.poll(() => input.inputValue()).toBe(file);
    await this.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await expect.poll(() => fs.existsSync(file)).toBe(true);
    return file;
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
    await this.statusBar.waitFor();
  }

  /** The ids of this editor's solver processes. */
  solverProcesses(): number[] {
    const group = String(inject('server').pid);
    const rows = execFileSync('ps', ['-eo', 'pid=,pgid=,args=', '-ww'], { encoding: 'utf8' }).split('\n');
    const own = rows.map((row) => row.trim().split(/\s+/)).filter((fields) => fields[1] === group);
    return own.filter((fields) => fields.at(-1)!.endsWith('solver-process.cjs')).map(([pid]) => Number(pid));
  }

  async screenshot(name: string) {
    await this.page.screenshot({
      path: path.join(ROOT, 'out', 'screenshots', `${name.replace(/\W+/g, '-')}.png`),
    });
  }

  /** Closes every tab, and drops what was not saved. */
  async reset() {
    const tabs = this.page.locator('.editor-group-container .tab');
    await this.page.keyboard.press('Escape');
    for (let count = await tabs.count(); count > 0; count = await tabs.count()) {
      await tabs.last().click();
      await this.command('View: Revert and Close Editor');
      await expect.poll(() => tabs.count()).toBeLessThan(count);
    }
    await this.command('Notifications: Clear All Notifications');
  }
}

/** `test('...', async ({ editor }) => ...)`. Each test starts with no tab open, and leaves a picture in out/screenshots/. */
export const test = base.extend<{ window: Page; editor: Editor }>({
  window: [
    // oxlint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { url, workspace } = inject('server');
      const browser = await launchBrowser();
      const page = await browser.newPage({
        viewport: { width: 1400, height: 900 },
        permissions: ['clipboard-read', 'clipboard-write'],
      });
      page.setDefaultTimeout(40_000);
      await page.goto(`${url}?folder=${encodeURIComponent(workspace)}`);
      await page.locator('.explorer-folders-view').waitFor();
      await new Editor(page).command('View: Toggle Primary Side Bar Visibility');
      await use(page);
      await browser.close();
    },
    { scope: 'worker' },
  ],
  editor: async ({ window, task }, use) => {
    const editor = new Editor(window);
    await use(editor);
    await editor.screenshot(task.name);
    await editor.reset();
  },
});
