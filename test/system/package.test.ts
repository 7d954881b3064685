// What users install: the .vsix, the tarball and the git repository. `npm run test:package` builds first.
// The install from git takes the last commit, and needs the npm registry.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { listFiles, PackageManager } from '@vscode/vsce';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/build/files.ts';
import { exampleText, outputsOf } from '../support/models.ts';

const INSTALL_TIMEOUT = 600_000;
const isWindows = process.platform === 'win32';
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'iga package é '));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const manifest = JSON.parse(read('package.json'));

/** A user has neither this project's tools on the path, nor the settings that `npm run` passes down. */
const userPath = process.env.PATH!.split(path.delimiter).filter((folder) => !folder.includes('node_modules'));
const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(path|npm_(package|lifecycle)_.*|npm_config_(local_|global_)?prefix)$/i.test(name),
  ),
);

/** The machine's own Node, which in CI is 20, and the one that the bootstrap chose, if that is another. */
const ownNode = userPath
  .map((folder) => path.join(folder, path.basename(process.execPath)))
  .find((file) => fs.existsSync(file))!;
const NODES = [...new Set([fs.realpathSync(ownNode), process.execPath])];

/** On Windows, npm and the commands that it installs are batch files, which only a shell can start. */
async function run(command: string, args: string[], cwd: string, node = ownNode) {
  const env = { ...userEnv, PATH: [path.dirname(node), ...userPath].join(path.delimiter) };
  const [file, ...words] = [command, ...args].map((word) =>
    isWindows && word.includes(' ') ? `"${word}"` : word,
  );
  return (await promisify(execFile)(file, words, { cwd, env, shell: isWindows })).stdout;
}

function project(name: string) {
  const folder = path.join(scratch, name);
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
  return folder;
}

async function pack() {
  const printed = await run('npm', ['pack', '--json', '--pack-destination', scratch], ROOT);
  // npm 12 prints an object of packages, and earlier versions a list.
  const [{ filename, files }] = Object.values<{ filename: string; files: { path: string }[] }>(
    JSON.parse(printed),
  );
  return { tarball: path.join(scratch, filename), files: files.map((file) => file.path) };
}

let packed: Awaited<ReturnType<typeof pack>>;
let cook: Record<string, unknown>;
beforeAll(async () => {
  packed = await pack();
  const outputs = Object.entries(await outputsOf(exampleText('cook')));
  const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 7));
  cook = Object.fromEntries(outputs.map(([name, value]) => [name, near(value)]));
}, INSTALL_TIMEOUT);

describe('the .vsix', () => {
  test('is under 5 MB, and holds what it runs and nothing else', async () => {
    expect(fs.statSync(path.join(ROOT, 'out', 'iga-studio.vsix')).size).toBeLessThan(5e6);
    const files = await listFiles({ cwd: ROOT, packageManager: PackageManager.None });
    const named = JSON.stringify([manifest.main, manifest.icon, manifest.contributes]).match(
      /\b(dist|extension|grammar)\/[\w./-]+/g,
    )!;
    const pages = ['results', 'preview', 'study'].flatMap((page) => [
      `webview/${page}.js`,
      `webview/${page}.css`,
    ]);
    const built = [
      'extension.cjs',
      'language-server.cjs',
      'solver-process.cjs',
      'THIRD-PARTY-LICENSES.txt',
      ...pages,
    ];
    expect(files).toEqual(expect.arrayContaining([...named, 'LICENSE', 'README.md', 'examples/cook.iga']));
    expect(files.filter((file) => file.startsWith('dist/')).sort()).toEqual(
      built.map((file) => `dist/${file}`).sort(),
    );
    expect(files.filter((file) => /\.(c?ts|map)$|^(node_modules|test|scripts|\.)/.test(file))).toEqual([]);
  });

  test('has the text of the licence of each dependency', () => {
    const notices = read('dist/THIRD-PARTY-LICENSES.txt')
      .split(/^-{80}$/m)
      .slice(1);
    const names = notices.map((notice) => notice.trim().split(' ')[0]);
    expect(names).toEqual(
      expect.arrayContaining(['langium', 'three', 'chart.js', 'commander', 'delaunator']),
    );
    expect(notices.filter((notice) => notice.length < 400)).toEqual([]);
  });
});

test('the tarball holds neither sources nor the editor', () => {
  expect(packed.files).toEqual(expect.arrayContaining(['LICENSE', 'dist/THIRD-PARTY-LICENSES.txt']));
  expect(packed.files.filter((file) => /\.(ts|map|bin)$|extension|language-server|^test/.test(file))).toEqual(
    [],
  );
});

const SCRIPT = `
  solve(load('cook.iga')).then(({ outputs, evaluate }) => {
    console.log(JSON.stringify({ outputs, clamped: evaluate('u', [[0, 22], [-1, 0]]) }));
  });`;

const TYPED = `
  import { check, ExpressionError, load, parse, solve, type Model } from 'iga-studio';
  export async function peak(model: Model = parse('', { set: { N: 4 } })): Promise<number | null> {
    // @ts-expect-error Only the library makes models.
    check({ diagnostics: [] });
    if (!check(load('a.iga')).ok) throw new ExpressionError('code', 'message');
    const solution = await solve(model, { onProgress: (event) => event.type === 'step' && event.step.t });
    return solution.evaluate<number>('mises', [[0, 0]], { step: 0 })[0] ?? null;
  }`;

const repository = `git+${pathToFileURL(ROOT).href}`;

describe.each([
  { source: 'the tarball', isGlobal: false },
  { source: 'the tarball', isGlobal: true },
  { source: 'git', isGlobal: false },
  { source: 'git', isGlobal: true },
])('installed from $source, global: $isGlobal', ({ source, isGlobal }) => {
  let folder: string;
  let iga: string;

  beforeAll(async () => {
    const prefix = project(`${source} ${isGlobal}`);
    const flags = [
      '--no-audit',
      '--no-fund',
      '--prefer-offline',
      ...(source === 'git' ? ['--allow-git=root'] : []),
      ...(isGlobal ? ['--global', '--prefix', prefix] : []),
    ];
    await run('npm', ['install', ...flags, source === 'git' ? repository : packed.tarball], prefix);
    // The folder that has node_modules in it.
    folder = isGlobal && !isWindows ? path.join(prefix, 'lib') : prefix;
    iga = path.join(prefix, !isGlobal ? 'node_modules/.bin' : isWindows ? '' : 'bin', 'iga');
    fs.copyFileSync(
      path.join(folder, 'node_modules/iga-studio/examples/cook.iga'),
      path.join(folder, 'cook.iga'),
    );
  }, INSTALL_TIMEOUT);

  test.each(NODES)('the command solves, and writes its pages, on %s', async (node) => {
    const solved = await run(iga, ['solve', 'cook.iga', '--json', '--html', 'cook.html'], folder, node);
    expect(JSON.parse(solved).outputs).toEqual(cook);
    const converge = ['converge', 'cook.iga', '--set', 'N=4', '--refinements', '0', '--html', 'study.html'];
    expect(await run(iga, converge, folder, node)).toContain('Wrote study.html');
  });

  test.each(NODES)('the library is imported and required, on %s', async (node) => {
    const scripts = {
      'use.mjs': `import { load, solve } from 'iga-studio';${SCRIPT}`,
      'use.cjs': `const { load, solve } = require('iga-studio');${SCRIPT}`,
    };
    for (const [name, text] of Object.entries(scripts)) {
      fs.writeFileSync(path.join(folder, name), text);
      expect(JSON.parse(await run(node, [name], folder))).toEqual({ outputs: cook, clamped: [[0, 0], null] });
    }
  });

  test.runIf(!isGlobal)(
    "strict TypeScript compiles against it, with no types but the language's",
    async () => {
      const files = ['use.mts', 'use.cts'];
      for (const file of files) fs.writeFileSync(path.join(folder, file), TYPED);
      const compilerOptions = {
        strict: true,
        noEmit: true,
        module: 'nodenext',
        lib: ['es2020'],
        types: [],
        skipLibCheck: false,
      };
      fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
      expect(await run(process.execPath, [path.join(ROOT, 'node_modules/typescript/bin/tsc')], folder)).toBe(
        '',
      );
    },
  );

  test.runIf(!isGlobal)("the manual's example agrees with beam theory", async () => {
    fs.writeFileSync(path.join(folder, 'manual.mjs'), /```js\n([^]*?)```/.exec(read('docs/library.md'))![1]);
    const printed = (await run(ownNode, ['manual.mjs'], folder)).match(/-?\d\.?\d*/g)!.map(Number);
    expect(printed).toEqual([-0.4, 4.8, 3.6, 2.4, 1.2].map((value) => expect.closeTo(value, 1)));
  });
});
