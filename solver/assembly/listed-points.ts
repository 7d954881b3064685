import { cached, memoised } from '../cache.ts';
import { BatchProgram, type Lanes } from '../expression/batch.ts';
import { variable } from '../expression/build.ts';
import { COORDINATES, keyOf, NORMALS, type Expr, type Field } from '../expression/expression.ts';
import { sharedExprs } from '../expression/tape.ts';
import { PLAIN_CHART, POINT_WEIGHT, type Chart } from '../spaces/chart.ts';
import { range } from '../splines/tensor.ts';
import { NO_COEFFICIENTS } from './evaluator.ts';
import type { GridPoints } from './grid-points.ts';
import { dependenceOf } from './kernel.ts';
import { BATCH_SIZE, batchesOf } from './points.ts';
import type { Batch, Entry, Integrator, PointSet, Request, RowSink, Supplier } from './points.ts';
import { Sweep } from './sweep.ts';

/** A field's value at a point is the sum of values[k] c[dofs[k]]. */
export interface Shape {
  dofs: ArrayLike<number>;
  values: ArrayLike<number>;
}

export interface ListedPoint {
  /** Position, normal, `POINT_WEIGHT` (its whole measure), and whatever else a form reads. */
  variables: Record<string, number>;
  /** By `keyOf` the field. */
  shapes: Record<string, Shape>;
}

/** An array of points, or what makes them as they are asked for. */
interface PointList {
  length: number;
  slice(start: number, end: number): readonly ListedPoint[];
}

/** Points that each list their own functions: for what has no tensor structure. */
export class ListedPoints implements PointSet {
  readonly chart = PLAIN_CHART;
  readonly size: number;
  readonly batches: readonly Batch[];
  private readonly list: PointList;
  private current: { first: number; points: readonly ListedPoint[] } | undefined;

  constructor(list: PointList) {
    this.list = list;
    this.size = list.length;
    this.batches = batchesOf(list.length, BATCH_SIZE);
  }

  /** Holds one batch at a time, for sets too large to keep. */
  static onDemand(length: number, pointAt: (index: number) => ListedPoint): ListedPoints {
    return new ListedPoints({
      length,
      slice: (start, end) => range(end - start).map((k) => pointAt(start + k)),
    });
  }

  get points(): readonly ListedPoint[] {
    return this.list.slice(0, this.size);
  }

  isUnknown(): boolean {
    return true;
  }

  supplier(fields: readonly Request[], variables: ReadonlyMap<string, Lanes>): Supplier {
    const example = this.size > 0 ? this.pointsIn(this.batches[0])[0].variables : {};
    const known = [...variables].filter(([name]) => Object.hasOwn(example, name));
    const keys = fields.map(({ leaf }) => keyOf(leaf));
    let coefficients: Float64Array = NO_COEFFICIENTS;
    return {
      load(loaded) {
        coefficients = loaded;
      },
      fill: (batch) => {
        this.pointsIn(batch).forEach((point, lane) => {
          for (const [name, lanes] of known) lanes[lane] = point.variables[name];
          for (let index = 0; index < keys.length; index++) {
            const { dofs, values } = point.shapes[keys[index]];
            let sum = 0;
            for (let k = 0; k < dofs.length; k++) sum += values[k] * coefficients[dofs[k]];
            fields[index].lanes[lane] = sum;
          }
        });
      },
    };
  }

  integrator(entries: readonly Entry[]): Integrator {
    const keyed = entries.map(({ test, trial, output }) => ({
      test: keyOf(test),
      trial: trial && keyOf(trial),
      output,
    }));
    return {
      add: (batch, outputs, sink) => {
        const points = this.pointsIn(batch);
        block.reset();
        points.forEach(({ shapes }, lane) => {
          for (const { test, trial, output } of keyed) {
            block.add(outputs[output][lane], shapes[test], trial === undefined ? UNIT : shapes[trial], sink);
          }
        });
        block.flush(sink);
      },
    };
  }

  forEachClique(visit: (dofs: ArrayLike<number>) => void): void {
    let last = new Set<number>();
    for (const batch of this.batches) {
      for (const { shapes } of this.pointsIn(batch)) {
        const clique = new Set<number>();
        for (const dofs of new Set(Object.values(shapes).map((shape) => shape.dofs))) {
          for (let k = 0; k < dofs.length; k++) clique.add(dofs[k]);
        }
        const dofs = [...clique];
        if (dofs.every((dof) => last.has(dof))) continue;
        visit(dofs);
        last = clique;
      }
    }
  }

  pointsIn({ first, count }: Batch): readonly ListedPoint[] {
    if (this.current?.first !== first)
      this.current = { first, points: this.list.slice(first, first + count) };
    return this.current.points;
  }
}

const UNIT: Shape = { dofs: [0], values: [1] };

/** Sums products of shapes for as long as they share their arrays of dofs, so that the sink gets each row once. */
class LocalBlock {
  private rows: ArrayLike<number> = [];
  private columns: ArrayLike<number> = [];
  private sums: Float64Array[] = [];

  reset(): void {
    this.rows = [];
  }

  add(factor: number, test: Shape, trial: Shape, sink: RowSink): void {
    if (test.dofs !== this.rows || trial.dofs !== this.columns) {
      this.flush(sink);
      this.rows = test.dofs;
      this.columns = trial.dofs;
      const needed = Math.max(test.dofs.length, trial.dofs.length);
      if (this.sums.length < needed) this.sums = range(needed).map(() => new Float64Array(needed));
      for (let a = 0; a < test.dofs.length; a++)
        for (let b = 0; b < trial.dofs.length; b++) this.sums[a][b] = 0;
    }
    const { values } = trial;
    for (let a = 0; a < test.dofs.length; a++) {
      const row = this.sums[a];
      const scale = factor * test.values[a];
      for (let b = 0; b < values.length; b++) row[b] += scale * values[b];
    }
  }

  flush(sink: RowSink): void {
    const { rows, columns, sums } = this;
    for (let a = 0; a < rows.length; a++) sink.addRow(rows[a], columns, sums[a], columns.length);
    this.reset();
  }
}

/** All integrators take turns with it, for a batch each. */
const block = new LocalBlock();

/** Lists the functions behind some fields at each point of a grid, leaving out those that vanish there. */
export function listPoints(grid: GridPoints, fields: readonly Field[]): ListedPoint[] {
  return listCombinations(grid, Object.fromEntries(fields.map((each) => [keyOf(each), each])));
}

const LISTED_VARIABLES = [...COORDINATES, ...NORMALS];

/** Its program gives the rate of each field by each jet, then the variables, then the measure. */
interface Listing {
  jets: Field[];
  program: BatchProgram;
}

const listingsOn = memoised((_chart: Chart) => new WeakMap<readonly Expr[], Listing>());

function listingOf(fields: readonly Expr[], grid: GridPoints): Listing {
  const { chart } = grid;
  return cached(listingsOn(chart), sharedExprs(fields), () => {
    const { jets, rates } = dependenceOf(fields, grid);
    const roots = [...rates.flat(), ...chart.expand(LISTED_VARIABLES.map(variable)), chart.measure];
    return { jets, program: new BatchProgram(roots) };
  });
}

/** As `listPoints`, for expressions that are linear in the fields. Each becomes the shape of its key. */
export function listCombinations(grid: GridPoints, combinations: Record<string, Expr>): ListedPoint[] {
  const keys = Object.keys(combinations);
  const fields = Object.values(combinations);
  const { jets, program } = listingOf(fields, grid);
  const firstVariable = jets.length * fields.length;
  const sweep = new Sweep(grid, [program]);
  const listed: ListedPoint[] = [];
  sweep.forEachBatch(NO_COEFFICIENTS, {}, (batch) => {
    const outputs = sweep.run(program, batch);
    for (let lane = 0; lane < batch.count; lane++) {
      const shapes = keys.map((key, index): [string, Shape] => {
        const sums = new Map<number, number>();
        jets.forEach((jet, at) => {
          const rate = outputs[at * fields.length + index][lane];
          if (rate === 0) return;
          grid.forEachJet(jet, batch.first + lane, (dof, value) => {
            if (value !== 0) sums.set(dof, (sums.get(dof) ?? 0) + rate * value);
          });
        });
        return [key, { dofs: [...sums.keys()], values: [...sums.values()] }];
      });
      const variables = [...LISTED_VARIABLES, POINT_WEIGHT].map((name, at) => [
        name,
        outputs[firstVariable + at][lane],
      ]);
      listed.push({ variables: Object.fromEntries(variables), shapes: Object.fromEntries(shapes) });
    }
  });
  return listed;
}
