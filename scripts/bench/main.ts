// Times whole solves through the built command. docs/performance.md has the method.
import os from 'node:os';
import path from 'node:path';
import { Command } from 'commander';
import { ROOT } from '../build/files.ts';
import { timeFactorisation } from './factorisation.ts';
import { timeLayout } from './layout.ts';
import { measure, type Measurement } from './process.ts';
import { WORKLOADS, type Workload } from './workloads.ts';

const program = new Command('npm run bench --')
  .argument('[workloads...]', `any of ${WORKLOADS.map(({ name }) => name).join(', ')}; or all`)
  .option('--runs <count>', 'runs of each, of which the median counts', '3')
  .option('--node <program>', 'the Node that runs the command', process.execPath)
  .option('--peer <words...>', "a command to time too; it gets the workload's name, and may refuse it")
  .parse();
const options = program.opts<{ runs: string; node: string; peer?: string[] }>();
const names = program.args;
const unknown = names.find((name) => name !== 'all' && !WORKLOADS.some((each) => each.name === name));
if (unknown) program.error(`There is no workload ${unknown}.`);
const chosen = WORKLOADS.filter(({ name, isLarge }) =>
  names.length === 0 ? !isLarge : names.includes(name) || names.includes('all'),
);

const PHASES = ['setup', 'assembly', 'solve', 'results'];

function printRow(name: string, cells: readonly (string | undefined)[]): void {
  console.log(name.padEnd(16) + cells.map((cell) => (cell ?? '-').padStart(10)).join(''));
}

function fileOf({ example }: Workload): string {
  return path.join(ROOT, 'examples', `${example}.iga`);
}

function costOf(measurement: Measurement | undefined): (string | undefined)[] {
  return [measurement?.seconds.toFixed(2), measurement?.megabytes?.toFixed(0)];
}

function run(workload: Workload): void {
  const sets = Object.entries(workload.set).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
  const command = [
    options.node,
    path.join(ROOT, 'dist', 'iga.cjs'),
    'solve',
    fileOf(workload),
    '--json',
    ...sets,
  ];
  const runs = workload.isLarge ? 1 : Number(options.runs);
  const ours = measure(command, runs);
  if (!ours) return program.error(`${workload.name} failed: ${command.join(' ')}`);
  const { unknowns, timings }: { unknowns: number; timings: Record<string, number> } = JSON.parse(
    ours.output,
  );
  const peer = options.peer && measure([...options.peer, workload.name], runs);
  const comparison = options.peer ? [...costOf(peer), peer && (peer.seconds / ours.seconds).toFixed(1)] : [];
  const phases = PHASES.map((phase) => timings[phase].toFixed(2));
  printRow(workload.name, [String(unknowns), ...phases, ...costOf(ours), ...comparison]);
}

console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores. Times are in seconds.\n`);
printRow('', ['unknowns', ...PHASES, 'process', 'MB', ...(options.peer ? ['peer', 'MB', 'ratio'] : [])]);
chosen.forEach(run);

for (const workload of chosen.filter(({ isFactorised }) => isFactorised)) {
  const set = Object.fromEntries(Object.entries(workload.set).map(([name, value]) => [name, String(value)]));
  const { ours, cholmod } = timeFactorisation(fileOf(workload), set);
  const beside = cholmod ? `CHOLMOD ${cholmod.toFixed(2)}` : 'install Octave to compare with CHOLMOD';
  console.log(`\nOrdering and factorising ${workload.name} on one thread: ${ours.toFixed(2)} (${beside})`);
}

for (const workload of chosen.filter(({ layoutVaries }) => layoutVaries)) {
  const { patches, first, later, kept } = timeLayout(fileOf(workload), workload.layoutVaries!);
  const [a, b, c] = [first, later, kept].map((milliseconds) => `${milliseconds.toFixed(0)} ms`);
  console.log(
    `\nLaying out ${workload.name} in ${patches} patches: ${b} (${a} the first time, ${c} if unchanged)`,
  );
}
