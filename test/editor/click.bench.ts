import { median } from 'd3-array';
import { expect } from 'vitest';
import { example, expectText, test } from './harness.ts';

const WARM_UP = 4;
const CLICKS = 9;

test('from a click on Solve to the contours, in a warm editor', async ({ editor }) => {
  const moduli = Array.from({ length: WARM_UP + CLICKS + 1 }, (_, index) => `E: ${240 + index}.565`);
  await editor.open('cook.iga', example('cook.iga'));
  await editor.lens('Solve').click();
  const page = await editor.webview('results');
  await expectText(page.getByRole('region', { name: 'Outputs' }), /tip 8\.03547/);
  await editor.page.evaluate(() => addEventListener('mouseup', () => (window['clicked'] = Date.now()), true));

  const times: { shown: number; drawn: number }[] = [];
  for (let index = 1; index < moduli.length; index++) {
    await editor.replace(moduli[index - 1], moduli[index]);
    await editor.page.waitForTimeout(1000);
    // The outputs change in the same task as the picture's data, and the picture is drawn in the next frame.
    const arrival = page.evaluate(async () => {
      const tip = () => /tip\s*([\d.]+)/.exec(document.body.textContent)?.[1];
      const before = tip();
      await new Promise((resolve) => {
        const observer = new MutationObserver(
          () => tip() && tip() !== before && resolve(observer.disconnect()),
        );
        observer.observe(document.body, { subtree: true, childList: true, characterData: true });
      });
      const shown = Date.now();
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      return { shown, drawn: Date.now() };
    });
    await editor.page.locator('.editor-actions').getByRole('button', { name: /Solve/ }).first().click();
    const { shown, drawn } = await arrival;
    const clicked = await editor.page.evaluate(() => window['clicked']);
    if (index > WARM_UP) times.push({ shown: shown - clicked, drawn: drawn - clicked });
  }
  expect(times).toHaveLength(CLICKS);
  const [shown, drawn] = ['shown', 'drawn'].map((key) => median(times, (each) => each[key]));
  console.log(`The page has the result after ${shown} ms, and has drawn it after ${drawn} ms.`);
});
