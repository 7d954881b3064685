import type { Part } from '../../model/model.ts';
import { range } from '../../splines/tensor.ts';
import type { Collapse, Patch } from '../geometry.ts';
import { acrossOf, alongOf, containsPart, partNurbs, sidesOf } from '../parts.ts';
import { extentAlong } from '../tolerance.ts';

/** The collapsed sides, and the collapsed edges that do not follow from them. */
export function findCollapses(patches: Patch[]): Collapse[] {
  const collapseOf = (part: Part): Collapse[] => {
    const nurbs = partNurbs({ patches }, part);
    const directions = alongOf(part).filter((_, k) => extentAlong(nurbs, k) <= patches[part.patch].tolerance);
    return directions.length > 0 ? [{ part, directions }] : [];
  };
  return patches.flatMap(({ nurbs }, patch) => {
    const sides = sidesOf(patch, nurbs.bases.length);
    const ofSides = sides.flatMap(collapseOf);
    if (nurbs.bases.length === 2) return ofSides;
    const isImplied = (edge: Collapse): boolean =>
      ofSides.some(
        ({ part, directions }) => containsPart(part, edge.part) && directions.includes(edge.directions[0]),
      );
    const ofEdges = sides.flatMap(laterEdges).flatMap(collapseOf);
    return [...ofSides, ...ofEdges.filter((edge) => !isImplied(edge))];
  });
}

/** Where a face meets the faces of later directions, so that each edge comes up once. */
function laterEdges(side: Part): Part[] {
  return range(3)
    .filter((direction) => direction > acrossOf(side))
    .flatMap((direction) =>
      ([0, 1] as const).map((end) => ({ ...side, ends: side.ends.with(direction, end) })),
    );
}
