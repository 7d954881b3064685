import type { BuildOptions } from 'esbuild';

/** A bundle for Node 20 and later, written to dist/NAME.cjs. */
function program(name: string, entry: string): BuildOptions {
  return {
    entryPoints: [entry],
    outfile: `dist/${name}.cjs`,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    external: ['vscode'],
    mainFields: ['module', 'main'],
    // `import()` of our own modules stays lazy; of Node's, it becomes `require`, as the launcher needs.
    supported: { 'dynamic-import': false },
    define: {
      'import.meta.dirname': '__dirname',
      'import.meta.filename': '__filename',
      'import.meta.url': '__fileUrl',
    },
    banner: { js: `'use strict';const __fileUrl=require('node:url').pathToFileURL(__filename).href;` },
    inject: ['scripts/build/polyfills.ts'],
    // Names are kept, for readable stack traces and profiles.
    minifySyntax: true,
    minifyWhitespace: true,
  };
}

/** A webview's script and styles, written to dist/webview/NAME.js and NAME.css. */
function page(name: string): BuildOptions {
  return {
    entryPoints: [`extension/webview/${name}/main.ts`],
    outfile: `dist/webview/${name}.js`,
    platform: 'browser',
    format: 'iife',
    target: 'es2022',
    minify: true,
  };
}

const launcher: BuildOptions = { ...program('iga', 'scripts/build/launcher.ts'), banner: {}, inject: [] };

const solverProcess = program('solver-process', 'solver/process/main.ts');

/** What `npm run build -- NAME` builds. */
export const TARGETS: Record<string, BuildOptions[]> = {
  cli: [launcher, program('cli', 'cli/main.ts'), solverProcess],
  library: [program('library', 'library/index.ts')],
  extension: [program('extension', 'extension/main.ts')],
  'language-server': [program('language-server', 'language-server/main.ts')],
  'solver-process': [solverProcess],
  results: [page('results')],
  preview: [page('preview')],
  study: [page('study')],
};
