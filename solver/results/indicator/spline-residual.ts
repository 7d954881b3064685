import { CONSTANT_BASIS, onThreeAxes, SINGLE_POINT, tabulate } from '../../assembly/axis.ts';
import type { Axis, AxisTable, Triple } from '../../assembly/axis.ts';
import type { GridPoints } from '../../assembly/grid-points.ts';
import type { GridSpline } from '../../assembly/grid-spline.ts';
import type { Entry, Integrator, RowSink } from '../../assembly/points.ts';
import { memoised, sharing } from '../../cache.ts';
import { isOuterSide, sideOf } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { PARAMETERS } from '../../spaces/patch-map.ts';
import type { Spline } from '../../spaces/spline-field.ts';
import { product } from '../../splines/tensor.ts';
import { testFunctions, type Line, type TestFunctions } from './test-functions.ts';

/** The third axis of a plane patch. */
const FLAT: TestFunctions = {
  elements: [0],
  supports: [[0]],
  masses: [1],
  rates: [0],
  isBubble: [false],
  constant: [1],
  linear: [0],
  tableOn: (_, order) => tabulate(CONSTANT_BASIS, SINGLE_POINT, order),
};

/** The components of a field, and joined patches, mostly share their test functions. */
const sharedLine = sharing(({ degree, order, borders, isCut }: Line) =>
  [degree, order, borders, isCut].join(' '),
);
const functionsOf = memoised(testFunctions);

/** The products of three directions' functions, on a grid. */
const testsOn = memoised((axes: Triple<Axis>, order: number, ...functions: TestFunctions[]): GridSpline => {
  const tables = functions.map((each, axis) => each.tableOn(axes[axis], order)) as Triple<AxisTable>;
  const dofs = rowsOf(tables, functions);
  return { tables, dofs, scale: new Float64Array(dofs.length).fill(1) };
});

/** What is left of one spline's equations on one patch, when they are tested with richer functions than its own. */
export class SplineResidual {
  readonly name: string;
  readonly order: number;
  /** These have an entry for each direction. */
  readonly lines: Line[];
  readonly heldEnds: boolean[][] = [];
  readonly functions: TestFunctions[];
  /** The factor of the square of the highest derivative along the direction, in each element. */
  readonly moduli: Float64Array[];
  /** For each product of the directions' functions, u fastest. */
  readonly values: Float64Array;

  constructor(
    spline: Spline,
    body: GridPoints,
    moduli: Map<string, Float64Array>,
    isHeldAt: (side: Part) => boolean,
  ) {
    const { geometry, divisions } = body.space.mesh;
    const { patch } = body.part;
    const order = Math.max(...[...moduli.keys()].map((by) => by.length));
    this.name = spline.name;
    this.order = order;
    this.lines = divisions[patch].map(({ breaks }, direction) => {
      const sides = ([0, 1] as const).map((end) => sideOf(patch, geometry.dimension, direction, end));
      const isOuter = sides.map((side) => isOuterSide(geometry, side));
      const held = sides.map((side, end) => isOuter[end] && isHeldAt(side));
      this.heldEnds.push(held);
      // Where the map has a kink, or the space is too rough for its form, a seam may join the elements.
      const isCut = breaks.map(
        ({ continuity, geometryContinuity }) => geometryContinuity < 1 || continuity < order - 1,
      );
      isCut[0] = held[0] || !isOuter[0];
      isCut[breaks.length - 1] = held[1] || !isOuter[1];
      const borders = breaks.map(({ value }) => value);
      return { degree: spline.bases[direction].degree, borders, isCut, isHeld: held.includes(true), order };
    });
    const none = new Float64Array(product(this.counts));
    this.moduli = this.lines.map((_, direction) => moduli.get(PARAMETERS[direction].repeat(order)) ?? none);
    this.functions = this.lines.map((line) => functionsOf(sharedLine(line)));
    this.values = new Float64Array(product(this.functions.map(({ masses }) => masses.length)));
  }

  /** Of the elements. */
  get counts(): number[] {
    return this.lines.map(({ borders }) => borders.length - 1);
  }

  /** None for a term on a cut, where the test functions vanish. */
  integratorsOn(points: GridPoints, entries: readonly Entry[]): Integrator[] {
    const { values, lines } = this;
    if (points.part.ends.some((end, direction) => end !== null && lines[direction].isCut.at(-end))) return [];
    const order = Math.max(...entries.map(({ test }) => test.by.length));
    const functions = onThreeAxes(this.functions, FLAT);
    const integrator = points.integrator(entries, testsOn(points.axes, order, ...functions));
    const sink: RowSink = { addRow: (row, _columns, added) => void (values[row] += added[0]) };
    return [{ add: (batch, outputs) => integrator.add(batch, outputs, sink) }];
  }

  /** Adds r(v)^2 / a(v, v) of each test function v to its elements evenly, under the directions in which v is a bubble. */
  addErrors(byDirection: readonly Float64Array[]): void {
    const { values } = this;
    const [countU, countV] = this.counts;
    const [u, v, w = FLAT] = this.functions;
    const [modulusU, modulusV, modulusW = modulusU] = this.moduli;
    const [errorsU, errorsV, errorsW = errorsU] = byDirection;
    // One degree more removes ever less of a singular error as the degree rises, and less for a potential.
    const degree = Math.min(...this.lines.map((line) => line.degree));
    const shortfall = Math.max(1, degree - 1) * (this.order === 2 ? 1.5 : 1);
    const owners = new Int32Array(8);
    for (let k = 0, row = 0; k < w.masses.length; k++) {
      for (let j = 0; j < v.masses.length; j++) {
        const starts = w.supports[k].flatMap((layer) =>
          v.supports[j].map((line) => countU * (line + countV * layer)),
        );
        for (let i = 0; i < u.masses.length; i++, row++) {
          let count = 0;
          let alongU = 0;
          let alongV = 0;
          let alongW = 0;
          for (const start of starts) {
            for (const element of u.supports[i]) {
              const at = (owners[count++] = start + element);
              alongU += modulusU[at] * u.rates[i];
              alongV += modulusV[at] * v.rates[j];
              alongW += modulusW[at] * w.rates[k];
            }
          }
          // This is `count` times the energy, which leaves each element its share.
          const energy = (alongU + alongV + alongW) * u.masses[i] * v.masses[j] * w.masses[k];
          if (u.isBubble[i] || v.isBubble[j] || w.isBubble[k]) {
            if (!u.isBubble[i]) alongU = 0;
            if (!v.isBubble[j]) alongV = 0;
            if (!w.isBubble[k]) alongW = 0;
          }
          const perRate = (shortfall * values[row] * values[row]) / (energy * (alongU + alongV + alongW));
          if (!(perRate < Infinity)) continue;
          for (let owner = 0; owner < count; owner++) {
            errorsU[owners[owner]] += perRate * alongU;
            errorsV[owners[owner]] += perRate * alongV;
            errorsW[owners[owner]] += perRate * alongW;
          }
        }
      }
    }
  }
}

/** The places, among all functions, of those that live on the tables' points. */
function rowsOf([u, v, w]: readonly AxisTable[], functions: readonly TestFunctions[]): Int32Array {
  const [countU, countV] = functions.map(({ masses }) => masses.length);
  const rows = new Int32Array(u.count * v.count * w.count);
  for (let k = 0, local = 0; k < w.count; k++) {
    for (let j = 0; j < v.count; j++) {
      const start = u.start + countU * (v.start + j + countV * (w.start + k));
      for (let i = 0; i < u.count; i++) rows[local++] = start + i;
    }
  }
  return rows;
}
