// Packs what `npm run build` made into out/iga-studio.vsix.
import fs from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { ROOT } from './build/files.ts';

const packagePath = path.join(ROOT, 'out', 'iga-studio.vsix');
fs.mkdirSync(path.dirname(packagePath), { recursive: true });
await createVSIX({
  cwd: ROOT,
  packagePath,
  dependencies: false,
  // Without a repository's address, the README's links can only stay relative.
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
