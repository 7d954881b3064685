import { memoised } from '../cache.ts';
import { BatchProgram } from '../expression/batch.ts';
import { multiply, variable } from '../expression/build.ts';
import { COORDINATES, type Expr, type Variables } from '../expression/expression.ts';
import { sharedExprs } from '../expression/tape.ts';
import type { Chart } from '../spaces/chart.ts';
import type { PointSet } from './points.ts';
import { Sweep } from './sweep.ts';

/** For expressions that read no field. */
export const NO_COEFFICIENTS = new Float64Array(0);

const valueProgram = memoised(
  (chart: Chart, exprs: readonly Expr[]) => new BatchProgram(chart.expand(exprs)),
);

const integralProgram = memoised((chart: Chart, exprs: readonly Expr[]) => {
  return new BatchProgram(chart.expand(exprs).map((expr) => multiply(expr, chart.measure)));
});

/** Evaluates or integrates expressions on sets of points. Equal expressions are compiled once for each chart. */
export class Evaluator {
  private readonly exprs: readonly Expr[];

  constructor(exprs: readonly Expr[]) {
    this.exprs = sharedExprs([...exprs]);
  }

  /** Each expression's value at every point. */
  values(
    points: PointSet,
    variables: Variables = {},
    coefficients: Float64Array = NO_COEFFICIENTS,
  ): Float64Array[] {
    const program = valueProgram(points.chart, this.exprs);
    const values = this.exprs.map(() => new Float64Array(points.size));
    const sweep = new Sweep(points, [program]);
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
    const program = integralProgram(points.chart, this.exprs);
    const totals = this.exprs.map(() => 0);
    const sweep = new Sweep(points, [program]);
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
}

const positionEvaluator = memoised(
  (dimension: number) => new Evaluator(COORDINATES.slice(0, dimension).map(variable)),
);

/** Each coordinate of every point. */
export function positionsOf(points: PointSet, dimension: number): Float64Array[] {
  return positionEvaluator(dimension).values(points);
}

const measureProgram = memoised((measure: Expr) => new BatchProgram([measure]));

/** The volume, area or length that each point stands for. */
export function measuresOf(points: PointSet): Float64Array {
  return valuesOfMeasure(points.chart.measure, points);
}

/** The same for the geometry itself, whatever it stands for. */
export function densitiesOf(points: PointSet): Float64Array {
  return valuesOfMeasure(points.chart.density, points);
}

function valuesOfMeasure(measure: Expr, points: PointSet): Float64Array {
  const program = measureProgram(measure);
  const sweep = new Sweep(points, [program]);
  const measures = new Float64Array(points.size);
  sweep.forEachBatch(NO_COEFFICIENTS, {}, (batch) => {
    measures.set(sweep.run(program, batch)[0].subarray(0, batch.count), batch.first);
  });
  return measures;
}
