// Packs what `npm run build` made into out/iga-studio.vsix.
import fs from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import manifest from '../package.json' with { type: 'json' };
import { ROOT, writeOutput } from './build/files.ts';

/** VS Code's page for an extension takes pictures and links over https alone, and would show these as broken. */
function withoutRelativeLinks(markdown: string): string {
  return markdown
    .replace(/^!\[.*\]\((?!https:).*\)\n\n/gm, '')
    .replace(/\[([^\]]*)\]\((?!https:)[^)]*\)/g, '$1');
}

// Given a repository, vsce points them there.
const readme = fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8');
const readmePath = 'out/README.md';
writeOutput(path.join(ROOT, readmePath), 'repository' in manifest ? readme : withoutRelativeLinks(readme));

await createVSIX({
  cwd: ROOT,
  packagePath: path.join(ROOT, 'out', 'iga-studio.vsix'),
  readmePath,
  dependencies: false,
  allowMissingRepository: true,
});
