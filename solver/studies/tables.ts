// A study as rows of cells, for the terminal, the page and CSV files alike.
import { formatCount, formatNumber } from '../diagnostics/wording.ts';
import type { CsvCell } from '../formats/csv.ts';
import { formatBound, formatWithin, type Estimate } from '../results/estimate.ts';
import { quantitiesOf } from './quantities.ts';
import { finalRate, ratesAlong, seriesOf } from './series.ts';
import { describeElements, hasFailed, isFinished, type Run, type Study } from './study.ts';

export interface Table {
  headings: string[];
  rows: string[][];
}

interface Column {
  heading: string;
  /** For a file, where the heading must stand by itself. */
  name?: string;
  cell: (run: Run) => CsvCell;
  format?: (value: number) => string;
}

function columnsOf(study: Study): Column[] {
  const series = seriesOf(study).map(({ runs }) => runs.filter(({ isUsed }) => isUsed !== false));
  const settings = study.axes.map(({ name }): Column => {
    return {
      heading: name,
      cell: ({ set }) => (typeof set[name] === 'number' ? set[name] : String(set[name])),
    };
  });
  const mesh: Column = { heading: 'elements', cell: describeElements };
  const numbers = quantitiesOf(study.runs).flatMap((quantity): Column[] => {
    const { name, isError } = quantity;
    const value: Column = {
      heading: name,
      cell: (run) => quantity.valueIn(run),
      format: (number) => (isError ? number.toExponential(3) : formatNumber(number, 8)),
    };
    const rates = new Map(
      series.flatMap((runs) => ratesAlong(quantity, runs).map((rate, index) => [runs[index], rate])),
    );
    if (![...rates.values()].some(Boolean)) return [value];
    const cell = (run: Run): CsvCell => rates.get(run)?.observed;
    return [value, { heading: 'rate', name: `rate of ${name}`, cell, format: (rate) => rate.toFixed(2) }];
  });
  return [
    ...(study.kind === 'study' ? settings : [mesh]),
    { heading: 'unknowns', cell: ({ unknowns }) => unknowns, format: formatCount },
    ...numbers,
    { heading: 'seconds', cell: ({ seconds }) => seconds, format: (seconds) => seconds.toFixed(2) },
  ];
}

function noteOn(run: Run, { kind }: Study): string {
  if (run.status === 'running') return run.progress ?? 'running';
  if (run.status !== 'solved') return run.status;
  if (run.isOwn) return 'own mesh';
  return kind === 'convergence' && !run.isUsed ? 'not used' : '';
}

/** A row for each run, series by series. */
export function runTable(study: Study): Table {
  const columns = columnsOf(study);
  const textOf = ({ cell: cellOf, format = String }: Column, run: Run): string => {
    const cell = cellOf(run);
    return typeof cell === 'number' ? format(cell) : (cell ?? '');
  };
  const rows = seriesOf(study)
    .flatMap(({ runs }) => runs)
    .map((run) => [...columns.map((column) => textOf(column, run)), noteOn(run, study)]);
  return { headings: [...columns.map(({ heading }) => heading), ''], rows };
}

/** As `runTable`, with every digit. */
export function runCells(study: Study): CsvCell[][] {
  const columns = columnsOf(study);
  const rows = seriesOf(study)
    .flatMap(({ runs }) => runs)
    .map((run) => [...columns.map((column) => column.cell(run)), run.status]);
  return [[...columns.map(({ heading, name = heading }) => name), 'status'], ...rows];
}

export interface RateRow {
  quantity: string;
  set: Run['set'];
  observed: number;
  theory?: number;
}

/** For each error and each series, the rate between its two finest meshes. */
export function ratesOf(study: Study): RateRow[] {
  const series = seriesOf(study);
  return quantitiesOf(study.runs).flatMap((quantity) =>
    series.flatMap(({ set, runs }) => {
      const rate = finalRate(quantity, runs);
      return rate ? { quantity: quantity.name, set, observed: rate.observed, theory: rate.theory } : [];
    }),
  );
}

/** The texts of an estimate. What it lacks is empty. */
export function estimateTexts({
  value,
  error,
  own,
  ownError,
}: Estimate): Record<'limit' | 'own' | 'ownError', string> {
  const isKnown = value !== undefined && error !== undefined;
  // A share of what may be zero says nothing.
  const share = isKnown && ownError && Math.abs(value) > 10 * error ? (100 * ownError) / Math.abs(value) : 0;
  return {
    limit: isKnown ? `${formatWithin(value, error)} ± ${formatBound(error)}` : '',
    own: own === undefined ? '' : formatNumber(own, 8),
    ownError:
      ownError === undefined
        ? ''
        : formatBound(ownError) + (share >= 1e-3 ? ` (${formatBound(share)}%)` : ''),
  };
}

const ENDINGS: Record<NonNullable<Study['ending']>, string> = {
  tolerance: 'the estimates are within the tolerance',
  time: 'a finer mesh would take too long',
  memory: 'a finer mesh would take too much memory',
  refinements: 'no more refinements were asked for',
  failure: 'a finer mesh could not be solved',
};

/** `30 runs in 2.1 s, 1 failed`, or how far it is. */
export function describeStudy({ kind, status, runs, seconds, ending }: Study): string {
  if (status === 'invalid') return 'Not run';
  const finished = runs.filter((run) => isFinished(run) && run.status !== 'cancelled').length;
  const failed = runs.filter(hasFailed).length;
  const [one, many] = kind === 'study' ? ['run', 'runs'] : ['mesh', 'meshes'];
  const isPart = kind === 'study' && finished < runs.length;
  const count = isPart
    ? `${finished} of ${runs.length} ${many}`
    : `${finished} ${finished === 1 ? one : many}`;
  const failures = failed > 0 ? `, ${failed} failed` : '';
  if (status === 'running') return `${count} done${failures}`;
  if (status === 'cancelled') return `Cancelled after ${count}${failures}`;
  return `${count} in ${formatNumber(seconds, 2)} s${failures}${ending ? `; ${ENDINGS[ending]}` : ''}`;
}
