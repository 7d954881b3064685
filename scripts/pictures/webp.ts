import fs from 'node:fs';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { ROOT } from '../build/files.ts';

const IMAGES = path.join(ROOT, 'docs', 'images');

interface Size {
  width: number;
  height: number;
}

/** Runs in the browser. With a frame, it trims the white margins and centres the rest in the frame. */
async function encode({ png, frame }: { png: string; frame?: Size }): Promise<string> {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width,
    height: image.height,
  });
  const context = canvas.getContext('2d')!;
  context.drawImage(image, 0, 0);
  if (frame) {
    const { data } = context.getImageData(0, 0, image.width, image.height);
    let [left, top, right, bottom] = [image.width, image.height, 0, 0];
    for (let pixel = 0; 4 * pixel < data.length; pixel++) {
      if (Math.min(data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2]) > 245) continue;
      const [x, y] = [pixel % image.width, Math.floor(pixel / image.width)];
      [left, right] = [Math.min(left, x), Math.max(right, x + 1)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y + 1)];
    }
    const scale = 0.94 * Math.min(frame.width / (right - left), frame.height / (bottom - top));
    Object.assign(canvas, frame);
    Object.assign(context, { fillStyle: 'white', imageSmoothingQuality: 'high' });
    context.fillRect(0, 0, frame.width, frame.height);
    context.translate(frame.width / 2, frame.height / 2);
    context.scale(scale, scale);
    context.drawImage(image, -(left + right) / 2, -(top + bottom) / 2);
  }
  return canvas.toDataURL('image/webp', 0.92).split(',')[1];
}

/** Writes docs/images/NAME.webp. */
export async function writeWebp(browser: Browser, name: string, png: Buffer, frame?: Size): Promise<void> {
  const page = await browser.newPage();
  const webp = Buffer.from(await page.evaluate(encode, { png: png.toString('base64'), frame }), 'base64');
  await page.close();
  fs.writeFileSync(path.join(IMAGES, `${name}.webp`), webp);
  console.log(`${name}.webp: ${Math.ceil(webp.length / 1000)} kB`);
}
