import { EigenvalueDecomposition } from 'ml-matrix';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import { formatPoint } from '../../diagnostics/wording.ts';
import { constant, divide, dot, negate, ONE, subtract, variable, ZERO } from '../../expression/build.ts';
import { COORDINATES, type Expr } from '../../expression/expression.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { range } from '../../splines/tensor.ts';
import { normalVector, type Support } from './conditions.ts';
import { dotProduct, extendBasis, moved, rejection, unitVector } from './directions.ts';

export interface RigidMotion {
  /** Of the order of 1 across the body. */
  velocity: Expr[];
  /** "sliding along x", "rotating about (0, 1)". */
  name: string;
  /** For a rotation: the length that turns the work of forces on `velocity` into their moment. */
  arm?: number;
}

/** The rigid motions of a connected body that its supports allow, the translations first. */
export function freeMotions(
  geometry: Geometry,
  domain: Domain,
  body: readonly number[],
  supports: readonly Support[],
): RigidMotion[] {
  const { dimension } = geometry;
  const { centre, size } = boundsOf(geometry, body);
  const modes = rigidModes(centre, size);
  const resistance = resistanceTo(modes, domain, supports);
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

function boundsOf(
  { patches, dimension }: Geometry,
  body: readonly number[],
): { centre: number[]; size: number } {
  const low = range(dimension).map(() => Infinity);
  const high = range(dimension).map(() => -Infinity);
  for (const patch of body) {
    patches[patch].nurbs.points.forEach((value, index) => {
      low[index % dimension] = Math.min(low[index % dimension], value);
      high[index % dimension] = Math.max(high[index % dimension], value);
    });
  }
  return {
    centre: low.map((value, axis) => (value + high[axis]) / 2),
    size: Math.hypot(...moved(high, -1, low)),
  };
}

/** The translations along the axes, then the rotations about them. */
function rigidModes(centre: readonly number[], size: number): Expr[][] {
  const [x, y, z] = centre.map((value, axis) => divide(subtract(variable(COORDINATES[axis]), value), size));
  const translations = centre.map((_, along) => centre.map((_, axis) => (axis === along ? ONE : ZERO)));
  if (centre.length === 2) return [...translations, [negate(y), x]];
  return [...translations, [ZERO, negate(z), y], [z, ZERO, negate(x)], [negate(y), x, ZERO]];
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
    values.forEach((a, i) => {
      values.forEach(
        (b, j) => (gram[i][j] += share * a.reduce((sum, value, point) => sum + value * b[point], 0)),
      );
    });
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
  const [ax, ay, az = 0] = amounts.slice(0, dimension);
  const spin = dimension === 2 ? [0, 0, amounts[2]] : amounts.slice(3);
  const [wx, wy, wz] = spin;
  const offset = [wy * az - wz * ay, wz * ax - wx * az, wx * ay - wy * ax];
  const pivot = moved(centre, size / dotProduct(spin, spin), offset).map((value) =>
    Math.abs(value) < 1e-7 * size ? 0 : value,
  );
  if (dimension === 2) return `rotating about ${formatPoint(pivot)}`;
  return `rotating about the axis along ${directionName(spin)} through ${formatPoint(pivot)}`;
}
