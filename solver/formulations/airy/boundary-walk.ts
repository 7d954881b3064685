import { cached } from '../../cache.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { BoundaryLoops } from '../../geometry/joins/boundary-loops.ts';
import { partKey, senseOf } from '../../geometry/parts.ts';
import { moved } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { Constraints } from '../../spaces/constraints.ts';
import { range } from '../../splines/tensor.ts';
import type { SideCurl } from '../potential/side-fit.ts';
import type { LoadSample } from './boundary-loads.ts';
import type { SideLoad } from './net-load.ts';

export interface Walked {
  /** The curl of the Airy function on each side, in the order of `loops.flat()`. */
  curls: SideCurl[];
  /** For each interface, the curl on its first side less that on its second. */
  gaps: number[][];
}

/**
 * With the body on the left, the curl (F_y, -F_x) grows along the boundary by the force passed. Around a hole with
 * a net force, or an inner vertex with a point force, it does not return to its start. That difference is led
 * along interfaces to another boundary, as a jump across them.
 */
export class BoundaryWalk {
  readonly loops: Part[][];
  private readonly geometry: Geometry;
  private readonly outline: BoundaryLoops;
  /** For each vertex, the interfaces that end there: 1 where the walk passes from their second side to their first. */
  private readonly crossings = new Map<number, { joint: number; sign: number }[]>();
  /** The vertices of each loop, and then each inner vertex alone. */
  private readonly circuits: number[][];
  private readonly routing: Constraints;

  constructor(geometry: Geometry) {
    const outline = new BoundaryLoops(geometry);
    this.geometry = geometry;
    this.outline = outline;
    this.loops = outline.loops();
    geometry.interfaces.forEach(({ first }, joint) => {
      const { from, to } = outline.courseOf(first);
      cached(this.crossings, from, () => []).push({ joint, sign: -1 });
      cached(this.crossings, to, () => []).push({ joint, sign: 1 });
    });
    const onLoops = this.loops.map((loop) => loop.map((side) => outline.courseOf(side).to));
    const outer = new Set(onLoops.flat());
    const inner = range(outline.vertexCount).filter((vertex) => !outer.has(vertex));
    this.circuits = [...onLoops, ...inner.map((vertex) => [vertex])];
    const closures = this.circuits.map((vertices) => {
      const crossings = vertices.flatMap((vertex) => this.crossings.get(vertex) ?? []);
      return { dofs: crossings.map(({ joint }) => joint), factors: crossings.map(({ sign }) => sign) };
    });
    this.routing = new Constraints(geometry.interfaces.length, closures);
  }

  walk({ sides, points }: LoadSample): Walked {
    const { outline } = this;
    const loadOn = (side: Part): SideLoad => sides.get(partKey(side)) as SideLoad;
    const forceOn = (side: Part): number[] =>
      loadOn(side).traction.map((each) => loadOn(side).rule.total(each));
    const forceAt = (vertex: number): number[] =>
      total(points.filter(({ corner }) => outline.vertexOf(corner) === vertex).map(({ force }) => force));

    const netForces = this.circuits.map((vertices, index) =>
      total([...vertices.map(forceAt), ...(this.loops[index] ?? []).map(forceOn)]),
    );
    const [gapsX, gapsY] = [0, 1].map((axis) => this.routing.offset(netForces.map((force) => -force[axis])));
    const gaps = Array.from(gapsX, (value, joint) => [value, gapsY[joint]]);

    const curls = this.loops.flatMap((loop) => {
      let reached = [0, 0];
      return loop.map((side) => {
        const { rule, traction } = loadOn(side);
        const sense = senseOf(this.geometry, side);
        const after = moved(reached, 1, forceOn(side));
        const start = sense > 0 ? reached : after;
        const { to } = outline.courseOf(side);
        reached = moved(after, 1, forceAt(to));
        for (const { joint, sign } of this.crossings.get(to) ?? [])
          reached = moved(reached, sign, gaps[joint]);
        return {
          rule,
          curl: traction.map((each, axis) => rule.running(each).map((force) => start[axis] + sense * force)),
        };
      });
    });
    return { curls, gaps };
  }
}

function total(forces: readonly number[][]): number[] {
  return forces.reduce((sum, force) => moved(sum, 1, force), [0, 0]);
}
