import { cached, memoised, sharingByNumbers } from '../cache.ts';
import type { Lanes } from '../expression/batch.ts';
import type { Field } from '../expression/expression.ts';
import type { Patch } from '../geometry/geometry.ts';
import { outwardSign } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { OUTWARD_SIGN, POINT_WEIGHT, type Chart } from '../spaces/chart.ts';
import {
  isRational,
  MAP_SPLINES,
  ORIENTATION,
  ORIGIN,
  PARAMETERS,
  WEIGHT_SPLINE,
} from '../spaces/patch-map.ts';
import type { Spline } from '../spaces/spline-field.ts';
import type { SplineSpace } from '../spaces/spline-space.ts';
import { CONSTANT_BASIS, onThreeAxes, SINGLE_POINT, type Axis, type AxisTable, type Triple } from './axis.ts';
import { forEachFunctionAt, JetEvaluator, restrictSpline, type GridSpline, type Jet } from './grid-spline.ts';
import {
  BATCH_SIZE,
  batchesOf,
  type Batch,
  type Entry,
  type Integrator,
  type PointSet,
  type Request,
  type Supplier,
} from './points.ts';
import { planOf, SumFactorisation } from './sum-factorisation.ts';

/**
 * A tensor grid of points on a part of a patch. A batch is a whole number of lines along u. Grids with equal axes and
 * bases share their tables and buffers, so that one more patch costs little but its arithmetic.
 */
export class GridPoints implements PointSet {
  readonly chart: Chart;
  readonly size: number;
  readonly batches: readonly Batch[];
  readonly space: SplineSpace;
  readonly part: Part;
  readonly axes: Triple<Axis>;
  private readonly patch: Patch;
  private readonly splines: readonly Spline[];
  private readonly restricted = new Map<string, GridSpline>();

  constructor(space: SplineSpace, part: Part, axes: readonly Axis[]) {
    this.space = space;
    this.part = part;
    this.chart = space.chart(part);
    this.axes = sharedAxes(onThreeAxes(axes, SINGLE_POINT));
    this.patch = space.mesh.geometry.patches[part.patch];
    this.splines = space.splines[part.patch];
    this.size = axes.reduce((size, axis) => size * axis.parameters.length, 1);
    const lineLength = axes[0].parameters.length;
    this.batches = batchesOf(this.size, lineLength * Math.ceil(BATCH_SIZE / lineLength));
  }

  isUnknown(leaf: Field): boolean {
    return this.splines.some(({ name }) => name === leaf.name);
  }

  supplier(fields: readonly Request[], variables: ReadonlyMap<string, Lanes>): Supplier {
    const { nurbs, orientation } = this.patch;
    const sources = jetsBySpline(fields, nurbs.bases.length).map(({ leaves, jets }) => {
      const spline = this.splineFor(leaves);
      return { spline, evaluator: evaluatorOf(jets, spline.tables), isUnknown: this.isUnknown(leaves[0]) };
    });
    const sign = outwardSign(this.part);
    const weights = variables.get(POINT_WEIGHT);
    const [along, across, through] = this.axes.map((axis) => axis.weights);
    return {
      load(coefficients) {
        variables.get(ORIENTATION)?.fill(orientation);
        variables.get(OUTWARD_SIGN)?.fill(sign);
        nurbs.bases.forEach((_, axis) => variables.get(ORIGIN[axis])?.fill(nurbs.points[axis]));
        for (const { spline, evaluator, isUnknown } of sources)
          evaluator.load(spline, isUnknown ? coefficients : undefined);
      },
      fill({ first, count }) {
        for (let lane = 0; lane < count; lane += along.length) {
          const line = (first + lane) / along.length;
          const j = line % across.length;
          const k = (line - j) / across.length;
          for (const { evaluator } of sources) evaluator.fillLine(j, k, lane);
          if (!weights) continue;
          for (let i = 0; i < along.length; i++) weights[lane + i] = along[i] * across[j] * through[k];
        }
      },
    };
  }

  /** `tests` may be other functions than the space's own. */
  integrator(entries: readonly Entry[], tests?: GridSpline): Integrator {
    const block = blockOf(entries, this.part.ends.length);
    const test = tests ?? this.splineFor(block.tests);
    const trial = block.trials.length > 0 ? this.splineFor(block.trials) : unitOn(this.axes);
    const plan = planOf(block.gridEntries, test.tables, trial.tables, this.batches[0].count);
    return new SumFactorisation(plan, test, trial);
  }

  forEachClique(visit: (dofs: ArrayLike<number>) => void): void {
    const splines = this.splines.map(({ name }) => this.restrict(name, 0));
    // An element starts wherever some spline's functions change.
    const [alongU, alongV, alongW] = this.axes.map(({ parameters }, axis) =>
      [...parameters.keys()].filter((point) =>
        splines.some(
          ({ tables }) => point === 0 || tables[axis].first[point] !== tables[axis].first[point - 1],
        ),
      ),
    );
    const functions = splines.map(({ tables }) => tables.reduce((count, table) => count * table.width, 1));
    const clique = new Int32Array(functions.reduce((a, b) => a + b));
    for (const k of alongW) {
      for (const j of alongV) {
        for (const i of alongU) {
          let count = 0;
          for (const spline of splines) {
            forEachFunctionAt(spline, [i, j, k], (local) => (clique[count++] = spline.dofs[local]));
          }
          visit(clique);
        }
      }
    }
  }

  /** Visits the dof and the jet of each function that lives at a point. */
  forEachJet(jet: Field, point: number, visit: (dof: number, value: number) => void): void {
    const spline = this.splineFor([jet]);
    const orders = ordersOf(jet.by, this.part.ends.length);
    const [along, across, through] = spline.tables.map((table, axis) => table.derivatives[orders[axis]]);
    const [countU, countV] = this.axes.map((axis) => axis.parameters.length);
    const line = Math.floor(point / countU);
    forEachFunctionAt(
      spline,
      [point % countU, line % countV, Math.floor(line / countV)],
      (local, a, b, c) => {
        visit(spline.dofs[local], spline.scale[local] * along[a] * across[b] * through[c]);
      },
    );
  }

  /** The one spline that the jets belong to, tabulated far enough for all of them. */
  private splineFor(jets: readonly Field[]): GridSpline {
    let order = 0;
    for (const { by } of jets) order = Math.max(order, by.length);
    return this.restrict(jets[0].name, order);
  }

  private restrict(name: string, order: number): GridSpline {
    let spline = this.restricted.get(name);
    if (!spline || spline.tables[0].derivatives.length <= order) {
      const whole = this.splines.find((each) => each.name === name) ?? mapSplineOf(this.patch, name);
      spline = restrictSpline(whole, this.axes, order);
      this.restricted.set(name, spline);
    }
    return spline;
  }
}

// prettier-ignore
const sharedAxes = sharingByNumbers(([u, v, w]: Triple<Axis>) => [
  u.parameters, u.weights, u.anchors,
  v.parameters, v.weights, v.anchors,
  w.parameters, w.weights, w.anchors,
]);

const ordersOf = memoised((by: string, dimension: number): Triple<number> => {
  const orders = PARAMETERS.slice(0, dimension).map((letter) => by.split(letter).length - 1);
  return onThreeAxes(orders, 0);
});

const jetsBySpline = memoised((fields: readonly Request[], dimension: number) =>
  [...Map.groupBy(fields, ({ leaf }) => leaf.name).values()].map((requests) => ({
    leaves: requests.map(({ leaf }) => leaf),
    jets: requests.map(({ leaf, lanes }): Jet => ({ orders: ordersOf(leaf.by, dimension), lanes })),
  })),
);

const evaluatorOf = memoised(
  (jets: readonly Jet[], tables: Triple<AxisTable>) => new JetEvaluator(tables, jets),
);

const blockOf = memoised((entries: readonly Entry[], dimension: number) => ({
  tests: entries.map(({ test }) => test),
  trials: entries.flatMap(({ trial }) => trial ?? []),
  gridEntries: entries.map(({ test, trial, output }) => {
    return { test: ordersOf(test.by, dimension), trial: ordersOf(trial?.by ?? '', dimension), output };
  }),
}));

/** The trial "space" of a vector. */
const UNIT: Spline = {
  name: 'one',
  bases: [CONSTANT_BASIS, CONSTANT_BASIS, CONSTANT_BASIS],
  dofs: Int32Array.of(0),
  scale: Float64Array.of(1),
};

const unitOn = memoised((axes: Triple<Axis>) => restrictSpline(UNIT, axes, 0));

const mapSplines = new WeakMap<Patch['nurbs'], Map<string, Spline>>();

/** Made once, so that a single point costs the same on a patch of any size. */
function mapSplineOf(patch: Patch, name: string): Spline {
  const ofPatch = cached(mapSplines, patch.nurbs, () => new Map<string, Spline>());
  return cached(ofPatch, name, () => mapSpline(patch, name));
}

/** A spline of the geometry, whose scale holds its coefficients. It starts at the origin to keep digits. */
function mapSpline({ nurbs }: Patch, name: string): Spline {
  const { bases, points } = nurbs;
  const weights = isRational(nurbs) ? nurbs.weights : nurbs.weights.slice().fill(1);
  const axis = MAP_SPLINES.indexOf(name);
  const scale =
    name === WEIGHT_SPLINE
      ? weights
      : weights.map((weight, index) => weight * (points[index * bases.length + axis] - points[axis]));
  return { name, bases, dofs: new Int32Array(weights.length), scale };
}
