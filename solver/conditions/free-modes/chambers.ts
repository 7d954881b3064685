import type { Domain } from '../../assembly/points.ts';
import { apply, dot, ZERO } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import { magnitude } from '../../expression/tensor.ts';
import type { Geometry, Tie } from '../../geometry/geometry.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { actingOn } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import type { Support } from '../conditions.ts';
import { onBothSides } from '../interfaces.ts';
import type { Contribution } from '../loads/net-integral.ts';
import { normalsAt } from '../supports/trace.ts';

/** Patches round which the normal motion is prescribed, on outer sides or on interfaces, and through which it is not. */
export interface Chamber {
  patches: number[];
  /** One for each side of its border. */
  outflows: Contribution[];
}

export function enclosedChambers(
  geometry: Geometry,
  domain: Domain,
  supports: readonly Support[],
): Chamber[] {
  const all = onBothSides(geometry, supports);
  const walls = geometry.interfaces.filter(({ first }) => outflowOn(domain, first, all));
  const isWall = new Set(walls);
  const interfaces = geometry.interfaces.filter((joint) => !isWall.has(joint));
  const pistons = Map.groupBy(
    supports.filter(({ piston }) => piston),
    ({ boundary }) => boundary,
  );
  const links = [...pistons.values()].map((faces): Tie => ({
    banks: [faces.map(({ part }) => part), []],
    reach: 0,
  }));
  return bodiesOf({ ...geometry, interfaces, ties: [...geometry.ties, ...links] }).flatMap((patches) => {
    const inside = new Set(patches);
    const isInside = ({ patch }: Part): boolean => inside.has(patch);
    const partitions = walls.filter(({ first, second }) => isInside(first) !== isInside(second));
    const border = [...geometry.outerSides, ...partitions.flatMap(({ first, second }) => [first, second])];
    const outflows = border.filter(isInside).map((side) => outflowOn(domain, side, all));
    return outflows.every((each) => each !== undefined) ? [{ patches, outflows }] : [];
  });
}

/** u . n on a side, if the supports prescribe it. */
export function outflowOn(
  domain: Domain,
  side: Part,
  supports: readonly Support[],
): Contribution | undefined {
  const own = actingOn(supports, side);
  const direct = own.find(({ direction }) => direction === 'normal');
  if (direct) return { ...direct, integrand: direct.exprs[0], scale: apply('abs', direct.exprs[0]) };
  if (own.length === 0) return undefined;
  const normal = normalVector(side.ends.length);
  const components = normal.map((_, axis) => own.find(({ direction }) => direction === axis)?.exprs[0]);
  const normals = normalsAt(domain.quadrature(side), normal.length);
  const isOpen = normals.some((each) =>
    each.some((value, axis) => !components[axis] && Math.abs(value) > 1e-6),
  );
  if (isOpen) return undefined;
  const motion = components.map((each) => each ?? ZERO);
  return { ...own[0], integrand: dot(motion, normal), scale: magnitude(motion) };
}
