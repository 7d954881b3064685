// Packs what `npm run build` made into out/iga-studio.vsix.
import fs from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import manifest from '../package.json' with { type: 'json' };
import { ROOT } from './build/files.ts';

const packagePath = path.join(ROOT, 'out', 'iga-studio.vsix');
fs.mkdirSync(path.dirname(packagePath), { recursive: true });
await createVSIX({
  cwd: ROOT,
  packagePath,
  dependencies: false,
  // With a repository's address, the README's links and its picture point there. Without one they stay relative.
  allowMissingRepository: true,
  rewriteRelativeLinks: 'repository' in manifest,
});
