import { multiply, negate, substitute } from '../expression/build.ts';
import { NORMALS, type Expr } from '../expression/expression.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { isSamePart, neighbourOf } from '../geometry/parts.ts';
import type { Material } from '../materials/material.ts';
import type { Part } from '../model/model.ts';
import type { Load, Support } from './conditions.ts';
import { forceOf } from './loads/loads.ts';

// A condition on an interface is written on one of its two sides, or on both, and acts on the two alike.

function withNormalReversed(exprs: readonly Expr[]): Expr[] {
  return substitute(exprs, (leaf) =>
    leaf.kind === 'variable' && NORMALS.includes(leaf.name) ? negate(leaf) : undefined,
  );
}

/** Whether two parts are the same, or the two sides of one interface. */
export function coincide(geometry: Geometry, a: Part, b: Part): boolean {
  return isSamePart(a, b) || isSamePart(neighbourOf(geometry, a)?.side ?? a, b);
}

/** A support on the other side of an interface, as this side sees it. */
export function seenFrom(side: Part, support: Support): Support {
  const exprs = withNormalReversed(support.exprs);
  return {
    ...support,
    part: side,
    isMirrored: true,
    exprs: support.direction === 'normal' ? exprs.map(negate) : exprs,
  };
}

/** The supports, and then those on interfaces once more, as the opposite side sees them. */
export function onBothSides(geometry: Geometry, supports: readonly Support[]): Support[] {
  const mirrored = supports.flatMap((support) => {
    const part = neighbourOf(geometry, support.part)?.side;
    return part ? [seenFrom(part, support)] : [];
  });
  return [...supports, ...mirrored];
}

/**
 * Where a penalty joins the tangential velocity, it may slip a little along an interface. So a load there acts on
 * both sides, on each by its viscosity.
 */
export function shareInnerLoads(
  geometry: Geometry,
  loads: readonly Load[],
  materials: readonly Material[],
): Load[] {
  return loads.flatMap((load) => {
    const other = neighbourOf(geometry, load.part)?.side;
    if (!other) return [load];
    const [near, far] = [load.part, other].map(({ patch }) => materials[patch].constants.mu);
    const force = forceOf(load);
    const share = (part: Part, exprs: readonly Expr[], mu: number): Load => {
      return {
        ...load,
        part,
        isPressure: false,
        exprs: exprs.map((each) => multiply(mu / (near + far), each)),
      };
    };
    return [share(load.part, force, near), share(other, withNormalReversed(force), far)];
  });
}
