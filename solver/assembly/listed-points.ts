import { BatchProgram, type Lanes } from '../expression/batch.ts';
import { variable } from '../expression/build.ts';
import { COORDINATES, keyOf, NORMALS, type Expr, type Field } from '../expression/expression.ts';
import { PLAIN_CHART, POINT_WEIGHT } from '../spaces/chart.ts';
import { NO_COEFFICIENTS } from './evaluator.ts';
import type { GridPoints } from './grid-points.ts';
import { dependenceOf } from './kernel.ts';
import { BATCH_SIZE, batchesOf } from './points.ts';
import type { Batch, Entry, Integrator, PointSet, Request, Supplier } from './points.ts';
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

/** Points that each list their own functions: for what has no tensor structure. */
export class ListedPoints implements PointSet {
  readonly chart = PLAIN_CHART;
  readonly size: number;
  readonly batches: readonly Batch[];
  readonly points: readonly ListedPoint[];

  constructor(points: readonly ListedPoint[]) {
    this.points = points;
    this.size = points.length;
    this.batches = batchesOf(points.length, BATCH_SIZE);
  }

  isUnknown(): boolean {
    return true;
  }

  supplier(fields: readonly Request[], variables: ReadonlyMap<string, Lanes>): Supplier {
    const { points } = this;
    const known = [...variables].filter(([name]) => Object.hasOwn(points[0]?.variables ?? {}, name));
    const keys = fields.map(({ leaf }) => keyOf(leaf));
    let coefficients: Float64Array = NO_COEFFICIENTS;
    return {
      load(loaded) {
        coefficients = loaded;
      },
      fill({ first, count }) {
        for (let lane = 0; lane < count; lane++) {
          const point = points[first + lane];
          for (const [name, lanes] of known) lanes[lane] = point.variables[name];
          for (let index = 0; index < keys.length; index++) {
            const { dofs, values } = point.shapes[keys[index]];
            let sum = 0;
            for (let k = 0; k < dofs.length; k++) sum += values[k] * coefficients[dofs[k]];
            fields[index].lanes[lane] = sum;
          }
        }
      },
    };
  }

  integrator(entries: readonly Entry[]): Integrator {
    const { points } = this;
    const keyed = entries.map(({ test, trial, output }) => ({
      test: keyOf(test),
      trial: trial && keyOf(trial),
      output,
    }));
    let row = new Float64Array(0);
    return {
      add({ first, count }, outputs, sink) {
        for (let lane = 0; lane < count; lane++) {
          const { shapes } = points[first + lane];
          for (const entry of keyed) {
            const test = shapes[entry.test];
            const { dofs, values } = entry.trial === undefined ? UNIT : shapes[entry.trial];
            if (row.length < dofs.length) row = new Float64Array(2 * dofs.length);
            for (let a = 0; a < test.dofs.length; a++) {
              const factor = outputs[entry.output][lane] * test.values[a];
              for (let b = 0; b < dofs.length; b++) row[b] = factor * values[b];
              sink.addRow(test.dofs[a], dofs, row, dofs.length);
            }
          }
        }
      },
    };
  }

  forEachClique(visit: (dofs: ArrayLike<number>) => void): void {
    let last = new Set<number>();
    for (const { shapes } of this.points) {
      const clique = new Set(Object.values(shapes).flatMap(({ dofs }) => Array.from(dofs)));
      const dofs = [...clique];
      if (dofs.every((dof) => last.has(dof))) continue;
      visit(dofs);
      last = clique;
    }
  }
}

const UNIT: Shape = { dofs: [0], values: [1] };

/** Lists the functions behind some fields at each point of a grid, leaving out those that vanish there. */
export function listPoints(grid: GridPoints, fields: readonly Field[]): ListedPoint[] {
  return listCombinations(grid, Object.fromEntries(fields.map((each) => [keyOf(each), each])));
}

/** As `listPoints`, for expressions that are linear in the fields. Each becomes the shape of its key. */
export function listCombinations(grid: GridPoints, combinations: Record<string, Expr>): ListedPoint[] {
  const keys = Object.keys(combinations);
  const fields = Object.values(combinations);
  const { jets, rates } = dependenceOf(fields, grid);
  const names = [...COORDINATES, ...NORMALS];
  const program = new BatchProgram([
    ...rates.flat(),
    ...grid.chart.expand(names.map(variable)),
    grid.chart.measure,
  ]);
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
      const variables = [...names, POINT_WEIGHT].map((name, at) => [name, outputs[firstVariable + at][lane]]);
      listed.push({ variables: Object.fromEntries(variables), shapes: Object.fromEntries(shapes) });
    }
  });
  return listed;
}
