import { EigenvalueDecomposition } from 'ml-matrix';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import { formatPoint } from '../../diagnostics/wording.ts';
import { constant, divide, dot } from '../../expression/build.ts';
import { normalVector, offsetFrom } from '../../expression/calculus.ts';
import { evaluate } from '../../expression/compile.ts';
import { COORDINATES, type Expr } from '../../expression/expression.ts';
import { cross } from '../../expression/tensor.ts';
import { boxOf, centreOf, diagonalOf, enclosing } from '../../geometry/boxes.ts';
import type { Mesh } from '../../geometry/geometry.ts';
import { crossProduct, dotProduct, moved, unitVector } from '../../geometry/vectors.ts';
import { range } from '../../splines/tensor.ts';
import type { Support } from '../conditions.ts';
import { extendBasis, rejection } from '../subspaces.ts';

export interface RigidMotion {
  /** Of the order of 1 across the body. */
  velocity: Expr[];
  /** "sliding along x", "rotating about (0, 1)". */
  name: string;
  /** For a rotation: the length that turns the work of forces on `velocity` into their moment. */
  arm?: number;
}

/** A component of the motion at a point that is not free, or not free to differ from that at another. */
export interface Restraint {
  point: number[];
  axis: number;
  relativeTo?: number[];
}

export function valueAt(expr: Expr, [x, y, z = 0]: readonly number[]): number {
  return evaluate(expr, { x, y, z });
}

/** The rigid motions of a connected body that its supports allow, the translations first. */
export function freeMotions(
  { geometry, kinematics: { rigidMotions } }: Mesh,
  domain: Domain,
  body: readonly number[],
  supports: readonly Support[],
  restraints: readonly Restraint[] = [],
): RigidMotion[] {
  const { dimension } = geometry;
  const box = enclosing(body.map((patch) => boxOf(geometry.patches[patch].nurbs)));
  const [centre, size] = [centreOf(box), diagonalOf(box)];
  const modes = rigidModes(centre, size, rigidMotions.rotations);
  const resistance = resistanceTo(modes, domain, supports);
  for (const { point, axis, relativeTo } of restraints) {
    const values = modes.map(
      (mode) => valueAt(mode[axis], point) - (relativeTo ? valueAt(mode[axis], relativeTo) : 0),
    );
    values.forEach((a, i) => values.forEach((b, j) => (resistance[i][j] += (a * b) / restraints.length)));
  }
  // A translation that strains the body resists itself.
  for (const axis of range(dimension))
    if (!rigidMotions.translations.includes(axis)) resistance[axis][axis] += 1;
  const translations = nullSpace(resistance, dimension, []);
  const rotations = nullSpace(resistance, modes.length, translations);
  return [...translations, ...rotations].map((amounts, index) => {
    const factors = amounts.map(constant);
    const velocity = range(dimension).map((axis) =>
      dot(
        factors,
        modes.map((mode) => mode[axis]),
      ),
    );
    if (index < translations.length)
      return { velocity, name: `sliding along ${directionName(amounts.slice(0, dimension))}` };
    const spin = amounts.slice(dimension);
    return {
      velocity,
      name: rotationName(amounts, centre, size),
      arm: size / (dimension === 2 ? spin[0] : Math.hypot(...spin)),
    };
  });
}

/** The translations along the axes, then the rotations about them. */
function rigidModes(centre: readonly number[], size: number, rotations: number[]): Expr[][] {
  const dimension = centre.length;
  const arm = offsetFrom(centre).map((each) => divide(each, size));
  return [
    ...range(dimension).map((axis) => translation(dimension, axis)),
    ...rotations.map((axis) => rotation(arm, axis)),
  ];
}

/** The Gram matrix of the components that the supports prescribe, over their points. */
function resistanceTo(modes: readonly Expr[][], domain: Domain, supports: readonly Support[]): number[][] {
  const dimension = modes[0].length;
  const alongNormal = new Evaluator(modes.map((mode) => dot(mode, normalVector(dimension))));
  const alongAxis = range(dimension).map((axis) => new Evaluator(modes.map((mode) => mode[axis])));
  const gram = modes.map(() => modes.map(() => 0));
  for (const { part, direction } of supports) {
    const values = (direction === 'normal' ? alongNormal : alongAxis[direction]).values(
      domain.quadrature(part),
    );
    const share = 1 / (values[0].length * supports.length);
    for (const i of range(modes.length)) {
      for (const j of range(modes.length))
        gram[i][j] += share * values[i].reduce((sum, value, point) => sum + value * values[j][point], 0);
    }
  }
  return gram;
}

/** What the first `count` modes add to the known null vectors, as near to single modes as can be. */
function nullSpace(gram: number[][], count: number, known: number[][]): number[][] {
  const corner = gram.slice(0, count).map((row) => row.slice(0, count));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(corner, {
    assumeSymmetric: true,
  });
  const resisted = range(count)
    .filter((index) => realEigenvalues[index] > 1e-14)
    .map((index) => eigenvectorMatrix.getColumn(index));
  const candidates = range(count).map((mode) => {
    const free = rejection(unitVector(count, mode), resisted);
    return range(gram.length).map((index) => (Math.abs(free[index] ?? 0) > 1e-12 ? free[index] : 0));
  });
  return extendBasis(candidates, known, 1e-3);
}

function directionName(direction: readonly number[]): string {
  const length = Math.hypot(...direction);
  const axis = direction.findIndex((value) => Math.abs(value) > (1 - 1e-9) * length);
  return axis >= 0
    ? COORDINATES[axis]
    : formatPoint(
        direction.map((value) => value / length),
        3,
      );
}

/** The motion a + w x (x - centre) / size turns about the point centre + size (w x a) / |w|^2. */
function rotationName(amounts: readonly number[], centre: readonly number[], size: number): string {
  const dimension = centre.length;
  const spin = dimension === 2 ? [0, 0, amounts[2]] : amounts.slice(3);
  const offset = crossProduct(spin, amounts.slice(0, dimension));
  const pivot = moved(centre, size / dotProduct(spin, spin), offset).map((value) =>
    Math.abs(value) < 1e-7 * size ? 0 : value,
  );
  if (dimension === 2) return `rotating about ${formatPoint(pivot)}`;
  return `rotating about the axis along ${directionName(spin)} through ${formatPoint(pivot)}`;
}

export function translation(dimension: number, axis: number): Expr[] {
  return unitVector(dimension, axis).map(constant);
}

/** The unit vector of an axis, crossed with the arm. */
export function rotation(arm: readonly Expr[], axis: number): Expr[] {
  return cross(translation(3, axis), arm).slice(0, arm.length);
}
