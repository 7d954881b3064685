import type { Lanes } from '../expression/batch.ts';
import type { AxisTable, Triple } from './axis.ts';
import type { GridSpline } from './grid-spline.ts';
import type { Batch, Integrator, RowSink } from './points.ts';

/** An output of the integrand, with the orders of the test and trial derivatives that it multiplies. */
export interface GridEntry {
  test: Triple<number>;
  trial: Triple<number>;
  output: number;
}

/** Along one axis, test function i overlaps the trial functions from low[i] up to high[i]: a banded matrix. */
interface Band {
  test: AxisTable;
  trial: AxisTable;
  low: Int32Array;
  high: Int32Array;
  width: number;
  size: number;
}

/** The integral over the axes so far, of all entries that have the same orders along the axes to come. */
interface PartialSum {
  values: Float64Array;
  /** The orders along the next axis, and the sum that integrating along it adds to. */
  testOrder: number;
  trialOrder: number;
  target: Float64Array;
}

/**
 * Integrates one block over a whole grid, one axis at a time: each line of points becomes a banded matrix,
 * lines add up to planes, and planes to rows of the block. The work per matrix entry is then of the order
 * of the degree, where element by element it is of the order degree^dimension.
 */
export class SumFactorisation implements Integrator {
  private readonly test: GridSpline;
  private readonly trial: GridSpline;
  private readonly bands: Triple<Band>;
  private readonly entries: (GridEntry & { target: Float64Array })[];
  private readonly lines: PartialSum[];
  private readonly planes: PartialSum[];
  /** The unfinished layers of rows. Layer k lies at k modulo the number that overlap. */
  private readonly layers: Float64Array;
  private finishedLayers = 0;
  private readonly rowColumns: Int32Array;
  private readonly rowValues: Float64Array;

  constructor(test: GridSpline, trial: GridSpline, entries: readonly GridEntry[]) {
    this.test = test;
    this.trial = trial;
    this.bands = test.tables.map((table, axis) => bandOf(table, trial.tables[axis])) as Triple<Band>;
    const [along, across, through] = this.bands;
    const planeSize = along.size * across.size;
    this.layers = new Float64Array(through.test.width * through.width * planeSize);
    const lines = new Map<string, PartialSum>();
    const planes = new Map<string, PartialSum>();
    this.entries = entries.map((entry) => {
      const plane = partialSumIn(planes, entry, 2, planeSize, this.layers);
      return { ...entry, target: partialSumIn(lines, entry, 1, along.size, plane) };
    });
    this.lines = [...lines.values()];
    this.planes = [...planes.values()];
    this.rowColumns = new Int32Array(along.width * across.width * through.width);
    this.rowValues = new Float64Array(this.rowColumns.length);
  }

  add({ first, count }: Batch, outputs: readonly Lanes[], sink: RowSink): void {
    const [along, across, through] = this.bands;
    const lineLength = along.test.first.length;
    const linesPerPlane = across.test.first.length;
    for (let lane = 0; lane < count; lane += lineLength) {
      const line = (first + lane) / lineLength;
      const j = line % linesPerPlane;
      for (const entry of this.entries) {
        integrateLine(along, entry.test[0], entry.trial[0], outputs[entry.output], lane, entry.target);
      }
      for (const sum of this.lines) integrateAcross(across, j, sum, across.test.count);
      if (j < linesPerPlane - 1) continue;

      const k = (line - j) / linesPerPlane;
      for (const sum of this.planes) integrateAcross(through, k, sum, through.test.width);
      const isLast = k === through.test.first.length - 1;
      const finished = isLast ? through.test.count : through.test.first[k + 1];
      while (this.finishedLayers < finished) this.emitLayer(this.finishedLayers++, sink);
      if (isLast) this.finishedLayers = 0;
    }
  }

  private emitLayer(k: number, sink: RowSink): void {
    const [along, across, through] = this.bands;
    const layerSize = through.width * along.size * across.size;
    const start = (k % through.test.width) * layerSize;
    for (let j = 0; j < across.test.count; j++) {
      for (let i = 0; i < along.test.count; i++) this.emitRow(i, j, k, start, sink);
    }
    this.layers.fill(0, start, start + layerSize);
  }

  private emitRow(i: number, j: number, k: number, layerStart: number, sink: RowSink): void {
    const { test, trial, layers, rowColumns, rowValues, bands } = this;
    const along = bands[0];
    const across = bands[1];
    const through = bands[2];
    const row = i + along.test.count * (j + across.test.count * k);
    const rowScale = test.scale[row];
    const low = along.low[i];
    const high = along.high[i];
    let count = 0;
    for (let c = through.low[k]; c < through.high[k]; c++) {
      for (let b = across.low[j]; b < across.high[j]; b++) {
        const line = (c - through.low[k]) * across.size + j * across.width + b - across.low[j];
        const source = layerStart + line * along.size + i * along.width - low;
        const column = along.trial.count * (b + across.trial.count * c);
        for (let a = low; a < high; a++, count++) {
          rowColumns[count] = trial.dofs[column + a];
          rowValues[count] = layers[source + a] * rowScale * trial.scale[column + a];
        }
      }
    }
    if (count > 0) sink.addRow(test.dofs[row], rowColumns, rowValues, count);
  }
}

function bandOf(test: AxisTable, trial: AxisTable): Band {
  const low = new Int32Array(test.count).fill(trial.count);
  const high = new Int32Array(test.count);
  let width = 0;
  test.first.forEach((first, point) => {
    for (let i = first; i < first + test.width; i++) {
      low[i] = Math.min(low[i], trial.first[point]);
      high[i] = trial.first[point] + trial.width;
      width = Math.max(width, high[i] - low[i]);
    }
  });
  return { test, trial, low, high, width, size: test.count * width };
}

function partialSumIn(
  sums: Map<string, PartialSum>,
  { test, trial }: GridEntry,
  axis: number,
  size: number,
  target: Float64Array,
): Float64Array {
  const key = `${test.slice(axis).join()} ${trial.slice(axis).join()}`;
  if (!sums.has(key)) {
    sums.set(key, { values: new Float64Array(size), testOrder: test[axis], trialOrder: trial[axis], target });
  }
  return (sums.get(key) as PartialSum).values;
}

/** target[i][j] += sum over the line's points of integrand * test_i * trial_j. */
function integrateLine(
  { test, trial, low, width }: Band,
  testOrder: number,
  trialOrder: number,
  integrand: Lanes,
  lane: number,
  target: Float64Array,
): void {
  const tests = test.derivatives[testOrder];
  const trials = trial.derivatives[trialOrder];
  const testWidth = test.width;
  const trialWidth = trial.width;
  for (let point = 0; point < test.first.length; point++) {
    const value = integrand[lane + point];
    const firstTest = test.first[point];
    const firstTrial = trial.first[point];
    for (let a = 0; a < testWidth; a++) {
      const factor = value * tests[point * testWidth + a];
      const start = (firstTest + a) * width + firstTrial - low[firstTest + a];
      for (let b = 0; b < trialWidth; b++) target[start + b] += factor * trials[point * trialWidth + b];
    }
  }
}

/** target[i modulo period][j] += test_i * trial_j * values at one point of an outer axis; then clears the values. */
function integrateAcross(
  { test, trial, low, width }: Band,
  point: number,
  sum: PartialSum,
  period: number,
): void {
  const { values, target } = sum;
  const size = values.length;
  const tests = test.derivatives[sum.testOrder];
  const trials = trial.derivatives[sum.trialOrder];
  for (let a = 0; a < test.width; a++) {
    const i = test.first[point] + a;
    for (let b = 0; b < trial.width; b++) {
      const factor = tests[point * test.width + a] * trials[point * trial.width + b];
      if (factor === 0) continue;
      const start = ((i % period) * width + trial.first[point] + b - low[i]) * size;
      for (let index = 0; index < size; index++) target[start + index] += factor * values[index];
    }
  }
  values.fill(0);
}
