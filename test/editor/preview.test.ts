import fs from 'node:fs';
import path from 'node:path';
import type { Frame } from 'playwright-core';
import { expect } from 'vitest';
import { geoPdesSquare } from '../language/support.ts';
import { colouredPixels } from '../system/browser.ts';
import { expectText, test, type Editor } from './harness.ts';

const PLATE = `patch plate = quad { corners: [(0, 0), (4, 0), (4, 2), (0, 2)] }
material elastic { E: 1000, nu: 0.3 }
formulation displacement
mesh { elements: 2 }
boundary wall on plate.u0 { u: (0, 0) }
`;

interface Pixel {
  x: number;
  y: number;
}

const [RIGHT, LEFT, UP] = [
  { x: 1, y: 0 },
  { x: -1, y: 0 },
  { x: 0, y: -1 },
];

async function previewed(editor: Editor, name: string, text: string) {
  await editor.open(name, text);
  await editor.lens('Preview').click();
  const page = await editor.webview('preview');
  await expectText(status(page), /element/);
  return page;
}

function status(page: Frame) {
  return page.locator('header .status');
}

/** Moves the pointer in a line, by default from the middle, and gives the middle of the stretch where the page reads this. */
async function find(page: Frame, reading: string, step: Pixel, from?: Pixel): Promise<Pixel> {
  const search = () =>
    page.locator('.viewport').evaluate(
      (viewport, [wanted, { x: dx, y: dy }, start]) => {
        const { left, top, width, height } = viewport.getBoundingClientRect();
        const found = [];
        let { x, y } = start ?? { x: width / 2, y: height / 2 };
        for (; x > 0 && x < width && y > 0 && y < height; x += dx, y += dy) {
          viewport.dispatchEvent(
            new PointerEvent('pointermove', { isPrimary: true, clientX: left + x, clientY: top + y }),
          );
          if (viewport.querySelector('output')!.value.startsWith(wanted)) found.push({ x, y });
        }
        // A side's name lies just inside it, and reads the same.
        return found.at(-Math.min(6, found.length));
      },
      [reading, step, from] as const,
    );
  await expect.poll(search).toBeDefined();
  return (await search())!;
}

/** Presses on the upper right corner of PLATE, and moves it by so many of the plate's heights. */
async function pullCorner(editor: Editor, page: Frame, right: number, up: number) {
  const side = await find(page, 'plate.u1', RIGHT);
  const corner = await find(page, '(4, 2)', UP, side);
  const height = (await find(page, '(4, 0)', { x: 0, y: 1 }, side)).y - corner.y;
  const box = (await page.locator('.viewport').boundingBox())!;
  const { mouse } = editor.page;
  await mouse.move(box.x + corner.x, box.y + corner.y);
  await mouse.down();
  await mouse.move(box.x + corner.x + right * height, box.y + corner.y - up * height, { steps: 4 });
}

test('the preview follows typing, keeps its camera, and outlasts a broken text', async ({ editor }) => {
  const page = await previewed(editor, 'typed.iga', PLATE);
  await expectText(status(page), '1 patch · 4 elements');
  await expect.poll(() => colouredPixels(page.locator('.viewport'))).toBeGreaterThan(1000);
  const wall = await find(page, 'plate.u0', LEFT);

  await editor.replace('material', 'patch arm = rectangle { from: (4, 0), to: (9, 2) }\nmaterial');
  await expectText(status(page), '2 patches · 1 interface · 8 elements');
  expect(await find(page, 'plate.u0', LEFT)).toEqual(wall);

  await editor.replace('(9, 2)', '(9, ');
  await expectText(status(page), 'The last good picture');
  await page.getByRole('button', { name: 'Line 2' }).waitFor();
  await find(page, 'arm.u0', RIGHT);
  await editor.page.keyboard.type('2)');
  await expectText(status(page), '2 patches');

  await page.getByRole('button', { name: 'Fit the model in the view' }).click();
  await find(page, 'arm.u1', RIGHT);

  await page.getByRole('button', { name: 'View options' }).click();
  await page.getByLabel('Fit the view after each edit').check();
  await editor.page.keyboard.press('Escape');
  await editor.replace('material', 'patch hand = rectangle { from: (9, 0), to: (15, 2) }\nmaterial');
  await find(page, 'hand.u1', RIGHT);
});

test('a click goes to the text, the cursor chooses a side, and a side starts a boundary', async ({
  editor,
}) => {
  const page = await previewed(editor, 'clicked.iga', PLATE);
  const viewport = page.locator('.viewport');
  await viewport.click({ position: await find(page, 'plate.u0', LEFT) });
  await expectText(editor.statusBar, 'Ln 5, Col 26 (8 selected)');

  const side = await find(page, 'plate.u1', RIGHT);
  await viewport.click({ position: await find(page, '(4, 2)', UP, side) });
  await expectText(editor.statusBar, 'Ln 1, Col 54 (6 selected)');

  await editor.select('wall');
  await expectText(page.getByLabel('Side', { exact: true }).locator(':checked'), 'u0');

  await viewport.click({ position: side });
  await expectText(editor.statusBar, 'Ln 1, Col 12 (5 selected)');
  await page.getByRole('button', { name: 'Add a boundary here' }).click();
  await expectText(editor.lines, 'boundary side1 on plate.u1 { u: (0, 0) }');
  await editor.page.keyboard.type('tip');
  await find(page, 'plate.u1. in tip', RIGHT);
});

test('a drag rewrites the numbers as one undo step, and shows a fold before it is made', async ({
  editor,
}) => {
  const { keyboard, mouse } = editor.page;
  const page = await previewed(editor, 'dragged.iga', PLATE);
  await pullCorner(editor, page, -1.5, -0.75);
  await expectText(page.locator('.notices'), 'folds over itself');
  await keyboard.press('Escape');
  await mouse.up();
  await page.locator('.notice').waitFor({ state: 'detached' });
  await expectText(editor.lines, '(4, 0), (4, 2), (0, 2)');

  await pullCorner(editor, page, -0.25, 0.25);
  await mouse.up();
  await expectText(editor.lines, /\(4, 0\), \(3\.(5|4\d|5\d), 2\.(5|4\d|5\d)\), \(0, 2\)/);
  await keyboard.press('Control+z');
  await expectText(editor.lines, '(4, 0), (4, 2), (0, 2)');
  await editor.page.locator('.tab.dirty').waitFor({ state: 'detached' });
});

test('the preview follows the active model and its imports, and survives hiding and a reload', async ({
  editor,
}) => {
  const page = await previewed(editor, 'first.iga', PLATE);
  await page.getByRole('button', { name: 'Chart the basis functions' }).click();
  await page.getByRole('img', { name: 'against v, degree 1' }).waitFor();

  const square = path.join(editor.workspace, 'square.txt');
  fs.writeFileSync(square, geoPdesSquare());
  await editor.select('wall');
  await editor.open('second.iga', 'import "square.txt"\n');
  await expectText(page.locator('h1'), 'second.iga');
  await editor.page.locator('.tab', { hasText: 'Preview: second.iga' }).waitFor();
  const before = await find(page, 'p1.u1', RIGHT);
  fs.writeFileSync(square, geoPdesSquare(0.125));
  await expect.poll(() => find(page, 'p1.u1', RIGHT)).not.toEqual(before);
  await find(page, '(1.125, 1)', UP, await find(page, 'p1.u1', RIGHT));

  await editor.page.locator('.tab', { hasText: 'Preview: second.iga' }).click();
  await page.locator('.viewport').press('-');
  const side = await find(page, 'p1.u1', RIGHT);
  await editor.open('cover.txt', 'This hides the preview.');
  await editor.page.locator('.tab:not(.active)', { hasText: 'Preview: second.iga' }).waitFor();
  await editor.page.locator('.tab', { hasText: 'Preview: second.iga' }).click();
  expect(await find(page, 'p1.u1', RIGHT)).toEqual(side);

  await editor.reload();
  const restored = await editor.webview('preview');
  await expectText(restored.locator('h1'), 'second.iga');
  await restored.getByRole('region', { name: 'Basis functions' }).waitFor();
  expect(await find(restored, 'p1.u1', RIGHT)).toEqual(side);
});

test('a region: a radius is dragged, a side gets a name, and the results show one part', async ({
  editor,
}) => {
  const text = `let r = 1
patch plate = region {
  outline: [(0, 0), (12, 0), (12, 6), (0, 6)]
  holes: [circle((6, 3), r), repeat(circle((2, 1), 0.4), 3, (0, 2))]
}
material elastic { E: 1000, nu: 0.3 }
formulation displacement
loads { body: (0, -1) }
`;
  const page = await previewed(editor, 'region.iga', text);
  await expectText(status(page), /^1 region · [\d,]+ elements$/);
  const viewport = page.locator('.viewport');
  const side = await find(page, 'plate: line near (12,', RIGHT);
  const height =
    (await find(page, '(12, 0)', { x: 0, y: 1 }, side)).y - (await find(page, '(12, 6)', UP, side)).y;
  const level = (await find(page, '(12, 6)', UP, side)).y + height / 2;
  const ring = await find(page, '1. plate: r of the circle', LEFT, { x: side.x, y: level });
  const box = (await viewport.boundingBox())!;
  const { mouse } = editor.page;
  await mouse.move(box.x + ring.x, box.y + ring.y);
  await mouse.down();
  await mouse.move(box.x + side.x - height * 0.7, box.y + ring.y, { steps: 2 });
  await mouse.up();
  await expectText(editor.lines, /let r = 1\.[789]/);

  await find(page, 'plate: circle', LEFT, { x: side.x, y: level - height / 5 });
  await viewport.click({ position: side });
  await page.getByRole('button', { name: 'Add a boundary here' }).click();
  await expectText(
    editor.lines,
    /let line1 = line\(\).*\(12, 0\), line1, \(12, 6\).*boundary side1 on plate.line1 \{ u: \(0, 0\) \}/,
  );
  await editor.page.keyboard.press('Escape');
  await editor.screenshot('a region in the preview');
  await editor.lens('Solve').click();
  const results = await editor.webview('results');
  await expectText(results.getByRole('region', { name: 'Size and time' }), /Parts 1 Area/);
});

test('a new model from a drawing, of which a click chooses one region', async ({ editor }) => {
  const file = path.join(editor.workspace, 'two.svg');
  const shapes = '<rect width="8" height="4"/><rect x="9" width="1" height="4"/>';
  fs.writeFileSync(file, `<svg xmlns="http://www.w3.org/2000/svg">${shapes}</svg>`);
  await editor.command('IGA: New Model from Drawing');
  await editor.answerOpenDialog(file);
  const page = await editor.webview('preview');
  await expectText(status(page), '1 outline not laid out');
  await page.locator('.viewport').click({ position: await find(page, 'Use the region of area 32', LEFT) });
  await expectText(status(page), /^1 region/);
  await expectText(editor.lines, /two\.svg", inside: \(/);
});
