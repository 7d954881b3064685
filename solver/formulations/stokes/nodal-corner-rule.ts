import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { cached } from '../../cache.ts';
import type { Support } from '../../conditions/conditions.ts';
import { rejection } from '../../conditions/subspaces.ts';
import { normalsAt, splineTrace, valuesOnTrace, type Trace } from '../../conditions/supports/trace.ts';
import { groupedBySide } from '../../conditions/supports/walls.ts';
import type { Variables } from '../../expression/expression.ts';
import { isSide } from '../../geometry/parts.ts';
import { difference, dotProduct, moved, unitVector } from '../../geometry/vectors.ts';
import { range } from '../../splines/tensor.ts';

/** A side that prescribes the whole velocity, or its normal component alone. */
interface NodalWall {
  trace: Trace;
  normals: number[][];
  /** One for each axis, or the one along the normal. */
  supports: Support[];
}

/** What one wall asks of a node. */
interface Claim {
  normal: number[];
  velocity: number[];
  isWhole: boolean;
}

/** Walls whose normals differ by less than this sine count as one, lest a slight kink call for a huge velocity. */
const DISTINCT_WALLS = 0.2;

/**
 * Where walls meet, each keeps its normal component, so that nothing leaks however the model is turned. The
 * slowest wall settles what is left. The result gives the velocity of each such node.
 */
export function nodalCornerRule(
  domain: SplineDomain,
  supports: readonly Support[],
): (variables: Variables) => Map<number, number[]> {
  const { dimension } = domain;
  const walls = nodalWalls(domain, supports);
  const meetings = new Map<number, { wall: number; index: number }[]>();
  walls.forEach(({ trace }, wall) => {
    trace.nodes.forEach((node, index) => cached(meetings, node, () => []).push({ wall, index }));
  });
  // A support on a corner or an edge is the user's own word on it.
  for (const { part } of supports.filter((each) => !isSide(each.part))) {
    for (const node of splineTrace(domain, part).nodes) meetings.delete(node);
  }
  const shared = [...meetings].filter(([, places]) => places.length > 1);

  return (variables) => {
    const settled = new Map<number, number[]>();
    const values = walls.map((wall) =>
      wall.supports.map((support) => valuesOnTrace(support, wall.trace, variables)),
    );
    for (const [node, places] of shared) {
      const claims = places.map(({ wall, index }): Claim => {
        const normal = walls[wall].normals[index];
        const given = values[wall].map((each) => each[index]);
        const isWhole = given.length === dimension;
        return { normal, isWhole, velocity: isWhole ? given : normal.map((each) => each * given[0]) };
      });
      if (claims.some(({ isWhole }) => isWhole)) settled.set(node, settle(claims));
    }
    return settled;
  };
}

function nodalWalls(domain: SplineDomain, supports: readonly Support[]): NodalWall[] {
  return groupedBySide(supports).flatMap((own) => {
    const trace = splineTrace(domain, own[0].part);
    const normals = normalsAt(trace.innerPoints, domain.dimension);
    const components = range(domain.dimension).flatMap(
      (axis) => own.find(({ direction }) => direction === axis) ?? [],
    );
    if (components.length === domain.dimension) return [{ trace, normals, supports: components }];
    const across = own.find(
      ({ direction }) =>
        direction === 'normal' || normals.every((normal) => Math.abs(normal[direction]) > 1 - 1e-9),
    );
    if (!across) return [];
    const { direction } = across;
    const along =
      direction === 'normal' ? normals : normals.map(() => unitVector(domain.dimension, direction));
    return [{ trace, normals: along, supports: [across] }];
  });
}

function settle(claims: readonly Claim[]): number[] {
  const bySpeed = claims.toSorted((a, b) => Math.hypot(...a.velocity) - Math.hypot(...b.velocity));
  let { velocity } = bySpeed.find(({ isWhole }) => isWhole) as Claim;
  const settled: number[][] = [];
  for (const { normal, velocity: wanted } of bySpeed) {
    const free = rejection(normal, settled);
    const length = Math.hypot(...free);
    if (!(length > DISTINCT_WALLS)) continue;
    velocity = moved(velocity, dotProduct(normal, difference(wanted, velocity)) / length ** 2, free);
    settled.push(free.map((each) => each / length));
  }
  return velocity;
}
