// `npm run docs`: writes the pages of the manual that come from the source's own tables.
import fs from 'node:fs';
import { generatedPages } from './pages.ts';

for (const { file, text } of await generatedPages()) {
  fs.writeFileSync(file, text);
  console.log(`Wrote ${file}`);
}
