import { cached } from '../cache.ts';
import { BatchProgram } from '../expression/batch.ts';
import { multiply, variable } from '../expression/build.ts';
import { COORDINATES, type Expr, type Variables } from '../expression/expression.ts';
import type { Chart } from '../spaces/chart.ts';
import type { PointSet } from './points.ts';
import { Sweep } from './sweep.ts';

/** For expressions that read no field. */
export const NO_COEFFICIENTS = new Float64Array(0);

/** Evaluates or integrates expressions on sets of points, compiling once for each chart. */
export class Evaluator {
  private readonly exprs: readonly Expr[];
  private readonly plain = new Map<Chart, BatchProgram>();
  private readonly weighted = new Map<Chart, BatchProgram>();
  private readonly sweeps = new WeakMap<PointSet, Map<BatchProgram, Sweep>>();

  constructor(exprs: readonly Expr[]) {
    this.exprs = exprs;
  }

  /** Each expression's value at every point. */
  values(
    points: PointSet,
    variables: Variables = {},
    coefficients: Float64Array = NO_COEFFICIENTS,
  ): Float64Array[] {
    const { chart } = points;
    const program = cached(this.plain, chart, () => new BatchProgram(chart.expand(this.exprs)));
    const values = this.exprs.map(() => new Float64Array(points.size));
    const sweep = this.sweepOf(points, program);
    sweep.forEachBatch(coefficients, variables, (batch) => {
      const outputs = sweep.run(program, batch);
      values.forEach((each, index) => each.set(outputs[index].subarray(0, batch.count), batch.first));
    });
    return values;
  }

  integrals(
    points: PointSet,
    variables: Variables = {},
    coefficients: Float64Array = NO_COEFFICIENTS,
  ): number[] {
    const { chart } = points;
    const program = cached(this.weighted, chart, () => {
      return new BatchProgram(chart.expand(this.exprs).map((expr) => multiply(expr, chart.measure)));
    });
    const totals = this.exprs.map(() => 0);
    const sweep = this.sweepOf(points, program);
    sweep.forEachBatch(coefficients, variables, (batch) => {
      sweep.run(program, batch).forEach((lanes, index) => {
        let sum = 0;
        for (let lane = 0; lane < batch.count; lane++) sum += lanes[lane];
        totals[index] += sum;
      });
    });
    return totals;
  }

  /** The position of the first point at which an expression is not finite. */
  firstSingularPoint(
    points: PointSet,
    dimension: number,
    variables: Variables,
    coefficients?: Float64Array,
  ): number[] | undefined {
    for (const values of this.values(points, variables, coefficients)) {
      const index = values.findIndex((value) => !Number.isFinite(value));
      if (index >= 0) return positionsOf(points, dimension).map((coordinate) => coordinate[index]);
    }
    return undefined;
  }

  private sweepOf(points: PointSet, program: BatchProgram): Sweep {
    const sweeps = cached(this.sweeps, points, () => new Map<BatchProgram, Sweep>());
    return cached(sweeps, program, () => new Sweep(points, [program]));
  }
}

/** Each coordinate of every point. */
export function positionsOf(points: PointSet, dimension: number): Float64Array[] {
  return new Evaluator(COORDINATES.slice(0, dimension).map(variable)).values(points);
}

const measurePrograms = new WeakMap<Chart, BatchProgram>();

/** The volume, area or length that each point stands for. */
export function measuresOf(points: PointSet): Float64Array {
  const program = cached(measurePrograms, points.chart, () => new BatchProgram([points.chart.measure]));
  const sweep = new Sweep(points, [program]);
  const measures = new Float64Array(points.size);
  sweep.forEachBatch(NO_COEFFICIENTS, {}, (batch) => {
    measures.set(sweep.run(program, batch)[0].subarray(0, batch.count), batch.first);
  });
  return measures;
}
