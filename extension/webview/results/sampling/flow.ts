import { distance, moved } from '../../../../solver/geometry/vectors.ts';
import type { Frame, Picture, Samples } from '../../../../solver/results/result.ts';
import { boundsOf } from './grid.ts';
import { locatorOf, valueAt } from './locator.ts';
import { statisticsOf } from './statistics.ts';

/** A velocity field, relative to its greatest speed. */
export interface Flow {
  dimension: 2 | 3;
  /** Undefined outside the body. */
  velocityAt(point: readonly number[]): number[] | undefined;
  /** A regular array of points over the body's bounds, and their spacing. */
  seeds: number[][];
  spacing: number;
}

/** Seeds along the side of a square or a cube. */
const SEEDS_ACROSS = { 2: 22, 3: 7 };
const STEPS_PER_SPACING = 8;
const MAX_STEPS = 1500;
/** Below this share of the greatest speed, the direction is round-off. */
const STILL = 1e-7;

export function flowOf(picture: Picture, positions: Samples, { values }: Frame): Flow {
  const { dimension } = picture;
  const locator = locatorOf(positions, picture);
  const components = [values.ux, values.uy, values.uz].slice(0, dimension);
  const greatest = statisticsOf(values.u).max || 1;

  const { min, max, extent } = boundsOf(positions);
  const sides = max.map((value, axis) => value - min[axis]);
  const volume = sides.slice(0, dimension).reduce((product, side) => product * side);
  const spacing = Math.max(volume ** (1 / dimension) / SEEDS_ACROSS[dimension], extent / 200);
  const [xs, ys, zs] = sides.map((side, axis) => {
    const count = Math.max(1, Math.round(side / spacing));
    return Array.from({ length: count }, (_, index) => min[axis] + (side * (index + 0.5)) / count);
  });

  return {
    dimension,
    spacing,
    seeds: zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z]))),
    velocityAt(point) {
      const location = locator.locate(point);
      return (
        location &&
        [0, 1, 2].map((axis) => (axis < dimension ? valueAt(location, components[axis]) / greatest : 0))
      );
    },
  };
}

function directionAt(flow: Flow, point: readonly number[]): number[] | undefined {
  const velocity = flow.velocityAt(point);
  const speed = velocity ? Math.hypot(...velocity) : 0;
  return speed > STILL ? velocity?.map((component) => component / speed) : undefined;
}

/** Follows the flow from `seed` by the midpoint rule, until it leaves the body, stops, comes round or is crowded. */
function trace(
  flow: Flow,
  seed: number[],
  step: number,
  isCrowded: (point: number[]) => boolean,
): number[][] {
  const line = [seed];
  let hasLeftSeed = false;
  for (let point = seed; line.length < MAX_STEPS;) {
    const first = directionAt(flow, point);
    const middle = first && directionAt(flow, moved(point, step / 2, first));
    // A direction that turns right round within a step has run into a point of rest.
    if (!first || !middle || distance(first, middle) > 1) break;
    point = moved(point, step, middle);
    if (isCrowded(point)) break;
    const fromSeed = distance(point, seed);
    if (hasLeftSeed && fromSeed < 1.5 * Math.abs(step)) return [...line, seed];
    hasLeftSeed ||= fromSeed > 2 * Math.abs(step);
    line.push(point);
  }
  return line;
}

/** Points of the plane or of space, in bins of the size `reach`. */
class PointSet {
  readonly #bins = new Map<number, number[][]>();
  readonly #reach: number;

  constructor(reach: number) {
    this.#reach = reach;
  }

  add(point: number[]): void {
    const key = this.#keyOf(point, 0, 0, 0);
    if (!this.#bins.get(key)?.push(point)) this.#bins.set(key, [point]);
  }

  /** `radius` is at most the reach. */
  hasNear(point: number[], radius: number): boolean {
    for (let n = 0; n < 27; n++) {
      const bin = this.#bins.get(
        this.#keyOf(point, (n % 3) - 1, (Math.floor(n / 3) % 3) - 1, Math.floor(n / 9) - 1),
      );
      if (bin?.some((other) => distance(point, other) < radius)) return true;
    }
    return false;
  }

  /** Far bins may share a key, which costs only time. */
  #keyOf([x, y, z]: number[], i: number, j: number, k: number): number {
    const reach = this.#reach;
    return Math.floor(x / reach) + i + 512 * (Math.floor(y / reach) + j + 512 * (Math.floor(z / reach) + k));
  }
}

/** Evenly spaced: a line starts well clear of the others, and ends before it touches one. */
export function streamlines(flow: Flow): number[][][] {
  const step = flow.spacing / STEPS_PER_SPACING;
  const drawn = new PointSet(flow.spacing);
  const isCrowded = (point: number[]): boolean => drawn.hasNear(point, 0.2 * flow.spacing);
  const lines: number[][][] = [];
  for (const seed of flow.seeds) {
    if (drawn.hasNear(seed, 0.9 * flow.spacing)) continue;
    const forwards = trace(flow, seed, step, isCrowded);
    const isClosed = forwards.length > 1 && forwards.at(-1) === seed;
    const line = isClosed
      ? forwards
      : [...trace(flow, seed, -step, isCrowded).slice(1).reverse(), ...forwards];
    if (line.length < STEPS_PER_SPACING) continue;
    lines.push(line);
    for (const point of line) drawn.add(point);
  }
  return lines;
}

/** An arrow at each seed, as a shaft and two barbs. Its length grows with the root of the speed, so slow flow shows. */
export function arrows(flow: Flow): number[][][] {
  return flow.seeds.flatMap((seed) => {
    const velocity = flow.velocityAt(seed);
    const speed = velocity ? Math.hypot(...velocity) : 0;
    if (!velocity || !(speed > 0.005)) return [];
    const along = velocity.map((component) => component / speed);
    const inPlane = Math.hypot(along[0], along[1]);
    const across = inPlane > 0.1 ? [-along[1] / inPlane, along[0] / inPlane, 0] : [1, 0, 0];
    const length = 0.9 * flow.spacing * Math.sqrt(speed);
    const tip = moved(seed, length / 2, along);
    const neck = moved(tip, -0.32 * length, along);
    return [
      [moved(seed, -length / 2, along), tip],
      [moved(neck, 0.16 * length, across), tip, moved(neck, -0.16 * length, across)],
    ];
  });
}

/** Both ends of each segment of each line. */
export function toSegments(lines: number[][][]): Float32Array {
  return Float32Array.from(
    lines.flatMap((line) => line.slice(1).flatMap((point, index) => [...line[index], ...point])),
  );
}
