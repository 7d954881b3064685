// Usage: npm run pictures -- [editor | adapted-mesh | EXAMPLE...]
// Draws the pictures under docs/images/ anew: by default those of all examples, and then the editor's. Needs Chromium.
import { launchBrowser } from '../../test/system/browser.ts';
import { takeScreenshots } from './editor.ts';
import { drawAdaptedMesh, drawExample, indexedExamples } from './examples.ts';

const examples = indexedExamples();
const known = [...examples.map(({ name }) => name), 'adapted-mesh', 'editor'];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = chosen.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no picture "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

const browser = await launchBrowser();
try {
  for (const example of examples.filter(({ name }) => chosen.includes(name)))
    await drawExample(browser, example);
  if (chosen.includes('adapted-mesh')) await drawAdaptedMesh(browser);
  if (chosen.includes('editor')) await takeScreenshots(browser);
} finally {
  await browser.close();
}
