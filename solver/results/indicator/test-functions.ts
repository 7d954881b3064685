// The functions that a residual is tested with, along one direction.
import type { Axis, AxisTable } from '../../assembly/axis.ts';
import { cached } from '../../cache.ts';
import { findSpan } from '../../splines/basis.ts';
import { range } from '../../splines/tensor.ts';

/** One direction of a patch, as one spline sees it. */
export interface Line {
  degree: number;
  /** The borders of the elements. */
  borders: number[];
  /** For each border: whether an unknown force acts there, that of a support or of the neighbour. */
  isCut: boolean[];
  /** Whether a support holds either end. */
  isHeld: boolean;
  /** Of the derivatives in the energy: 1, or 2 for a potential. */
  order: number;
}

/** Each list has an entry for each function. */
export interface TestFunctions {
  elements: number[];
  /** The elements that it lives on: one, or the two at its border. */
  supports: number[][];
  /** The integral of its square. Infinite for a function that is left out. */
  masses: number[];
  /** The integral of the square of its highest derivative, over that of its own. */
  rates: number[];
  /** Whether it lives inside one element. */
  isBubble: boolean[];
  /** Its coefficient in the functions 1 and s - 1/2. */
  constant: number[];
  linear: number[];
  tableOn(axis: Axis, order: number): AxisTable;
}

/** Coefficients, from the constant up. */
type Polynomial = number[];

const valueAt = (polynomial: Polynomial, s: number): number =>
  polynomial.reduceRight((value, coefficient) => value * s + coefficient, 0);

function derivativeOf(polynomial: Polynomial, order: number): Polynomial {
  if (order === 0) return polynomial;
  return derivativeOf(polynomial.map((coefficient, power) => coefficient * power).slice(1), order - 1);
}

/** Over [0, 1]. */
function productIntegral(first: Polynomial, second: Polynomial): number {
  let sum = 0;
  first.forEach((a, i) => second.forEach((b, j) => (sum += (a * b) / (i + j + 1))));
  return sum;
}

const squareIntegral = (polynomial: Polynomial): number => productIntegral(polynomial, polynomial);

/** Legendre's polynomial on [0, 1], integrated `order` times. By Rodrigues' formula it vanishes at both ends. */
function bubble(degree: number, order: number): Polynomial {
  const powers = range(degree).fill(0);
  for (let k = 0, binomial = 1; k <= degree; binomial *= (k - degree) / (k + 1), k++) powers.push(binomial);
  return derivativeOf(powers, degree - order);
}

/** For each order: the functions with a unit value, and a unit slope, at the start of [0, 1] and then at its end. */
// prettier-ignore
const HERMITE: Record<number, Polynomial[]> = {
  1: [[1, -1], [0, 1]],
  2: [[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]],
};

/** Beyond this, sums of powers lose their digits. */
const HIGHEST_DEGREE = 9;

interface Shape {
  derivatives: Polynomial[];
  /** 1 for a unit slope, which scales with the element's length. */
  power: number;
  mass: number;
  stiffness: number;
}

const shapes = new Map<string, Shape[]>();
const moments = new Map<Shape[], number[][]>();

/** In the order of an element's functions: those of its start, its bubbles, and those of its end. */
function shapesOf(line: Line): Shape[] {
  const { order } = line;
  const degree = Math.min(HIGHEST_DEGREE, Math.max(line.degree + 1, 2 * order));
  return cached(shapes, `${degree} ${order}`, () => {
    const shape = (polynomial: Polynomial, power: number): Shape => ({
      derivatives: range(order + 1).map((k) => derivativeOf(polynomial, k)),
      power,
      mass: squareIntegral(polynomial),
      stiffness: squareIntegral(derivativeOf(polynomial, order)),
    });
    const nodal = HERMITE[order].map((polynomial, index) => shape(polynomial, index % order));
    const bubbles = range(degree + 1 - 2 * order).map((k) => shape(bubble(order + k, order), 0));
    return [...nodal.slice(0, order), ...bubbles, ...nodal.slice(order)];
  });
}

/**
 * For each function of an element of unit length: its mean, and then its integral against each bubble's slope, over the
 * integral of that slope's square.
 */
export function slopeMoments(line: Line): number[][] {
  const local = shapesOf(line);
  return cached(moments, local, () =>
    local.map(({ derivatives: [own] }) => [
      productIntegral(own, [1]),
      ...local
        .slice(1, -1)
        .map(({ derivatives, stiffness }) => productIntegral(own, derivatives[1]) / stiffness),
    ]),
  );
}

/**
 * One degree more than the line has, and no smoother than the energy needs. They vanish at cuts. Within an element
 * they are orthogonal in energy, so each one's share of the error takes a division and no solve.
 */
export function testFunctions(line: Line): TestFunctions {
  const { borders, isCut, order } = line;
  const local = shapesOf(line);
  const width = local.length;
  const stride = width - order;
  const elementCount = borders.length - 1;
  const indices = range(elementCount * stride + order);
  const elements = indices.map((index) => Math.min(elementCount - 1, Math.floor(index / stride)));
  const [masses, stiffnesses, constant, linear] = range(4).map(() => indices.map(() => 0));
  for (let element = 0; element < elementCount; element++) {
    const length = borders[element + 1] - borders[element];
    local.forEach(({ power, mass, stiffness }, a) => {
      masses[element * stride + a] += mass * length ** (2 * power + 1);
      stiffnesses[element * stride + a] += stiffness * length ** (2 * (power - order) + 1);
    });
  }
  const rates = indices.map((index) => stiffnesses[index] / masses[index]);
  borders.forEach((parameter, border) => {
    const first = border * stride;
    if (isCut[border]) return void masses.fill(Infinity, first, first + order);
    constant[first] = 1;
    linear[first] = parameter - 0.5;
    if (order === 2) linear[first + 1] = 1;
  });

  const cells = { degree: 0, knots: borders };
  function tableOn({ parameters, anchors }: Axis, highest: number): AxisTable {
    const owners = anchors.map((anchor) => findSpan(cells, anchor));
    const derivatives = range(highest + 1).map(() => new Float64Array(parameters.length * width));
    owners.forEach((element, point) => {
      const length = borders[element + 1] - borders[element];
      const s = (parameters[point] - borders[element]) / length;
      for (let k = 0, factor = 1; k <= highest; k++, factor /= length) {
        for (let a = 0; a < width; a++) {
          const value = valueAt(local[a].derivatives[k], s) * factor;
          derivatives[k][point * width + a] = local[a].power ? value * length : value;
        }
      }
    });
    const first = new Int32Array(owners.map((element) => (element - owners[0]) * stride));
    return { start: owners[0] * stride, count: first[first.length - 1] + width, width, first, derivatives };
  }
  const isBubble = indices.map((index) => index % stride >= order);
  const supports = elements.map((element, index) =>
    index < stride * element + order && element > 0 ? [element - 1, element] : [element],
  );
  return { elements, supports, masses, rates, isBubble, constant, linear, tableOn };
}
