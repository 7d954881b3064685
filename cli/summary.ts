import { counted, formatNumber, formatPoint } from '../solver/diagnostics/wording.ts';
import type { Balance } from '../solver/problem/problem.ts';
import { digitsFor, errorText } from '../solver/results/estimate.ts';
import type { GeometrySummary, Result, Step } from '../solver/results/result.ts';

const DIGITS = 8;

/** `2D, 2 patches, 1 interface, area 3, 120 unknowns`. */
export function sizeLine(
  { dimension, patches, interfaces, ties, measure }: GeometrySummary,
  unknowns?: number,
): string {
  return [
    `${dimension}D`,
    counted(patches, 'patch', 'patches'),
    ...(interfaces > 0 ? [counted(interfaces, 'interface')] : []),
    ...(ties ? [counted(ties, 'join of unlike sides', 'joins of unlike sides')] : []),
    `${dimension === 2 ? 'area' : 'volume'} ${formatNumber(measure, DIGITS)}`,
    ...(unknowns === undefined ? [] : [counted(unknowns, 'unknown')]),
  ].join(', ');
}

/** Rows of cells, in aligned columns. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0]?.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd(),
  );
}

/** A solve's outputs, errors and balance, for a reader. If no step converged, only the outputs that need none. */
export function resultLines(result: Result): string[] {
  const { title, geometry, unknowns, steps } = result;
  const last = steps.at(-1);
  if (!last || !geometry) return Object.keys(result.outputs).length > 0 ? outputLines(result) : [];
  const paragraphs = [
    [...(title ? [title] : []), sizeLine(geometry, unknowns), progressLine(result, last)],
    outputLines(result),
    errorLines(last),
    last.balance ? [balanceLine(last.balance)] : [],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

function progressLine({ status, steps, timings, meshes }: Result, last: Step): string {
  const seconds = `${formatNumber(timings.total, 2)} s${meshes ? `, on ${counted(meshes.length, 'mesh', 'meshes')}` : ''}`;
  if (status !== 'solved')
    return `Stopped after ${counted(steps.length, 'step')} and ${seconds}. The last one reached t = ${formatNumber(last.t)}.`;
  return steps.length === 1
    ? `Solved in ${seconds}`
    : `Solved in ${seconds}, in ${counted(steps.length, 'step')} to t = ${formatNumber(last.t)}`;
}

function valueText(value: number | number[], digits: number): string {
  return Array.isArray(value) ? formatPoint(value, digits) : formatNumber(value, digits);
}

function outputLines({ outputs, steps, estimates }: Result): string[] {
  const places = new Map(Object.entries(steps.at(-1)?.places ?? {}));
  const rows = Object.entries(outputs).map(([name, value]) => [
    name,
    `= ${valueText(value, digitsFor(estimates ?? [], name, DIGITS))}`,
    ...(estimates ? [errorText(estimates, name)] : []),
    places.has(name) ? `at ${formatPoint(places.get(name)!)}` : '',
  ]);
  return rows.length > 0
    ? table(rows)
    : ['The model has no outputs. Add one, such as `output tip = uy at (1, 0)`, or use --html.'];
}

function errorLines({ errors = {} }: Step): string[] {
  const rows = Object.entries(errors).map(([name, { error, exact }]) => [
    name,
    formatNumber(error, 4),
    exact > 0 ? `(relative ${formatNumber(error / exact, 3)})` : '',
  ]);
  return rows.length > 0 ? ['L2 errors against the exact solution', ...table(rows)] : [];
}

function balanceLine({ loads, reactions, mismatch }: Balance): string {
  const largest = Math.max(...[...loads, ...reactions].map(Math.abs));
  const shown = (force: number[]): string =>
    formatPoint(force.map((each) => (Math.abs(each) < 1e-9 * largest ? 0 : each)));
  return `Balance: loads ${shown(loads)}, reactions ${shown(reactions)}, relative mismatch ${formatNumber(mismatch, 2)}`;
}
