import { cached, memoised } from '../cache.ts';
import type { Lanes } from '../expression/batch.ts';
import { runtime } from '../linear/wasm/runtime.ts';
import type { AxisTable, Triple } from './axis.ts';
import { bandOf, type Band } from './band.ts';
import type { GridSpline } from './grid-spline.ts';
import type { Batch, Integrator, RowSink } from './points.ts';
import { Workspace, WorkspaceLayout } from './workspace.ts';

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

/** All that depends on the tables alone, and so serves every patch that has them. */
interface Plan {
  bands: Triple<Band>;
  layout: WorkspaceLayout;
  entries: (Stage & { output: number })[];
  lines: Stage[];
  planes: Stage[];
  /** The place of the unfinished layers. */
  layers: number;
  /** Room for the row that is on its way to the sink. */
  rowColumns: Int32Array;
  rowValues: Float64Array;
}

export const planOf = memoised(newPlan);

function newPlan(
  entries: readonly GridEntry[],
  test: Triple<AxisTable>,
  trial: Triple<AxisTable>,
  batchSize: number,
): Plan {
  const layout = new WorkspaceLayout();
  const bands = test.map((table, axis) => bandOf(table, trial[axis], axis === 2)) as Triple<Band>;
  const [along, across, through] = bands;
  const layers = layout.reserve(along.size * across.size * through.size);

  const stageOf = (entry: GridEntry, axis: number, size: number, target: number): Stage => {
    const band = bands[axis];
    const tests = layout.placeOf(band.test.derivatives[entry.test[axis]]);
    const trials = layout.placeOf(band.trial.derivatives[entry.trial[axis]]);
    return {
      source: layout.reserve(size),
      target,
      starts: layout.placeOf(band.starts),
      tests,
      trials,
    };
  };
  const lines = new Map<string, Stage>();
  const planes = new Map<string, Stage>();
  const stages = entries.map((entry) => {
    const ordersFrom = (axis: number): string => [entry.test.slice(axis), entry.trial.slice(axis)].join();
    const plane = cached(planes, ordersFrom(2), () => stageOf(entry, 2, along.size * across.size, layers));
    const line = cached(lines, ordersFrom(1), () => stageOf(entry, 1, along.size, plane.source));
    return { ...stageOf(entry, 0, batchSize, line.source), output: entry.output };
  });
  const rowLength = along.width * across.width * through.width;
  return {
    bands,
    layout,
    entries: stages,
    lines: [...lines.values()],
    planes: [...planes.values()],
    layers,
    rowColumns: new Int32Array(rowLength),
    rowValues: new Float64Array(rowLength),
  };
}

/**
 * Integrates one block over a whole grid, one axis at a time: each line of points becomes a banded matrix,
 * lines add up to planes, and planes to layers of rows. The work per matrix entry is then of the order of
 * the degree, where element by element it is of the order degree^dimension.
 */
export class SumFactorisation implements Integrator {
  private readonly test: GridSpline;
  private readonly trial: GridSpline;
  private readonly plan: Plan;
  private readonly workspace: Workspace;
  private finishedLayers = 0;

  constructor(plan: Plan, test: GridSpline, trial: GridSpline) {
    this.test = test;
    this.trial = trial;
    this.plan = plan;
    this.workspace = new Workspace(plan.layout);
  }

  add({ first, count }: Batch, outputs: readonly Lanes[], sink: RowSink): void {
    const { workspace } = this;
    const { bands } = this.plan;
    if (first === 0) {
      workspace.open();
      this.finishedLayers = 0;
    }
    for (const { source, output } of this.plan.entries)
      copy(outputs[output], count, workspace.doubles, source);

    const lineLength = bands[0].test.first.length;
    const linesPerPlane = bands[1].test.first.length;
    for (let lane = 0; lane < count; lane += lineLength) {
      const line = (first + lane) / lineLength;
      const j = line % linesPerPlane;
      this.integrateLine(lane);
      this.integrateAcross(this.plan.lines, bands[1], j, bands[0].size);
      if (j === linesPerPlane - 1) this.finishPlane((line - j) / linesPerPlane, sink);
    }
  }

  private finishPlane(k: number, sink: RowSink): void {
    const [along, across, through] = this.plan.bands;
    this.integrateAcross(this.plan.planes, through, k, along.size * across.size);
    const isLast = k === through.test.first.length - 1;
    const finished = isLast ? through.test.count : through.test.first[k + 1];
    while (this.finishedLayers < finished) this.emitLayer(this.finishedLayers++, sink);
    if (isLast) this.workspace.close();
  }

  private integrateLine(lane: number): void {
    const { workspace } = this;
    const { test, trial } = this.plan.bands[0];
    const { kernels } = runtime();
    for (const { source, target, starts, tests, trials } of this.plan.entries) {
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
    const [along, across, through] = this.plan.bands;
    const layerSize = through.width * along.size * across.size;
    const start = this.plan.layers + (k % through.rows) * layerSize;
    for (let j = 0; j < across.test.count; j++) {
      for (let i = 0; i < along.test.count; i++) this.emitRow(i, j, k, start, sink);
    }
    this.workspace.doubles.fill(0, start, start + layerSize);
  }

  private emitRow(i: number, j: number, k: number, layerStart: number, sink: RowSink): void {
    const { test } = this;
    const { rowColumns, rowValues, bands } = this.plan;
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
