import { memoised } from '../cache.ts';
import { formatPoint } from '../diagnostics/wording.ts';
import type { Part } from '../model/model.ts';
import { cellsOf } from '../splines/cells.ts';
import { evaluateNurbs } from '../splines/evaluate.ts';
import { restrictNurbs, type Nurbs } from '../splines/nurbs.ts';
import { combinations, range } from '../splines/tensor.ts';
import { DIRECTIONS, type Geometry, type Interface } from './geometry.ts';
import { measureOf } from './measure.ts';
import { crossProduct, distance, norm } from './vectors.ts';

type Patches = Pick<Geometry, 'patches'>;

/** As a model names it: `panel.u1.v0`. */
export function writtenName(
  geometry: { patches: readonly { name: string }[] },
  { patch, ends }: Part,
): string {
  const fixed = ends.map((end, direction) => (end === null ? '' : `.${DIRECTIONS[direction]}${end}`));
  return geometry.patches[patch].name + fixed.join('');
}

/** For messages. The user has never seen a region's patches, so there it is `bracket near (3, 4)`. */
export function partName(geometry: Patches, part: Part): string {
  const { name, nurbs, region } = geometry.patches[part.patch];
  if (region === undefined) return writtenName(geometry, part);
  const { position } = evaluateNurbs(
    nurbs,
    part.ends.map((end) => end ?? 0.5),
  );
  return `${name} near ${formatPoint(position, 4)}`;
}

export function sideOf(patch: number, dimension: number, direction: number, end: 0 | 1): Part {
  return { patch, ends: range(dimension).map((each) => (each === direction ? end : null)) };
}

/** In the order u0, u1, v0, v1, w0, w1. */
export function sidesOf(patch: number, dimension: number): Part[] {
  return range(2 * dimension).map((side) => sideOf(patch, dimension, side >> 1, side % 2 === 0 ? 0 : 1));
}

/** A side's place in `sidesOf`. */
export function sideNumber(side: Part): number {
  return 2 * acrossOf(side) + Number(side.ends[acrossOf(side)]);
}

/** The direction that is fixed on a side. */
export function acrossOf({ ends }: Part): number {
  return ends.findIndex((end) => end !== null);
}

/** The directions that run along a part. */
export function alongOf({ ends }: Part): number[] {
  return range(ends.length).filter((direction) => ends[direction] === null);
}

/** 0 for a corner, 1 for a curve, 2 for a surface. */
export function partDimension(part: Part): number {
  return alongOf(part).length;
}

export function isSide(part: Part): boolean {
  return partDimension(part) === part.ends.length - 1;
}

/** Equal for equal parts, for use in sets and maps. */
export function partKey({ patch, ends }: Part): string {
  return `${patch}:${ends.join()}`;
}

export function isSamePart(a: Part, b: Part): boolean {
  return containsPart(a, b) && containsPart(b, a);
}

/** Whether `inner` is `outer` or lies on its border, within one patch. */
export function containsPart(outer: Part, inner: Part): boolean {
  return outer.patch === inner.patch && outer.ends.every((end, k) => end === null || end === inner.ends[k]);
}

/** The part as a NURBS in its running directions. */
export function partNurbs({ patches }: Patches, { patch, ends }: Part): Nurbs {
  return restrictNurbs(patches[patch].nurbs, ends);
}

/** Length, area or volume. A corner counts 1, and a collapsed part 0. */
export function partMeasure(geometry: Patches & Pick<Geometry, 'collapses'>, part: Part): number {
  const isCollapsed = geometry.collapses.some(
    (collapse) => containsPart(collapse.part, part) && collapse.directions.some((k) => part.ends[k] === null),
  );
  return isCollapsed ? 0 : Math.abs(measureOf(cellsOf(partNurbs(geometry, part))));
}

/** The outward normal, as long as the side's length or area element, from the tangents along the side. */
function scaledNormal(geometry: Patches, side: Part, [a, b]: readonly number[][]): number[] {
  const sign = senseOf(geometry, side);
  const normal = b ? crossProduct(a, b) : [a[1], -a[0]];
  return normal.map((value) => sign * value + 0);
}

/** As `scaledNormal`, of length 1; NaN where the side is singular. */
export function unitNormal(geometry: Patches, side: Part, tangents: readonly number[][]): number[] {
  const normal = scaledNormal(geometry, side, tangents);
  const length = norm(normal);
  return normal.map((value) => value / length);
}

/**
 * The outward unit normal of a side, at the patch's parameters (the fixed one is ignored). Where the side
 * is singular or collapsed, it is the limit from inside the patch.
 */
export function outwardNormal(geometry: Patches, side: Part, parameters: readonly number[]): number[] {
  const tangentsAt = (inset: number): number[][] => {
    const at = side.ends.map((end, k) => (end ?? parameters[k]) * (1 - inset) + inset / 2);
    return evaluateNurbs(geometry.patches[side.patch].nurbs, at).tangents.toSpliced(acrossOf(side), 1);
  };
  const densityAt = (inset: number): number => norm(scaledNormal(geometry, side, tangentsAt(inset)));
  const isRegular = densityAt(0) > densityAt(1e-6) / 100;
  return unitNormal(geometry, side, tangentsAt(isRegular ? 0 : 1e-6));
}

/** Whether a side's own parameter grows outwards (1) or inwards (-1). */
export function outwardSign(side: Part): 1 | -1 {
  return side.ends[acrossOf(side)] === 1 ? 1 : -1;
}

/** 1 if the cofactor of J across a side points outwards. In 2D its parameter then runs with the patch on the left. */
export function senseOf({ patches }: Patches, side: Part): number {
  return patches[side.patch].orientation * outwardSign(side) * (-1) ** acrossOf(side);
}

const sidesByPatch = memoised((sides: readonly Part[]) => Map.groupBy(sides, ({ patch }) => patch));

/** Those of some parts that lie in one patch. The list is indexed once, and must not change. */
export function partsIn(parts: readonly Part[], patch: number): readonly Part[] {
  return sidesByPatch(parts).get(patch) ?? [];
}

const itemsByPart = memoised((items: readonly { part: Part }[]) =>
  Map.groupBy(items, ({ part }) => partKey(part)),
);

/** Those of some supports or loads that act on a part. The list is indexed once, and must not change. */
export function actingOn<Item extends { part: Part }>(items: readonly Item[], part: Part): readonly Item[] {
  return (itemsByPart(items).get(partKey(part)) ?? []) as Item[];
}

const interfacesBySide = memoised(
  (interfaces: readonly Interface[]) =>
    new Map(interfaces.flatMap((joint) => [joint.first, joint.second].map((side) => [partKey(side), joint]))),
);

export function isOuterSide({ outerSides }: Pick<Geometry, 'outerSides'>, part: Part): boolean {
  return partsIn(outerSides, part.patch).some((side) => isSamePart(side, part));
}

/** The side that is joined to this one, and their interface. */
export function neighbourOf(
  { interfaces }: Pick<Geometry, 'interfaces'>,
  side: Part,
): { side: Part; joint: Interface } | undefined {
  const joint = interfacesBySide(interfaces).get(partKey(side));
  return joint && { side: isSamePart(joint.first, side) ? joint.second : joint.first, joint };
}

/** Whether two parts belong to patches of one region. */
export function isWithinRegion({ patches }: Patches, a: Part, b: Part): boolean {
  return patches[a.patch].region !== undefined && patches[a.patch].region === patches[b.patch].region;
}

/** Whether a side's normal turns by more than an angle. */
export function isCurved(geometry: Geometry, side: Part, angle: number): boolean {
  if (partMeasure(geometry, side) === 0) return false;
  const places = combinations(
    side.ends.map((end) => (end === null ? [0.03, 0.29, 0.53, 0.71, 0.97] : [end])),
  );
  const normals = places.map((parameters) => outwardNormal(geometry, side, parameters));
  return normals.some((normal) => distance(normal, normals[0]) > angle);
}

/** Whether an interface is one that the user never wrote: within a region, or between the pieces of a patch. */
export function isHiddenInterface(geometry: Patches, { first, second }: Interface): boolean {
  const [a, b] = [first, second].map(({ patch }) => geometry.patches[patch].origin);
  return isWithinRegion(geometry, first, second) || (a !== b && a.patch === b.patch);
}
