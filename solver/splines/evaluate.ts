import { basisDerivatives, basisSize, findSpan, type Basis } from './basis.ts';
import { controlPoint, coordinateCount, homogeneous, type Nurbs } from './nurbs.ts';
import { applyAlong, product, type BandMatrix } from './tensor.ts';

export interface MapPoint {
  position: number[];
  /** The columns of the Jacobian: tangents[k][i] is the derivative of coordinate i by parameter k. */
  tangents: number[][];
}

// Scratch space, which grows to the highest degree met.
let factors = new Float64Array(0);
const sums = new Float64Array(16);
const firsts = [0, 0, 0];
const bands = [1, 1, 1];
const strides = [0, 0, 0];

/** Position and Jacobian at one point, for 0 to 3 directions and up to 3 coordinates. */
export function evaluateNurbs(nurbs: Nurbs, parameters: readonly number[]): MapPoint {
  const { bases, points, weights } = nurbs;
  const width = coordinateCount(nurbs);
  const room = tabulate(bases, parameters);
  const corner = firsts[0] * strides[0] + firsts[1] * strides[1] + firsts[2] * strides[2];
  // sums[4 axis + k]: w (x - corner) and its three derivatives; axis `width` is w itself.
  sums.fill(0);
  for (let c = 0; c < bands[2]; c++) {
    for (let b = 0; b < bands[1]; b++) {
      const across = factors[room + b] * factors[2 * room + c];
      const byV = factors[room + bands[1] + b] * factors[2 * room + c];
      const byW = factors[room + b] * factors[2 * room + bands[2] + c];
      for (let a = 0; a < bands[0]; a++) {
        const index = corner + a + b * strides[1] + c * strides[2];
        for (let axis = 0; axis <= width; axis++) {
          const offset = axis < width ? points[index * width + axis] - points[corner * width + axis] : 1;
          const term = weights[index] * offset;
          sums[4 * axis] += term * factors[a] * across;
          sums[4 * axis + 1] += term * factors[bands[0] + a] * across;
          sums[4 * axis + 2] += term * factors[a] * byV;
          sums[4 * axis + 3] += term * factors[a] * byW;
        }
      }
    }
  }
  const weight = sums[4 * width];
  const position: number[] = [];
  const tangents = bases.map((): number[] => []);
  for (let axis = 0; axis < width; axis++) {
    const offset = sums[4 * axis] / weight;
    position.push(points[corner * width + axis] + offset);
    for (let k = 0; k < bases.length; k++) {
      tangents[k].push((sums[4 * axis + 1 + k] - offset * sums[4 * width + 1 + k]) / weight);
    }
  }
  return { position, tangents };
}

/** Fills the scratch space, a missing direction as one constant function. Returns the room for each. */
function tabulate(bases: readonly Basis[], parameters: readonly number[]): number {
  let room = 2;
  for (const { degree } of bases) room = Math.max(room, 2 * (degree + 1));
  if (factors.length < 3 * room) factors = new Float64Array(3 * room);
  let stride = 1;
  for (let direction = 0; direction < 3; direction++) {
    strides[direction] = stride;
    if (direction < bases.length) {
      const basis = bases[direction];
      const span = findSpan(basis, parameters[direction]);
      basisDerivatives(basis, span, parameters[direction], 1, factors, direction * room);
      firsts[direction] = span - basis.degree;
      bands[direction] = basis.degree + 1;
      stride *= basisSize(basis);
    } else {
      factors[direction * room] = 1;
      factors[direction * room + 1] = 0;
      firsts[direction] = 0;
      bands[direction] = 1;
    }
  }
  return room;
}

/** Row i holds the derivative of the given order of the functions that live at points[i]. */
export function collocationMatrix(basis: Basis, points: readonly number[], order: number): BandMatrix {
  const band = basis.degree + 1;
  const entries = new Float64Array(points.length * band);
  const derivatives = new Float64Array((order + 1) * band);
  const first = points.map((point, row) => {
    const span = findSpan(basis, point);
    basisDerivatives(basis, span, point, order, derivatives);
    for (let a = 0; a < band; a++) entries[row * band + a] = derivatives[order * band + a];
    return span - basis.degree;
  });
  return { band, first, entries };
}

/** Visits the points of a tensor grid of parameters, u fastest. They all share one `MapPoint`. */
export function forEachOnGrid(
  nurbs: Nurbs,
  grid: readonly (readonly number[])[],
  visit: (point: MapPoint, index: number) => void,
): void {
  const origin = controlPoint(nurbs, 0);
  const width = coordinateCount(nurbs);
  // The homogeneous map, followed by its derivative in each direction passed so far.
  let fields = [homogeneous(nurbs, origin)];
  let stride = width + 1;
  nurbs.bases.forEach((basis, direction) => {
    const count = basisSize(basis);
    const values = collocationMatrix(basis, grid[direction], 0);
    const slope = applyAlong(collocationMatrix(basis, grid[direction], 1), fields[0], count, stride);
    fields = [...fields.map((field) => applyAlong(values, field, count, stride)), slope];
    stride *= grid[direction].length;
  });
  const [map, ...slopes] = fields;
  const tangents = slopes.map(() => [...origin]);
  const here = { position: [...origin], tangents };
  for (let point = 0; point < stride / (width + 1); point++) {
    const at = point * (width + 1);
    const inverse = 1 / map[at + width];
    for (let axis = 0; axis < width; axis++) here.position[axis] = origin[axis] + map[at + axis] * inverse;
    for (let k = 0; k < slopes.length; k++) {
      const growth = slopes[k][at + width] * inverse;
      for (let axis = 0; axis < width; axis++) {
        tangents[k][axis] = (slopes[k][at + axis] - map[at + axis] * growth) * inverse;
      }
    }
    visit(here, point);
  }
}

/**
 * On a tensor grid of parameters: det J of a patch, or the length or area element of a curve or surface
 * in a larger space.
 */
export function densitiesOn(nurbs: Nurbs, grid: readonly (readonly number[])[]): Float64Array {
  const densities = new Float64Array(product(grid.map(({ length }) => length)));
  forEachOnGrid(nurbs, grid, ({ tangents }, point) => (densities[point] = densityOf(tangents)));
  return densities;
}

/** det J if there are as many tangents as coordinates; else the length or area that they span. */
export function densityOf(tangents: readonly (readonly number[])[]): number {
  if (tangents.length === 0) return 1;
  const a = tangents[0];
  if (tangents.length === 1) return Math.hypot(...a);
  const b = tangents[1];
  const z = a[0] * b[1] - a[1] * b[0];
  if (a.length === 2) return z;
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  if (tangents.length === 2) return Math.hypot(x, y, z);
  return x * tangents[2][0] + y * tangents[2][1] + z * tangents[2][2];
}
