import { distance } from '../../vectors.ts';
import { endDirection, startDirection, type Point } from '../curve.ts';
import type { Edge } from './coons.ts';

export interface QuadMesh {
  points: Point[];
  isFixed: boolean[];
  /** An edge is given where it is a curve of the boundary, and is otherwise straight. */
  quads: { nodes: number[]; edges: (Edge | undefined)[] }[];
}

/** The sides at a corner point from `at` to these, which for a curve lie on its tangent. */
interface Corner {
  at: Point;
  ahead: Point;
  behind: Point;
}

const SWEEPS = 8;
/** The weight of unequal sides beside that of skew. It keeps an edge from shrinking to nothing. */
const STRETCH = 0.15;
const COMPASS = [
  { along: 1, across: 0 },
  { along: 0, across: 1 },
  { along: -1, across: 0 },
  { along: 0, across: -1 },
];

/** Moves the inner points in place, to lower the sum over all corners of 1 / sin^3. */
export function smooth({ points, isFixed, quads }: QuadMesh): void {
  const cornersAt = points.map((): Corner[] => []);
  for (const { nodes, edges } of quads) {
    nodes.forEach((node, k) => {
      const [next, last] = [nodes[(k + 1) % 4], nodes[(k + 3) % 4]];
      const at = points[node];
      const along = (direction: Point, reach: number): Point =>
        at.map((value, axis) => value + (reach * direction[axis]) / Math.hypot(...direction));
      const [after, before] = [edges[k], edges[(k + 3) % 4]];
      const corner = {
        at,
        ahead: after ? along(startDirection(after.curve), distance(at, points[next])) : points[next],
        behind: before ? along(endDirection(before.curve), -distance(at, points[last])) : points[last],
      };
      for (const each of [node, next, last]) cornersAt[each].push(corner);
    });
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    points.forEach((point, node) => isFixed[node] || relax(point, cornersAt[node]));
  }
}

/** A few steps of compass search, along and across one of the point's edges, so that turning the model changes nothing. */
function relax(point: Point, corners: readonly Corner[]): void {
  const own = corners.filter(({ at }) => at === point);
  const [alongX, alongY] = [own[0].ahead[0] - point[0], own[0].ahead[1] - point[1]];
  let step =
    (0.25 * Math.min(...own.map(({ ahead }) => distance(ahead, point)))) / Math.hypot(alongX, alongY);
  let least = costOf(corners);
  for (let round = 0; round < 4; round++) {
    const before = least;
    for (const { along, across } of COMPASS) {
      const x = point[0];
      const y = point[1];
      point[0] += step * (along * alongX - across * alongY);
      point[1] += step * (along * alongY + across * alongX);
      const cost = costOf(corners);
      if (cost < least * (1 - 1e-6)) {
        least = cost;
      } else {
        point[0] = x;
        point[1] = y;
      }
    }
    if (least === before) step /= 3;
  }
}

function costOf(corners: readonly Corner[]): number {
  let cost = 0;
  for (const { at, ahead, behind } of corners) {
    const ax = ahead[0] - at[0];
    const ay = ahead[1] - at[1];
    const bx = behind[0] - at[0];
    const by = behind[1] - at[1];
    const squares = ax * ax + ay * ay + bx * bx + by * by;
    const lengths = Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by));
    const sine = (ax * by - ay * bx) / lengths;
    // The cost of a folded corner goes on rising, so that the search can unfold it.
    cost += (sine > 0.01 ? 1 / (sine * sine * sine) : 1e6 * (1.01 - sine)) + (STRETCH * squares) / lengths;
  }
  return cost;
}
