import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import type { Seam } from '../../assembly/seams.ts';
import { divide, dot, multiply, subtract, ZERO } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { isSide, partKey, partName } from '../../geometry/parts.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { range } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';
import { finiteValues } from '../data.ts';
import { translation } from '../free-modes/rigid-motions.ts';
import { describeSupport } from './disagreement.ts';
import { normalsAt } from './trace.ts';

/** The supports of one side, as a field of fluxes holds them: across the side, along it, or both. */
export interface Wall {
  side: Part;
  supports: Support[];
  /** What is prescribed. A free component is zero. */
  velocity: Expr[];
  holdsNormal: boolean;
  holdsTangent: boolean;
}

/** Directions that differ by less than this, in radians, are one. */
export const PARALLEL = 1e-6;

/** The walls of those supports that lie on sides. `refusal` makes the error for components that are none of the three. */
export function wallsOf(
  domain: Domain,
  supports: readonly Support[],
  refusal: (component: Support) => Error,
): Wall[] {
  return groupedBySide(supports).map((own) => {
    const wall = wallOf(domain, own);
    if (!wall) throw refusal(own.find(({ direction }) => direction !== 'normal') as Support);
    return wall;
  });
}

/** Tells whether one of some walls holds the tangential velocity on a side. */
export function tangentHeldBy(walls: readonly Wall[]): (side: Part) => boolean {
  const held = new Set(walls.filter(({ holdsTangent }) => holdsTangent).map(({ side }) => partKey(side)));
  return (side) => held.has(partKey(side));
}

/** The seams that need a penalty: where a wall holds the tangential velocity, it does so on both sides. */
export function withoutWalls(seams: readonly Seam[], walls: readonly Wall[]): Seam[] {
  const isHeld = tangentHeldBy(walls);
  return seams.filter((seam) => seam.knot !== undefined || !isHeld(seam.first));
}

export function directionOf({ direction, part }: Support): Expr[] {
  const dimension = part.ends.length;
  return direction === 'normal' ? normalVector(dimension) : translation(dimension, direction);
}

function wallOf(domain: Domain, supports: Support[]): Wall | undefined {
  const { dimension } = domain;
  const side = supports[0].part;
  const valueAlong = (wanted: Support['direction']): Expr | undefined =>
    supports.find(({ direction }) => direction === wanted)?.exprs[0];
  const free = range(dimension).filter((axis) => !valueAlong(axis));
  const velocity = range(dimension).map((axis) => valueAlong(axis) ?? ZERO);
  const wall = { side, supports, velocity, holdsNormal: true, holdsTangent: true };
  if (free.length === 0) return wall;

  const n = normalVector(dimension);
  const un = valueAlong('normal');
  if (un && free.length === dimension)
    return { ...wall, velocity: n.map((each) => multiply(each, un)), holdsTangent: false };
  const normals = normalsAt(domain.quadrature(side), dimension);
  const liesAlong = (axes: readonly number[]): boolean =>
    normals.every((normal) =>
      normal.every((value, axis) => axes.includes(axis) || Math.abs(value) < PARALLEL),
    );
  const held = range(dimension).filter((axis) => !free.includes(axis));
  if (held.length === 1 && liesAlong(held)) return { ...wall, holdsTangent: false };
  if (free.length > 1) return undefined;
  if (!un) return liesAlong(free) ? { ...wall, holdsNormal: false } : undefined;

  // `un` gives the last component, unless the side turns parallel to it somewhere.
  const [last] = free;
  if (!normals.every((normal) => normal[last] * normals[0][last] > PARALLEL)) return undefined;
  return { ...wall, velocity: velocity.with(last, divide(subtract(un, dot(velocity, n)), n[last])) };
}

/** Throws a ModelError if a wall has more supports than components, and they differ. */
export function requireAgreement(setup: Setup, domain: Domain, wall: Wall, variables: Variables): void {
  const { dimension } = domain;
  const { side, supports, velocity } = wall;
  if (supports.length <= Number(wall.holdsNormal) + (dimension - 1) * Number(wall.holdsTangent)) return;
  const points = domain.quadrature(side);
  const given = supports.map((support) => finiteValues(support, points, dimension, variables)[0]);
  const kept = new Evaluator(supports.map((each) => dot(velocity, directionOf(each)))).values(
    points,
    variables,
  );
  const largest = Math.max(...given.map((values) => largestMagnitude(values)));
  const tolerance = 1e-5 * largest + 1e-13 * setup.mesh.geometry.size;
  const rival = supports.find((_, k) =>
    given[k].some((value, point) => Math.abs(value - kept[k][point]) > tolerance),
  );
  if (!rival) return;
  const message =
    `${describeSupport(setup, rival)} and another setting prescribe two ` +
    `different values for one component on ${partName(setup.mesh.geometry, side)}. Keep one of them.`;
  throw codes.fault('conflicting-values', rival.source, message);
}

/** The supports that lie on whole sides, side by side. */
export function groupedBySide(supports: readonly Support[]): Support[][] {
  const onSides = supports.filter(({ part }) => isSide(part));
  return [...Map.groupBy(onSides, ({ part }) => partKey(part)).values()];
}
