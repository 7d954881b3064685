import { cached } from '../cache.ts';
import type { Lanes } from '../expression/batch.ts';
import { runtime } from '../linear/wasm/runtime.ts';
import type { Triple } from './axis.ts';
import { bandOf, type Band } from './band.ts';
import type { GridSpline } from './grid-spline.ts';
import type { Batch, Integrator, RowSink } from './points.ts';
import { Workspace } from './workspace.ts';

/** An output of the integrand, with the orders of the test and trial derivatives that it multiplies. */
export interface GridEntry {
  test: Triple<number>;
  trial: Triple<number>;
  output: number;
}

/** The integration along one axis of all entries that agree in their orders from that axis on, by places. */
interface Stage {
  source: number;
  target: number;
  starts: number;
  tests: number;
  trials: number;
}

/**
 * Integrates one block over a whole grid, one axis at a time: each line of points becomes a banded matrix,
 * lines add up to planes, and planes to layers of rows. The work per matrix entry is then of the order of
 * the degree, where element by element it is of the order degree^dimension.
 */
export class SumFactorisation implements Integrator {
  private readonly test: GridSpline;
  private readonly trial: GridSpline;
  private readonly bands: Triple<Band>;
  private readonly workspace = new Workspace();
  private readonly entries: (Stage & { output: number })[];
  private readonly lines: Stage[];
  private readonly planes: Stage[];
  /** The place of the unfinished layers. */
  private readonly layers: number;
  private finishedLayers = 0;
  private readonly rowColumns: Int32Array;
  private readonly rowValues: Float64Array;

  constructor(test: GridSpline, trial: GridSpline, entries: readonly GridEntry[], batchSize: number) {
    const { workspace } = this;
    this.test = test;
    this.trial = trial;
    this.bands = test.tables.map((table, axis) =>
      bandOf(table, trial.tables[axis], axis === 2),
    ) as Triple<Band>;
    const [along, across, through] = this.bands;
    this.layers = workspace.reserve(along.size * across.size * through.size);

    const stageOf = (entry: GridEntry, axis: number, size: number, target: number): Stage => {
      const band = this.bands[axis];
      const tests = workspace.placeOf(band.test.derivatives[entry.test[axis]]);
      const trials = workspace.placeOf(band.trial.derivatives[entry.trial[axis]]);
      return {
        source: workspace.reserve(size),
        target,
        starts: workspace.placeOf(band.starts),
        tests,
        trials,
      };
    };
    const lines = new Map<string, Stage>();
    const planes = new Map<string, Stage>();
    this.entries = entries.map((entry) => {
      const ordersFrom = (axis: number): string => [entry.test.slice(axis), entry.trial.slice(axis)].join();
      const plane = cached(planes, ordersFrom(2), () =>
        stageOf(entry, 2, along.size * across.size, this.layers),
      );
      const line = cached(lines, ordersFrom(1), () => stageOf(entry, 1, along.size, plane.source));
      return { ...stageOf(entry, 0, batchSize, line.source), output: entry.output };
    });
    this.lines = [...lines.values()];
    this.planes = [...planes.values()];
    this.rowColumns = new Int32Array(along.width * across.width * through.width);
    this.rowValues = new Float64Array(this.rowColumns.length);
  }

  add({ first, count }: Batch, outputs: readonly Lanes[], sink: RowSink): void {
    const { workspace, bands } = this;
    if (first === 0) {
      workspace.open();
      this.finishedLayers = 0;
    }
    for (const { source, output } of this.entries) copy(outputs[output], count, workspace.doubles, source);

    const lineLength = bands[0].test.first.length;
    const linesPerPlane = bands[1].test.first.length;
    for (let lane = 0; lane < count; lane += lineLength) {
      const line = (first + lane) / lineLength;
      const j = line % linesPerPlane;
      this.integrateLine(lane);
      this.integrateAcross(this.lines, bands[1], j, bands[0].size);
      if (j === linesPerPlane - 1) this.finishPlane((line - j) / linesPerPlane, sink);
    }
  }

  private finishPlane(k: number, sink: RowSink): void {
    const [along, across, through] = this.bands;
    this.integrateAcross(this.planes, through, k, along.size * across.size);
    const isLast = k === through.test.first.length - 1;
    const finished = isLast ? through.test.count : through.test.first[k + 1];
    while (this.finishedLayers < finished) this.emitLayer(this.finishedLayers++, sink);
    if (isLast) this.workspace.close();
  }

  private integrateLine(lane: number): void {
    const { workspace } = this;
    const { test, trial } = this.bands[0];
    const { kernels } = runtime();
    for (const { source, target, starts, tests, trials } of this.entries) {
      kernels.integrateLine(
        workspace.addressOf(target),
        workspace.addressOf(source + lane),
        test.first.length,
        workspace.addressOf(starts),
        workspace.addressOf(tests),
        test.width,
        workspace.addressOf(trials),
        trial.width,
      );
    }
  }

  private integrateAcross(
    stages: readonly Stage[],
    { test, trial }: Band,
    point: number,
    size: number,
  ): void {
    const { workspace } = this;
    const { kernels } = runtime();
    for (const { source, target, starts, tests, trials } of stages) {
      kernels.integrateAcross(
        workspace.addressOf(target),
        workspace.addressOf(source),
        size,
        workspace.addressOf(starts) + Int32Array.BYTES_PER_ELEMENT * point * test.width,
        workspace.addressOf(tests + point * test.width),
        test.width,
        workspace.addressOf(trials + point * trial.width),
        trial.width,
      );
    }
  }

  private emitLayer(k: number, sink: RowSink): void {
    const [along, across, through] = this.bands;
    const layerSize = through.width * along.size * across.size;
    const start = this.layers + (k % through.rows) * layerSize;
    for (let j = 0; j < across.test.count; j++) {
      for (let i = 0; i < along.test.count; i++) this.emitRow(i, j, k, start, sink);
    }
    this.workspace.doubles.fill(0, start, start + layerSize);
  }

  private emitRow(i: number, j: number, k: number, layerStart: number, sink: RowSink): void {
    const { test, rowColumns, rowValues, bands } = this;
    const { dofs, scale } = this.trial;
    const { doubles } = this.workspace;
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
          rowColumns[count] = dofs[column + a];
          rowValues[count] = doubles[source + a] * rowScale * scale[column + a];
        }
      }
    }
    if (count > 0) sink.addRow(test.dofs[row], rowColumns, rowValues, count);
  }
}

function copy(lanes: Lanes, count: number, target: Float64Array, place: number): void {
  for (let lane = 0; lane < count; lane++) target[place + lane] = lanes[lane];
}
