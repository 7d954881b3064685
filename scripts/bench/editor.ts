// Times a keystroke through the built language server: from the edit until its diagnostics and its preview have arrived.
// Usage: npm run bench:editor -- [PART_OF_A_NAME]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { median, quantile } from 'd3-array';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import {
  PREVIEW_REQUEST,
  unpackPreview,
  type PreviewResponse,
} from '../../language-server/preview/protocol.ts';
import { combinations, range } from '../../solver/splines/tensor.ts';
import { ROOT } from '../build/files.ts';

const WARM_UP = 5;
const KEYSTROKES = 20;
const EXAMPLE_BUDGET = 100;
const LARGE_BUDGET = 500;
const REGION_BUDGET = 1000;

interface Case {
  name: string;
  text: string;
  /** Milliseconds. */
  budget: number;
  /** The text at each keystroke, if that changes the geometry. */
  textAt?: (version: number) => string;
}

/** A wavy wall of quadratic patches, each written out. */
function wall(counts: number[], elements: number): string {
  const point = (x: number, y: number): string => `(${x}, ${(y + 0.2 * Math.sin(x)).toFixed(4)})`;
  const zero = `(${counts.map(() => 0).join(', ')})`;
  const patches = combinations(counts.map(range)).map(([x, y, z], index) => {
    const rows = (height?: number): string => {
      const lifted = (text: string): string =>
        height === undefined ? text : text.replace(')', `, ${height})`);
      const row = (b: number): string =>
        range(3)
          .map((a) => lifted(point(x + a / 2, y + b / 2)))
          .join(', ');
      return `[${range(3)
        .map((b) => `[${row(b)}]`)
        .join(', ')}]`;
    };
    const shape =
      counts.length === 2
        ? `degree: 2, points: ${rows()}`
        : `degree: [2, 2, 1], points: [${rows(z)}, ${rows(z + 1)}]`;
    return `patch p${index} { ${shape} }`;
  });
  return `${patches.join('\n')}
material elastic { E: 1000, nu: 0.3 }
formulation displacement
mesh { degree: 2, elements: ${elements} }
boundary wall where x == 0 { u: ${zero} }
boundary end where x == ${counts[0]} { pressure: 1 }
output support = reaction(wall).x
`;
}

/** A model in which each keystroke replaces the first place that has some text. */
function reshaped(name: string, text: string, old: string, replacement: (step: number) => string): Case {
  return { name, text, budget: LARGE_BUDGET, textAt: (version) => text.replace(old, replacement(version)) };
}

function cases(): Case[] {
  const folder = path.join(ROOT, 'examples');
  const examples = fs.readdirSync(folder).filter((name) => name.endsWith('.iga'));
  const bracket = fs.readFileSync(path.join(folder, 'bracket.iga'), 'utf8');
  const sieve = fs.readFileSync(path.join(import.meta.dirname, 'sieve.iga'), 'utf8');
  return [
    ...examples.map((name) => ({
      name,
      text: fs.readFileSync(path.join(folder, name), 'utf8'),
      budget: EXAMPLE_BUDGET,
    })),
    reshaped('bracket, reshaped', bracket, 'R = 10', (step) => `R = ${10 + step / 100}`),
    reshaped('200 patches, 2D', wall([20, 10], 8), '(0, 0.0000', (step) => `(0, ${-step / 1000}`),
    reshaped('200 patches, 3D', wall([8, 5, 5], 4), '(0, 0.0000', (step) => `(0, ${-step / 1000}`),
    { name: '2,000 patches of a region', text: sieve, budget: REGION_BUDGET },
  ];
}

// Other programs stretch the wall time, so the server is also asked for the CPU time that it has used.
const REPORT_CPU = `data:text/javascript,process.on('message', () => process.send(process.cpuUsage()))`;
const server = fork(path.join(ROOT, 'dist', 'language-server.cjs'), ['--stdio'], {
  execArgv: ['--import', REPORT_CPU],
  stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
});
const client = createProtocolConnection(
  new StreamMessageReader(server.stdout!),
  new StreamMessageWriter(server.stdin!),
);
let onDiagnostics: (() => void) | undefined;
client.onNotification('textDocument/publishDiagnostics', () => onDiagnostics?.());
client.listen();

async function cpuMilliseconds(): Promise<number> {
  server.send('cpu');
  const [{ user, system }] = (await once(server, 'message')) as [NodeJS.CpuUsage];
  return (user + system) / 1000;
}

/** Resolves when the diagnostics that follow the notification have come. */
async function notify(method: string, params: object): Promise<void> {
  const published = new Promise<void>((resolve) => (onDiagnostics = resolve));
  await Promise.all([client.sendNotification(method, params), published]);
}

async function preview(uri: string, version: number): Promise<void> {
  const response = await client.sendRequest<PreviewResponse>(PREVIEW_REQUEST, { uri });
  const isDrawn = response?.version === version && response.packed && unpackPreview(response.packed).scene;
  if (!isDrawn) throw new Error(`There is no preview of ${uri}.`);
}

/** Unless it reshapes the model, a keystroke adds a blank at the top, which leaves only the geometry to reuse. */
async function measure({ name, text, textAt }: Case): Promise<{ wall: number[]; cpu: number[] }> {
  const uri = pathToFileURL(path.join(ROOT, 'examples', name)).href;
  const start = { line: 0, character: 0 };
  const times = { wall: [] as number[], cpu: [] as number[] };
  await notify('textDocument/didOpen', { textDocument: { uri, version: 0, text, languageId: 'iga' } });
  for (let version = 1; version <= WARM_UP + KEYSTROKES; version++) {
    const contentChanges = [
      textAt ? { text: textAt(version) } : { range: { start, end: start }, text: '\n' },
    ];
    const cpuBefore = await cpuMilliseconds();
    const began = performance.now();
    await Promise.all([
      notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges }),
      preview(uri, version),
    ]);
    if (version <= WARM_UP) continue;
    times.wall.push(performance.now() - began);
    times.cpu.push((await cpuMilliseconds()) - cpuBefore);
  }
  await notify('textDocument/didClose', { textDocument: { uri } });
  return times;
}

function printRow(name: string, ...cells: (string | number | undefined)[]): void {
  const texts = cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(0) : String(cell)));
  console.log(name.padEnd(28) + texts.map((cell) => cell.padStart(9)).join(''));
}

try {
  await client.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  await client.sendNotification('initialized', {});
  printRow('Milliseconds', 'median', '90 %', 'CPU', 'budget');
  for (const each of cases().filter(({ name }) => name.includes(process.argv[2] ?? ''))) {
    const { wall: times, cpu } = await measure(each);
    const isOver = median(times)! > each.budget;
    printRow(each.name, median(times), quantile(times, 0.9), median(cpu), each.budget, isOver ? 'OVER' : '');
    if (isOver) process.exitCode = 1;
  }
} finally {
  client.dispose();
  server.kill();
}
