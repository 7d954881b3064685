import { between } from '../../splines/cells.ts';
import { evaluateNurbs, type MapPoint } from '../../splines/evaluate.ts';
import { domainOf } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { combinations, range } from '../../splines/tensor.ts';
import { clamp, difference, distance, dotProduct, norm } from '../vectors.ts';

export interface Probe extends MapPoint {
  parameters: number[];
}

/** The point of a cell that is nearest to a target. */
export interface Foot extends Probe {
  distance: number;
}

const MOST_ITERATIONS = 60;
/** A move of this share of the distance changes the distance by its square only. */
const SETTLED = 0.02;

/** Projects points onto a patch or a side. Only on a single Bézier cell is the nearest point reliable. */
export class Projector {
  readonly cell: Nurbs;
  private readonly domain: number[][];
  private seeds: { parameters: number[]; position: number[] }[] | undefined;

  constructor(cell: Nurbs) {
    this.cell = cell;
    this.domain = cell.bases.map(domainOf);
  }

  /** Iterates from the nearest of a grid of seeds; with more `attempts`, from the next nearest as well. */
  project(target: readonly number[], attempts = 1): Foot {
    this.seeds ??= this.sow();
    const distances = this.seeds.map(({ position }) => distance(position, target));
    let best: Foot | undefined;
    for (let attempt = 0; attempt < Math.min(attempts, distances.length); attempt++) {
      const nearest = distances.reduce((at, each, index) => (each < distances[at] ? index : at), 0);
      distances[nearest] = Infinity;
      const start = this.seeds[nearest].parameters;
      const bold = this.iterate(target, start, 1);
      // A full step may land on a singular point, where no derivative leads back. Creep up on it instead.
      const foot = bold.isStuck ? nearer(bold.foot, this.iterate(target, start, 0.6).foot) : bold.foot;
      best = best ? nearer(best, foot) : foot;
    }
    return best as Foot;
  }

  private sow(): { parameters: number[]; position: number[] }[] {
    const lines = this.cell.bases.map(({ degree }, k) => {
      const count = 2 * Math.min(degree, 5) - 1;
      return range(count).map((at) => between(this.domain[k], (at + 0.5) / count));
    });
    return combinations(lines).map((parameters) => {
      return { parameters, position: evaluateNurbs(this.cell, parameters).position };
    });
  }

  /** Gauss-Newton within the cell. A step covers at most `boldness` of the way to the cell's border. */
  private iterate(
    target: readonly number[],
    start: number[],
    boldness: number,
  ): { foot: Foot; isStuck: boolean } {
    const rounding = 2 * Number.EPSILON * norm(target);
    let parameters = start;
    let best: Foot | undefined;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const { position, tangents } = evaluateNurbs(this.cell, parameters);
      const residual = difference(target, position);
      const foot = { position, tangents, parameters, distance: norm(residual) };
      best = best ? nearer(foot, best) : foot;
      if (foot.distance <= rounding) return { foot, isStuck: false };
      const { step, isSingular } = this.stepFrom(foot, residual);
      parameters = parameters.map((value, k) => {
        const [from, to] = this.domain[k];
        const reached = clamp(value + step[k], from, to);
        return reached === value + step[k] || boldness === 1 ? reached : value + boldness * (reached - value);
      });
      const hasSettled = parameters.every((value, k) => {
        const move = Math.abs(value - foot.parameters[k]);
        return move <= 1e-14 || move * norm(tangents[k]) <= rounding + SETTLED * foot.distance;
      });
      if (hasSettled) return { foot: best, isStuck: isSingular };
    }
    return { foot: best as Foot, isStuck: true };
  }

  /** The least-squares step, with the parameters held that would leave the cell. */
  private stepFrom(
    { tangents, parameters }: Foot,
    residual: number[],
  ): { step: number[]; isSingular: boolean } {
    const leaves = (k: number, push: number): boolean =>
      (push < 0 && parameters[k] === this.domain[k][0]) || (push > 0 && parameters[k] === this.domain[k][1]);
    let isFree = tangents.map(() => true);
    const unbounded = leastSquares(tangents, isFree, residual);
    let { step } = unbounded;
    if (step.some((push, k) => leaves(k, push))) {
      isFree = tangents.map((tangent, k) => !leaves(k, dotProduct(tangent, residual)));
      ({ step } = leastSquares(tangents, isFree, residual));
      if (step.some((push, k) => leaves(k, push))) {
        isFree = isFree.map((was, k) => was && !leaves(k, step[k]));
        ({ step } = leastSquares(tangents, isFree, residual));
      }
    }
    return { step, isSingular: unbounded.isSingular };
  }
}

function nearer(a: Foot, b: Foot): Foot {
  return b.distance < a.distance ? b : a;
}

/** By Gram-Schmidt. A column that vanishes or depends on the others takes no step. */
function leastSquares(
  columns: readonly number[][],
  isFree: readonly boolean[],
  target: readonly number[],
): { step: number[]; isSingular: boolean } {
  const longest = Math.max(...columns.map(norm));
  const kept: { k: number; rest: number[] }[] = [];
  columns.forEach((column, k) => {
    if (!isFree[k]) return;
    let rest = column;
    for (const other of kept)
      rest = withoutShare(
        rest,
        other.rest,
        dotProduct(rest, other.rest) / dotProduct(other.rest, other.rest),
      );
    if (norm(rest) > 1e-13 * longest + 1e-9 * norm(column)) kept.push({ k, rest });
  });
  const step = columns.map(() => 0);
  let remaining = target;
  for (const { k, rest } of kept.toReversed()) {
    step[k] = dotProduct(remaining, rest) / dotProduct(rest, rest);
    remaining = withoutShare(remaining, columns[k], step[k]);
  }
  return { step, isSingular: kept.length < columns.length };
}

function withoutShare(vector: readonly number[], other: readonly number[], share: number): number[] {
  return vector.map((value, axis) => value - share * other[axis]);
}

/** In parameters: how far `meetingPoint` keeps from the borders. */
const INSET = 1e-3;

/**
 * A point inside the first NURBS that lies inside the second too, if they cross: by projecting onto each
 * in turn. Both must have parameters from 0 to 1.
 */
export function meetingPoint(first: Projector, second: Projector, start: readonly number[]): Probe {
  const inside = (projector: Projector, target: readonly number[]): Probe => {
    const parameters = projector.project(target).parameters.map((value) => clamp(value, INSET, 1 - INSET));
    return { ...evaluateNurbs(projector.cell, parameters), parameters };
  };
  let point = inside(first, start);
  let gap = Infinity;
  for (let round = 0; round < 12; round++) {
    const other = inside(second, point.position);
    const narrowed = distance(other.position, point.position);
    if (narrowed >= 0.9 * gap) break;
    gap = narrowed;
    point = inside(first, other.position);
  }
  return point;
}
