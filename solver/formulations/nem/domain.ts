import { bisectRight } from 'd3-array';
import { gaussAxis, pointAxis, type Axis, type Cutter } from '../../assembly/axis.ts';
import { ListedPoints, type ListedPoint, type Shape } from '../../assembly/listed-points.ts';
import type { Domain, PointSet } from '../../assembly/points.ts';
import type { Trace } from '../../conditions/supports/trace.ts';
import type { Location } from '../../geometry/geometry.ts';
import { alongOf, isSide, outwardNormal, partDimension, sideOf } from '../../geometry/parts.ts';
import { areaOf, facingEdges, lengthOf, pointIn } from '../../geometry/shapes/triangulation/triangles.ts';
import { dotProduct, norm } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { POINT_WEIGHT } from '../../spaces/chart.ts';
import { gaussRule } from '../../splines/gauss.ts';
import type { TriangleLocator, WallEdge } from './locator.ts';
import { parametersOn, type Nodes } from './nodes.ts';
import type { NaturalSpace } from './space.ts';
import { stiffnessRule, TWELVE_POINTS, type TrianglePoint } from './triangle-rules.ts';

/** Variables of the stiffness's points: the number and the area of the triangle that holds each. */
export const TRIANGLE = 'triangle';
export const TRIANGLE_AREA = 'triangle area';

/** Gauss points along an edge. */
const EDGE_POINTS = 4;
/** A point is approached from this share of the way to its anchor. */
const APPROACH = 1e-5;

/** Its functions wait until they are asked for: checking a model asks for none. */
class LazyPoint implements ListedPoint {
  readonly variables: Record<string, number>;
  private readonly compute: () => Record<string, Shape>;
  private known: Record<string, Shape> | undefined;

  constructor(variables: Record<string, number>, compute: () => Record<string, Shape>) {
    this.variables = variables;
    this.compute = compute;
  }

  get shapes(): Record<string, Shape> {
    return (this.known ??= this.compute());
  }
}

/** The true body, curved sides and all, with the functions of the polygon through its nodes. */
export class NaturalDomain implements Domain {
  readonly dimension = 2;
  private readonly nodes: Nodes;
  private readonly space: NaturalSpace;
  private readonly locator: TriangleLocator;
  private readonly trianglesOf: number[][];

  constructor(nodes: Nodes, space: NaturalSpace, locator: TriangleLocator) {
    this.nodes = nodes;
    this.space = space;
    this.locator = locator;
    this.trianglesOf = nodes.inner.map(() => []);
    space.triangulation.patches.forEach((patch, triangle) => this.trianglesOf[patch].push(triangle));
  }

  /** The points of the stiffness: three in each triangle but a needle. */
  polygonQuadrature(patch: number): PointSet {
    return this.overTriangles(patch, 0, []);
  }

  quadrature(part: Part, extraPoints = 0, cutters?: readonly (Cutter | undefined)[]): PointSet {
    if (partDimension(part) === 2) {
      const lenses = this.locator.walls[part.patch].flat().flatMap((edge) => this.lensPoints(edge));
      return this.overTriangles(part.patch, extraPoints, lenses);
    }
    if (!isSide(part)) return this.grid(part, []);
    const breaks = this.nodes.stopsOn(part).map(({ parameter }) => ({ value: parameter, continuity: 0 }));
    const axis = gaussAxis(breaks, EDGE_POINTS + extraPoints, cutters?.[alongOf(part)[0]]);
    return this.grid(part, [axis, axis]);
  }

  /** Off a side, a point's measure is its weight alone: the functions do not suffer where the map is singular. */
  grid(part: Part, axes: readonly Axis[]): PointSet {
    const { patch, ends } = part;
    const [u, v] = ends.map((end, direction) => (end === null ? axes[direction] : pointAxis([end], [0.5])));
    const width = u.parameters.length;
    return ListedPoints.onDemand(width * v.parameters.length, (index) => {
      const [i, j] = [index % width, Math.floor(index / width)];
      const parameters = [u.parameters[i], v.parameters[j]];
      const { position, tangents } = this.nodes.map(patch, parameters);
      const variables = this.variablesAt(position, u.weights[i] * v.weights[j]);
      if (isSide(part)) {
        variables[POINT_WEIGHT] *= norm(tangents[alongOf(part)[0]]);
        [variables.nx, variables.ny] = outwardNormal(this.nodes.geometry, part, parameters);
      }
      const anchors = [u.anchors[i], v.anchors[j]];
      return new LazyPoint(variables, () => this.shapesAt({ patch, parameters }, anchors, position));
    });
  }

  /** The functions are 1 at their own node and 0 at the others, so values are prescribed as they are. */
  trace(part: Part): Trace {
    const side = isSide(part) ? part : sideOf(part.patch, 2, 0, part.ends[0] as 0 | 1);
    const all = this.nodes.stopsOn(side);
    const stops = isSide(part) ? all : [all[part.ends[1] === 0 ? 0 : all.length - 1]];
    const axis = pointAxis(stops.map(({ parameter }) => parameter));
    const points = this.grid(part, [axis, axis]);
    return {
      nodes: stops.map(({ node }) => node),
      points,
      innerPoints: points,
      interpolate: (values) => values,
    };
  }

  private shapesAt(
    { patch, parameters }: Location,
    anchors: number[],
    position: number[],
  ): Record<string, Shape> {
    const inside = parameters.map((value, k) => value + APPROACH * (anchors[k] - value));
    const approach = this.nodes.map(patch, inside).position;
    const triangle = this.locator.triangleAt({ patch, parameters: inside }, approach);
    return this.space.shapesAt(triangle, position, approach);
  }

  private overTriangles(patch: number, extraPoints: number, more: (() => ListedPoint)[]): PointSet {
    const { coordinates, corners } = this.space.triangulation;
    const triangles = this.trianglesOf[patch];
    const rules = triangles.map((triangle) => {
      if (extraPoints > 0) return TWELVE_POINTS;
      return stiffnessRule(facingEdges(triangle).map((edge) => lengthOf(coordinates, corners, edge)));
    });
    let count = 0;
    const ends = rules.map((rule) => (count += rule.length));
    return ListedPoints.onDemand(count + more.length, (index) => {
      if (index >= count) return more[index - count]();
      const at = bisectRight(ends, index);
      const triangle = triangles[at];
      const { place, weight } = rules[at].at(index - ends[at]) as TrianglePoint;
      const position = pointIn(coordinates, corners, triangle, place);
      const area = areaOf(coordinates, corners, triangle);
      const variables = this.variablesAt(position, weight * area);
      variables[TRIANGLE] = triangle;
      variables[TRIANGLE_AREA] = area;
      return new LazyPoint(variables, () => this.space.shapesAt(triangle, position));
    });
  }

  /** Points between a chord and its arc. They add what the polygon misses, and take away what it has too much. */
  private lensPoints({ chord, triangle }: WallEdge): (() => ListedPoint)[] {
    const { side, start, end } = chord.edge;
    const { points, weights } = gaussRule(EDGE_POINTS);
    return points.flatMap((share, index) => {
      const onArc = this.nodes.map(side.patch, parametersOn(side, start + share * (end - start)));
      const depth = chord.outside(onArc.position);
      if (Math.abs(depth) < 1e-9 * chord.length) return [];
      const width =
        weights[index] *
        (end - start) *
        Math.abs(dotProduct(onArc.tangents[alongOf(side)[0]], chord.direction));
      const position = chord.pointAt(chord.along(onArc.position), depth / 2);
      const shapes = (): Record<string, Shape> =>
        this.space.shapesAt(
          depth > 0 ? triangle : this.locator.nearestTriangle(side.patch, position),
          position,
        );
      return [() => new LazyPoint(this.variablesAt(position, width * depth), shapes)];
    });
  }

  private variablesAt([x, y]: readonly number[], weight: number): Record<string, number> {
    const { centre } = this.nodes.geometry;
    return { x: x + centre[0], y: y + centre[1], [POINT_WEIGHT]: weight };
  }
}
