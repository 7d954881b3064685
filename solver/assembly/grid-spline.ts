import { memoised, sharingByNumbers } from '../cache.ts';
import type { Lanes } from '../expression/batch.ts';
import type { Spline } from '../spaces/spline-field.ts';
import { basisSize, type Basis } from '../splines/basis.ts';
import { CONSTANT_BASIS, onThreeAxes, tabulate, type Axis, type AxisTable, type Triple } from './axis.ts';

/** The functions of a spline that live on a grid of points, first axis fastest. */
export interface GridSpline {
  tables: Triple<AxisTable>;
  dofs: Int32Array;
  scale: Float64Array;
}

/** A patch's list of bases comes up for each of its splines and grids, and is compared once. */
const sharedBases = memoised(
  sharingByNumbers((bases: readonly Basis[]) => [
    bases.map(({ degree }) => degree),
    ...bases.map(({ knots }) => knots),
  ]),
);

const tablesOf = memoised((bases: readonly Basis[], axes: Triple<Axis>, order: number) => {
  const tables = onThreeAxes(bases, CONSTANT_BASIS).map((basis, axis) => tabulate(basis, axes[axis], order));
  return tables as Triple<AxisTable>;
});

/** Splines with equal bases, on the same axes, get the same tables. */
export function restrictSpline(spline: Spline, axes: Triple<Axis>, order: number): GridSpline {
  const tables = tablesOf(sharedBases(spline.bases), axes, order);
  const [along, across, through] = tables;
  const size = along.count * across.count * through.count;
  if (size === spline.dofs.length) return { tables, dofs: spline.dofs, scale: spline.scale };

  const bases = onThreeAxes(spline.bases, CONSTANT_BASIS);
  const dofs = new Int32Array(size);
  const scale = new Float64Array(size);
  let local = 0;
  for (let k = through.start; k < through.start + through.count; k++) {
    for (let j = across.start; j < across.start + across.count; j++) {
      const row = along.start + basisSize(bases[0]) * (j + basisSize(bases[1]) * k);
      for (let i = 0; i < along.count; i++, local++) {
        dofs[local] = spline.dofs[row + i];
        scale[local] = spline.scale[row + i];
      }
    }
  }
  return { tables, dofs, scale };
}

/** Visits the functions that live at a grid point: their place in the spline, and in each table. */
export function forEachFunctionAt(
  { tables: [along, across, through] }: GridSpline,
  [i, j, k]: Triple<number>,
  visit: (local: number, a: number, b: number, c: number) => void,
): void {
  for (let c = 0; c < through.width; c++) {
    for (let b = 0; b < across.width; b++) {
      const row =
        along.first[i] + along.count * (across.first[j] + b + across.count * (through.first[k] + c));
      for (let a = 0; a < along.width; a++) {
        visit(row + a, i * along.width + a, j * across.width + b, k * through.width + c);
      }
    }
  }
}

/** Coefficients with the outer axes evaluated at the current plane or line. */
interface Slice {
  source: Float64Array;
  order: number;
  values: Float64Array;
}

/** A derivative of a spline by its order along each axis, and where its values go. */
export interface Jet {
  orders: Triple<number>;
  lanes: Lanes;
}

/**
 * Evaluates jets line by line, one axis at a time, so that a point costs degree + 1 products. It serves every
 * spline that has its tables, one after another.
 */
export class JetEvaluator {
  private readonly tables: Triple<AxisTable>;
  private readonly coefficients: Float64Array;
  private readonly planes: Slice[];
  private readonly lines: Slice[];
  private readonly jets: Slice[];

  constructor(tables: Triple<AxisTable>, jets: readonly Jet[]) {
    const [along, across, through] = tables;
    const planeSize = along.count * across.count;
    const planes = new Map<string, Slice>();
    const lines = new Map<string, Slice>();
    this.tables = tables;
    this.coefficients = new Float64Array(planeSize * through.count);
    this.jets = jets.map(({ orders, lanes }) => {
      const plane = sliceIn(planes, `${orders[2]}`, this.coefficients, orders[2], planeSize);
      const line = sliceIn(lines, `${orders[1]} ${orders[2]}`, plane, orders[1], along.count);
      return { source: line, order: orders[0], values: lanes };
    });
    this.planes = [...planes.values()];
    this.lines = [...lines.values()];
  }

  /** Without coefficients, the spline's scale stands for them. */
  load({ dofs, scale }: GridSpline, coefficients?: Float64Array): void {
    for (let local = 0; local < dofs.length; local++) {
      this.coefficients[local] = coefficients ? scale[local] * coefficients[dofs[local]] : scale[local];
    }
  }

  /** Writes line (j, k) of the grid to the lanes from `lane` on. Lines must come in order. */
  fillLine(j: number, k: number, lane: number): void {
    const { tables } = this;
    if (j === 0) for (const plane of this.planes) evaluateSlice(plane, tables[2], k);
    for (const line of this.lines) evaluateSlice(line, tables[1], j);
    for (const jet of this.jets) evaluateLine(jet, tables[0], lane);
  }
}

function sliceIn(
  slices: Map<string, Slice>,
  key: string,
  source: Float64Array,
  order: number,
  size: number,
): Float64Array {
  const slice = slices.get(key) ?? { source, order, values: new Float64Array(size) };
  slices.set(key, slice);
  return slice.values;
}

function evaluateSlice({ source, order, values }: Slice, table: AxisTable, point: number): void {
  const size = values.length;
  const { width } = table;
  const functions = table.derivatives[order];
  const start = table.first[point] * size;
  for (let index = 0; index < size; index++) values[index] = functions[point * width] * source[start + index];
  for (let a = 1; a < width; a++) {
    const factor = functions[point * width + a];
    for (let index = 0; index < size; index++) values[index] += factor * source[start + a * size + index];
  }
}

function evaluateLine({ source, order, values }: Slice, table: AxisTable, lane: number): void {
  const { first, width } = table;
  const functions = table.derivatives[order];
  for (let point = 0; point < first.length; point++) {
    const start = first[point];
    let sum = 0;
    for (let a = 0; a < width; a++) sum += functions[point * width + a] * source[start + a];
    values[lane + point] = sum;
  }
}
