import {
  circumcentre,
  doubleArea,
  facingEdges,
  nextOf,
  pointIn,
  previousOf,
  triangleOf,
  WALL,
} from '../../geometry/shapes/triangulation/triangles.ts';
import type { Triangulation } from './triangulation.ts';

/** The natural neighbours of a point, with Sibson's function of each and its gradient. */
export interface Neighbours {
  nodes: number[];
  /** For each, a half-edge that starts at it, on the point's side of any wall through it. */
  halfEdges: number[];
  values: number[];
  byX: number[];
  byY: number[];
}

/** A point this near a circumcircle, relative to its distances from the nodes, is not inside. */
const ON_CIRCLE = 1e-7;
/** In barycentric coordinates: a point this near a wall or a node is moved ten times as far inside. */
const MARGIN = 1e-8;

/**
 * Sibson's functions at a point of a triangle. They are singular on a wall and at a node, so there, and
 * beyond a wall, they are continued linearly from just inside. That keeps linear fields exact. `approach`
 * is a point nearby from which to continue them, and so chooses among the gradients at a node.
 */
export function neighboursAt(
  triangulation: Triangulation,
  triangle: number,
  point: readonly number[],
  approach = point,
): Neighbours {
  const [x, y] = safelyInside(triangulation, triangle, approach);
  const neighbours = new InsertedCell(triangulation, x, y).neighbours(triangle);
  const { values, byX, byY } = neighbours;
  for (let k = 0; k < values.length; k++) values[k] += byX[k] * (point[0] - x) + byY[k] * (point[1] - y);
  return neighbours;
}

function safelyInside(
  { coordinates, corners, opposite }: Triangulation,
  triangle: number,
  point: readonly number[],
): readonly number[] {
  const facing = facingEdges(triangle);
  const areas = facing.map((edge) =>
    doubleArea(coordinates, corners[edge], corners[nextOf(edge)], point[0], point[1]),
  );
  const whole = areas[0] + areas[1] + areas[2];
  const isSafe = areas.every(
    (area, k) => area >= (opposite[facing[k]] === WALL ? MARGIN * whole : 0) && area < (1 - MARGIN) * whole,
  );
  if (isSafe) return point;
  const shares = areas.map((area) => Math.max(area, 0) + 10 * MARGIN * whole);
  const total = shares[0] + shares[1] + shares[2];
  return pointIn(
    coordinates,
    corners,
    triangle,
    shares.map((share) => share / total),
  );
}

/**
 * The Voronoi cell that a point would get as a node, with that point as the origin. It would replace the
 * triangles whose circumcircles hold it, as far as walls allow. Going round their rim gives the cell's
 * vertices, and between two of those the old circumcentres bound the area taken from one neighbour.
 */
class InsertedCell {
  private readonly triangulation: Triangulation;
  private readonly x: number;
  private readonly y: number;
  private readonly nodes: number[] = [];
  private readonly halfEdges: number[] = [];
  /** For each neighbour, the vertex that it shares with the next. */
  private readonly vertices: [number, number][] = [];
  /** For each neighbour, the shoelace sum along the old edges of its cell, and then the sum under way. */
  private readonly sums: number[] = [];
  private sum = 0;
  private lastX = 0;
  private lastY = 0;

  constructor(triangulation: Triangulation, x: number, y: number) {
    this.triangulation = triangulation;
    this.x = x;
    this.y = y;
  }

  /** phi_I = A_I / A, and grad A_I = (length of the cell's edge towards I) (its midpoint - x) / |x_I - x|. */
  neighbours(triangle: number): Neighbours {
    const { nodes, vertices, sums } = this;
    const { coordinates } = this.triangulation;
    this.passCentre(triangle);
    for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) this.follow(halfEdge);
    sums[0] += this.sum;

    const [values, byX, byY]: number[][] = [[], [], []];
    let [area, areaByX, areaByY] = [0, 0, 0];
    for (let k = 0; k < nodes.length; k++) {
      const from = vertices[(k + nodes.length - 1) % nodes.length];
      const to = vertices[k];
      const dx = coordinates[2 * nodes[k]] - this.x;
      const dy = coordinates[2 * nodes[k] + 1] - this.y;
      const lengthByDistance = (dx * (to[1] - from[1]) - dy * (to[0] - from[0])) / (dx * dx + dy * dy);
      values.push((from[0] * to[1] - from[1] * to[0] - sums[k]) / 2);
      byX.push((lengthByDistance * (from[0] + to[0])) / 2);
      byY.push((lengthByDistance * (from[1] + to[1])) / 2);
      area += values[k];
      areaByX += byX[k];
      areaByY += byY[k];
    }
    for (let k = 0; k < nodes.length; k++) {
      values[k] /= area;
      byX[k] = (byX[k] - values[k] * areaByX) / area;
      byY[k] = (byY[k] - values[k] * areaByY) / area;
    }
    return { nodes, halfEdges: this.halfEdges, values, byX, byY };
  }

  /** Goes along the rim from the start of a half-edge to its end. */
  private follow(halfEdge: number): void {
    const { coordinates, corners, opposite, centres } = this.triangulation;
    const [a, b, twin] = [corners[halfEdge], corners[nextOf(halfEdge)], opposite[halfEdge]];
    const ax = coordinates[2 * a] - this.x;
    const ay = coordinates[2 * a + 1] - this.y;
    const bx = coordinates[2 * b] - this.x;
    const by = coordinates[2 * b + 1] - this.y;
    const beyond = triangleOf(twin);
    // R^2 - |c|^2, for the circle about c through a.
    const depth =
      twin === WALL
        ? 0
        : ax * (ax - 2 * (centres[2 * beyond] - this.x)) + ay * (ay - 2 * (centres[2 * beyond + 1] - this.y));
    if (depth > ON_CIRCLE * Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by))) {
      this.passCentre(beyond);
      this.follow(nextOf(twin));
      this.follow(previousOf(twin));
    } else {
      const vertex = circumcentre(ax, ay, bx, by);
      this.pass(vertex[0], vertex[1]);
      this.nodes.push(a);
      this.halfEdges.push(halfEdge);
      this.vertices.push(vertex);
      this.sums.push(this.sum);
      this.sum = 0;
    }
    this.passCentre(triangleOf(halfEdge));
  }

  private passCentre(triangle: number): void {
    const { centres } = this.triangulation;
    this.pass(centres[2 * triangle] - this.x, centres[2 * triangle + 1] - this.y);
  }

  private pass(x: number, y: number): void {
    this.sum += this.lastX * y - this.lastY * x;
    this.lastX = x;
    this.lastY = y;
  }
}
