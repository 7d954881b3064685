// Spline systems on the unit square and cube, as sums of Kronecker products of one-dimensional matrices.
import type { LinearSolver } from '../../../solver/linear/linear-solver.ts';
import {
  createMatrix,
  multiply,
  type SparseMatrix,
  type UnknownLayout,
} from '../../../solver/linear/matrix.ts';
import { createLayout } from '../../../solver/spaces/layout.ts';

export interface System {
  matrix: SparseMatrix;
  layout: UnknownLayout;
}

export function random(seed: number) {
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    return seed / 2 ** 31;
  };
}

/** Collects entries in any order. A symmetric matrix takes those on and above the diagonal. */
export class Builder {
  readonly rows: Map<number, [number, number]>[];

  constructor(size: number) {
    this.rows = Array.from({ length: size }, (_, row) => new Map([[row, [0, 0]]]));
  }

  add(row: number, column: number, value: number) {
    const entries = this.rows[Math.min(row, column)];
    const pair = entries.get(Math.max(row, column)) ?? [0, 0];
    pair[row <= column ? 0 : 1] += value;
    entries.set(Math.max(row, column), pair);
    return this;
  }

  build(symmetric = true): SparseMatrix {
    const sorted = this.rows.map((entries) => [...entries].sort((a, b) => a[0] - b[0]));
    const rowStarts = new Int32Array(sorted.length + 1);
    sorted.forEach((entries, row) => (rowStarts[row + 1] = rowStarts[row] + entries.length));
    const all = sorted.flat();
    const columns = Int32Array.from(all, ([column]) => column);
    const matrix = createMatrix({ size: sorted.length, rowStarts, columns }, symmetric);
    all.forEach(([, [upper, lower]], entry) => {
      matrix.upper[entry] = upper;
      if (matrix.lower) matrix.lower[entry] = lower;
    });
    return matrix;
  }
}

/** Splines on [0, 1], without the first and last `dropped` functions. */
export interface Line {
  degree: number;
  elements: number;
  /** How often each inner knot stands. */
  repeats?: number;
  dropped?: [number, number];
}

function knotsOf({ degree, elements, repeats = 1 }: Line) {
  const inner = Array.from(
    { length: (elements - 1) * repeats },
    (_, i) => (Math.floor(i / repeats) + 1) / elements,
  );
  return [...Array(degree + 1).fill(0), ...inner, ...Array(degree + 1).fill(1)];
}

function spline(knots: number[], i: number, degree: number, order: number, x: number): number {
  if (x < knots[i] || x >= knots[i + degree + 1] || order > degree) return 0;
  if (degree === 0) return 1;
  const lower = Math.max(order - 1, 0);
  const left = spline(knots, i, degree - 1, lower, x) / (knots[i + degree] - knots[i] || 1);
  const right = spline(knots, i + 1, degree - 1, lower, x) / (knots[i + degree + 1] - knots[i + 1] || 1);
  return order > 0 ? degree * (left - right) : (x - knots[i]) * left + (knots[i + degree + 1] - x) * right;
}

function functionsOf(line: Line) {
  const knots = knotsOf(line);
  const [first, last] = line.dropped ?? [0, 0];
  return Array.from({ length: knots.length - line.degree - 1 - first - last }, (_, index) => {
    const i = index + first;
    const [start, end] = [knots[i], knots[i + line.degree + 1]];
    return { start, end, at: (order: number, x: number) => spline(knots, i, line.degree, order, x) };
  });
}

const GAUSS = [
  [0.3399810435848563, 0.6521451548625461],
  [0.8611363115940526, 0.3478548451374538],
].flatMap(([x, weight]) => [-x, x].map((point) => [(1 + point) / 2, weight / 2]));

/** For each function of `a`, the integrals of its derivative against those of `b` that overlap it. */
function integrals(a: Line, orderA: number, b: Line, orderB: number) {
  const cells = Math.max(a.elements, b.elements);
  const others = functionsOf(b);
  return functionsOf(a).map((f) =>
    others.flatMap((g, column) => {
      const [start, end] = [Math.max(f.start, g.start), Math.min(f.end, g.end)].map((x) =>
        Math.round(x * cells),
      );
      let value = 0;
      for (let cell = start; cell < end; cell++) {
        for (const [t, w] of GAUSS)
          value += (w / cells) * f.at(orderA, (cell + t) / cells) * g.at(orderB, (cell + t) / cells);
      }
      return end > start ? [{ column, value }] : [];
    }),
  );
}

/** `factor` times the integral of a derivative of field `row`, along the listed axes, and one of field `column`. */
export type Term = [factor: number, row: number, rowAxes: number[], column: number, columnAxes: number[]];

/** Each field has a line for each axis. The fields from `firstMultiplier` on are multipliers. */
export function assemble(
  fields: Line[][],
  terms: Term[],
  firstMultiplier = Infinity,
  symmetric = true,
): System {
  const points = fields.map((lines) =>
    lines.reduce<number[][]>(
      (earlier, line) =>
        earlier.flatMap((point) => functionsOf(line).map((f) => [...point, (f.start + f.end) / 2])),
      [[]],
    ),
  );
  const offsets = points.map((_, field) => points.slice(0, field).flat().length);
  const size = points.flat().length;
  const layout = createLayout(size);
  points.forEach((list, field) =>
    list.forEach((point, index) => {
      layout.position.set(point, 3 * (offsets[field] + index));
      layout.isMultiplier[offsets[field] + index] = field >= firstMultiplier ? 1 : 0;
      layout.component[offsets[field] + index] = field >= firstMultiplier ? 0 : field;
    }),
  );
  const builder = new Builder(size);
  for (const [factor, rowField, rowAxes, columnField, columnAxes] of terms) {
    if (symmetric && rowField > columnField) continue;
    const order = (axes: number[], axis: number) => axes.filter((other) => other === axis).length;
    const factors = fields[rowField].map((line, axis) =>
      integrals(line, order(rowAxes, axis), fields[columnField][axis], order(columnAxes, axis)),
    );
    const widths = fields[columnField].map((line) => functionsOf(line).length);
    const expand = (axis: number, row: number, column: number, value: number) => {
      if (axis === factors.length)
        return builder.add(offsets[rowField] + row, offsets[columnField] + column, value);
      factors[axis].forEach((entries, index) => {
        for (const entry of entries) {
          expand(
            axis + 1,
            row * factors[axis].length + index,
            column * widths[axis] + entry.column,
            value * entry.value,
          );
        }
      });
    };
    expand(0, 0, 0, factor);
  }
  return { matrix: builder.build(symmetric), layout };
}

const axesOf = (dimension: number) => [0, 1, 2].slice(0, dimension);

function elasticTerms(dimension: number, mu: number, lambda: number): Term[] {
  return axesOf(dimension).flatMap((i) =>
    axesOf(dimension).flatMap((j): Term[] => [
      [mu, i, [j], i, [j]],
      [mu, i, [j], j, [i]],
      [lambda, i, [i], j, [j]],
    ]),
  );
}

/** Clamped on the side x = 0. */
export function elasticity(dimension: number, degree: number, elements: number, nu = 0.3): System {
  const lines = axesOf(dimension).map((axis): Line => ({
    degree,
    elements,
    dropped: [axis === 0 ? 1 : 0, 0],
  }));
  const fields = axesOf(dimension).map(() => lines);
  return assemble(fields, elasticTerms(dimension, 1, (2 * nu) / (1 - 2 * nu)));
}

/** The saddle point of incompressible flow, with `mass` times the pressure's mass matrix in its last block. */
export function stokes(
  velocity: Line[][],
  pressure: Line,
  { viscosity = 1, divergence = 1, mass = 0 } = {},
): System {
  const terms = [0, 1].flatMap((i): Term[] => [
    [viscosity, i, [0], i, [0]],
    [viscosity, i, [1], i, [1]],
    [divergence, i, [i], 2, []],
  ]);
  return assemble([...velocity, [pressure, pressure]], [...terms, [mass, 2, [], 2, []]], 2);
}

export function sameVelocity(line: Line): Line[][] {
  return [0, 1].map(() => [line, line]);
}

/** No slip on two sides, and open on the others. */
export function taylorHood(elements: number, factors: Parameters<typeof stokes>[2] = {}): System {
  return stokes(
    sameVelocity({ degree: 2, elements, repeats: 2, dropped: [1, 0] }),
    { degree: 1, elements },
    factors,
  );
}

export function convection(elements: number, speed = 100, symmetric = false): System {
  const line: Line = { degree: 3, elements, dropped: [1, 1] };
  return assemble(
    [[line, line]],
    [
      [1, 0, [0], 0, [0]],
      [1, 0, [1], 0, [1]],
      [speed, 0, [], 0, [0]],
    ],
    Infinity,
    symmetric,
  );
}

export function timesVector(matrix: SparseMatrix, x: Float64Array) {
  const b = new Float64Array(x.length);
  multiply(matrix, x, b);
  return b;
}

export function relativeDifference(actual: Float64Array, expected: Float64Array) {
  const largest = (values: Float64Array) =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(actual.map((value, index) => value - expected[index])) / largest(expected);
}

/** Solves for a load whose solution is known. */
export function solveManufactured(solver: LinearSolver, matrix: SparseMatrix) {
  const exact = Float64Array.from({ length: matrix.pattern.size }, random(7));
  const b = timesVector(matrix, exact);
  const x = new Float64Array(exact.length);
  solver.prepare(matrix);
  const quality = solver.solve(b, x);
  return { ...quality, x, b, exact, actualError: relativeDifference(x, exact) };
}
