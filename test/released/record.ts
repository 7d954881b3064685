// Records a release, once, at its commit: `npx node test/released/record.ts 2`, then `npm run format`.
//
// Its folder must hold          This adds
//   models/                       offers.json   all that the release offers
//   command-lines.json            storage/      the extension's own files for the pages
//   pages.json                    kept/         each page's state in VS Code, and what it showed
import fs from 'node:fs';
import { registerHooks } from 'node:module';
import path from 'node:path';
import { offersToday } from './offers/offers.ts';
import { releasedJson, releasePath, RELEASES } from './releases.ts';

const release = process.argv[2];
if (!RELEASES.includes(release)) throw new Error('Give the number of a folder in test/released/.');
if (fs.existsSync(releasePath(release, 'offers.json')))
  throw new Error(`Release ${release} is recorded, and a record is never rewritten.`);

function save(name: string, data: unknown): void {
  const file = releasePath(release, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `${JSON.stringify(data)}\n`);
}

registerHooks({
  resolve: (name, context, next) =>
    next(name === 'vscode' ? new URL('stored/vscode.ts', import.meta.url).href : name, context),
});
const { keepPage } = await import('./stored/keep.ts');

for (const page of releasedJson(release, 'pages.json'))
  save(`kept/${page.name}.json`, await keepPage(release, page));
save('offers.json', await offersToday(release));
