import type { Geometry, Mesh } from '../../geometry/geometry.ts';
import { numberNodes } from '../../geometry/mesh/numbering.ts';
import { alongOf, neighbourOf, senseOf, sideNumber, sidesOf } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { evaluateNurbs, type MapPoint } from '../../splines/evaluate.ts';
import type { Nurbs } from '../../splines/nurbs.ts';

/** A node on a side, with its parameter along that side. */
export interface Stop {
  node: number;
  parameter: number;
}

/** The chord between two successive nodes of a side. The patch lies to the left on the way `from` `to`. */
export interface Edge {
  side: Part;
  from: number;
  to: number;
  /** Along the side, in ascending order. */
  start: number;
  end: number;
}

/** The nodes of a plane body, and where each belongs. Joined patches share their nodes; the faces of a slit do not. */
export class Nodes {
  readonly geometry: Geometry;
  /** x and y of each node, from the geometry's centre, which keeps their digits far from the origin. */
  readonly coordinates: number[] = [];
  /** For each patch, the nodes that are on none of its sides. */
  readonly inner: number[][];
  /** For each patch and each of its `sidesOf`, by ascending parameter. */
  private readonly stops: Stop[][][];
  private readonly centred: Nurbs[];

  /** Starts with the corners of the mesh's elements. */
  constructor({ geometry, divisions }: Mesh, onSidesOnly: boolean) {
    const { patches, centre, interfaces } = geometry;
    this.geometry = geometry;
    this.centred = patches.map(({ nurbs }) => ({
      ...nurbs,
      points: nurbs.points.map((value, index) => value - centre[index % 2]),
    }));
    this.inner = patches.map(() => []);
    this.stops = patches.map(() => [[], [], [], []]);

    const counts = divisions.map((each) => each.map(({ breaks }) => breaks.length));
    const corners = numberNodes(geometry, counts, interfaces);
    const nodeOf = new Int32Array(corners.count).fill(-1);
    divisions.forEach(([alongU, alongV], patch) => {
      const [u0, u1, v0, v1] = this.stops[patch];
      const [countU, countV] = counts[patch];
      corners.nodes[patch].forEach((corner, index) => {
        const [i, j] = [index % countU, Math.floor(index / countU)];
        const [u, v] = [alongU.breaks[i].value, alongV.breaks[j].value];
        const isInner = i > 0 && j > 0 && i < countU - 1 && j < countV - 1;
        if (isInner && onSidesOnly) return;
        if (nodeOf[corner] < 0) nodeOf[corner] = this.add(this.map(patch, [u, v]).position);
        const node = nodeOf[corner];
        if (isInner) this.inner[patch].push(node);
        if (i === 0 || i === countU - 1) (i === 0 ? u0 : u1).push({ node, parameter: v });
        if (j === 0 || j === countV - 1) (j === 0 ? v0 : v1).push({ node, parameter: u });
      });
    });
  }

  get count(): number {
    return this.coordinates.length / 2;
  }

  positionOf(node: number): number[] {
    return [this.coordinates[2 * node], this.coordinates[2 * node + 1]];
  }

  /** A patch's map, from the geometry's centre. */
  map(patch: number, parameters: readonly number[]): MapPoint {
    return evaluateNurbs(this.centred[patch], parameters);
  }

  /** From the geometry's centre to the model's own coordinates. */
  inModel(position: readonly number[]): number[] {
    return position.map((value, axis) => value + this.geometry.centre[axis]);
  }

  stopsOn(side: Part): readonly Stop[] {
    return this.stops[side.patch][sideNumber(side)];
  }

  /** A collapsed side has none. */
  edgesOn(side: Part): Edge[] {
    const stops = this.stopsOn(side);
    const isForwards = senseOf(this.geometry, side) > 0;
    return stops.slice(1).flatMap((last, index): Edge[] => {
      const first = stops[index];
      const [from, to] = isForwards ? [first.node, last.node] : [last.node, first.node];
      return from === to ? [] : [{ side, from, to, start: first.parameter, end: last.parameter }];
    });
  }

  outlineOf(patch: number): Edge[] {
    return sidesOf(patch, 2).flatMap((side) => this.edgesOn(side));
  }

  addInside(patch: number, position: readonly number[]): number {
    const node = this.add(position);
    this.inner[patch].push(node);
    return node;
  }

  /** The side that is joined to this one gets the node too. */
  addOnSide(side: Part, parameter: number): void {
    const node = this.add(this.map(side.patch, parametersOn(side, parameter)).position);
    const twin = this.twinOf(side);
    this.insert(side, { node, parameter });
    if (twin) this.insert(twin.side, { node, parameter: twin.isReversed ? 1 - parameter : parameter });
  }

  twinOf(side: Part): { side: Part; isReversed: boolean } | undefined {
    const neighbour = neighbourOf(this.geometry, side);
    if (!neighbour) return undefined;
    const { first, reversed } = neighbour.joint;
    return { side: neighbour.side, isReversed: reversed[alongOf(first)[0]] };
  }

  private add([x, y]: readonly number[]): number {
    this.coordinates.push(x, y);
    return this.count - 1;
  }

  private insert(side: Part, stop: Stop): void {
    const stops = this.stops[side.patch][sideNumber(side)];
    const next = stops.findIndex(({ parameter }) => parameter >= stop.parameter);
    stops.splice(Math.max(1, next), 0, stop);
  }
}

/** The patch's parameters at a place along a side, or at a corner. */
export function parametersOn({ ends }: Part, parameter: number): number[] {
  return ends.map((end) => end ?? parameter);
}
