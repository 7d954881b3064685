import type { Lanes } from '../expression/batch.ts';
import type { Spline } from '../spaces/spline-field.ts';
import { basisSize } from '../splines/basis.ts';
import { CONSTANT_BASIS, onThreeAxes, tabulate, type Axis, type AxisTable, type Triple } from './axis.ts';

/** The functions of a spline that live on a grid of points, first axis fastest. */
export interface GridSpline {
  tables: Triple<AxisTable>;
  dofs: Int32Array;
  scale: Float64Array;
}

export function restrictSpline(spline: Spline, axes: Triple<Axis>, order: number): GridSpline {
  const bases = onThreeAxes(spline.bases, CONSTANT_BASIS);
  const tables = bases.map((basis, axis) => tabulate(basis, axes[axis], order)) as Triple<AxisTable>;
  const [along, across, through] = tables;
  const size = along.count * across.count * through.count;
  if (size === spline.dofs.length) return { tables, dofs: spline.dofs, scale: spline.scale };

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

/** Evaluates jets of one spline line by line, one axis at a time, so that a point costs degree + 1 products. */
export class JetEvaluator {
  private readonly spline: GridSpline;
  private readonly coefficients: Float64Array;
  private readonly planes = new Map<string, Slice>();
  private readonly lines = new Map<string, Slice>();
  private readonly jets: Slice[] = [];

  constructor(spline: GridSpline, jets: readonly { orders: Triple<number>; lanes: Lanes }[]) {
    this.spline = spline;
    this.coefficients = spline.scale.slice();
    const [along, across] = spline.tables;
    for (const { orders, lanes } of jets) {
      const planeSize = along.count * across.count;
      const plane = sliceIn(this.planes, `${orders[2]}`, this.coefficients, orders[2], planeSize);
      const line = sliceIn(this.lines, `${orders[1]} ${orders[2]}`, plane, orders[1], along.count);
      this.jets.push({ source: line, order: orders[0], values: lanes });
    }
  }

  /** Until this is called, the spline's scale stands for its coefficients. */
  load(coefficients: Float64Array): void {
    const { dofs, scale } = this.spline;
    for (let local = 0; local < dofs.length; local++) {
      this.coefficients[local] = scale[local] * coefficients[dofs[local]];
    }
  }

  /** Writes line (j, k) of the grid to the lanes from `lane` on. Lines must come in order. */
  fillLine(j: number, k: number, lane: number): void {
    const [along, across, through] = this.spline.tables;
    if (j === 0) for (const plane of this.planes.values()) evaluateSlice(plane, through, k);
    for (const line of this.lines.values()) evaluateSlice(line, across, j);
    for (const jet of this.jets) evaluateLine(jet, along, lane);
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
  values.fill(0);
  for (let a = 0; a < table.width; a++) {
    const factor = table.derivatives[order][point * table.width + a];
    const start = (table.first[point] + a) * size;
    for (let index = 0; index < size; index++) values[index] += factor * source[start + index];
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
