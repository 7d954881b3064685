import { holdsParameters } from '../../splines/cells.ts';
import { densityOf, evaluateNurbs } from '../../splines/evaluate.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { boxAround, boxOf, BoxTree, centreOf, intersection } from '../boxes.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import type { Geometry, Location } from '../geometry.ts';
import { facesApart, type Side } from '../joins/interfaces.ts';
import { acrossOf, partNurbs } from '../parts.ts';
import { cellTree, nearestFeet, type PlacedCell } from '../search/locate.ts';
import { meetingPoint, Projector, type Foot } from '../search/projection.ts';
import { probesOf } from './abutting-sides.ts';

/** Two patches that cover the same place, the earlier first; or one patch twice. */
export interface Overlap {
  patches: [number, number];
  point: number[];
}

/** One overlap for each pair of patches that has any. */
export function findOverlaps(
  geometry: Geometry,
  cells: readonly Nurbs[][],
  outerSides: readonly Side[],
): Overlap[] {
  const { patches } = geometry;
  const found = new Map<string, Overlap>();
  const add = (a: number, b: number, point: number[]): void => {
    const pair: [number, number] = a < b ? [a, b] : [b, a];
    if (!found.has(pair.join())) found.set(pair.join(), { patches: pair, point });
  };
  // Boxes that are shrunk do not catch the points that neighbours merely share.
  const margins = patches.map(({ tolerance }) => -tolerance / 2);
  const tree = cellTree(cells, margins);
  const holders = (point: number[], own?: Location): number[] => {
    const candidates = tree.search(boxAround(point)).filter((cell) => !own || !holdsLocation(cell, own));
    const feet = [...nearestFeet(candidates, point)];
    return feet
      .filter(([patch, foot]) => isWellInside(foot, patches[patch].tolerance))
      .map(([patch]) => patch);
  };

  for (const point of innerProbes(geometry, margins)) {
    const [first, ...others] = holders(point);
    for (const other of others) add(first, other, point);
  }
  for (const side of outerSides) {
    const { patch, ends } = side.part;
    const across = acrossOf(side.part);
    for (const { position, parameters } of probesOf(side)) {
      const own = { patch, parameters: parameters.toSpliced(across, 0, Number(ends[across])) };
      for (const other of holders(position, own)) add(patch, other, position);
    }
  }
  for (const joint of geometry.interfaces) {
    if (facesApart(patches, joint)) continue;
    add(
      joint.first.patch,
      joint.second.patch,
      evaluateNurbs(partNurbs(geometry, joint.first), [0.5, 0.5]).position,
    );
  }
  return [...found.values()];
}

/**
 * Within one body, an overlap shows at an outer side or an interface. Separate bodies may also coincide or
 * cross: these are the points where they would.
 */
function innerProbes({ patches, interfaces }: Geometry, margins: readonly number[]): number[][] {
  const bodies = new DisjointSets(patches.length);
  for (const { first, second } of interfaces) bodies.merge(first.patch, second.patch);
  const entries = patches.map(({ nurbs }, patch) => {
    return {
      patch,
      body: bodies.find(patch),
      box: boxOf(nurbs, margins[patch]),
      projector: new Projector(nurbs),
    };
  });
  const tree = new BoxTree(entries);
  return entries.flatMap(({ patch, body, box, projector }) => {
    const strangers = tree.search(box).filter((other) => other.body > body);
    if (strangers.length === 0) return [];
    const crossings = strangers.map((other) =>
      meetingPoint(projector, other.projector, centreOf(intersection(box, other.box))),
    );
    // Slightly off the middle, where another patch's border is less likely.
    const middle = evaluateNurbs(patches[patch].nurbs, [0.487, 0.487, 0.487]);
    return [middle, ...crossings].map(({ position }) => position);
  });
}

function holdsLocation({ owner, projector }: PlacedCell, { patch, parameters }: Location): boolean {
  return owner === patch && holdsParameters(projector.cell, parameters);
}

/** Whether the target is in the patch, and further from each side than the tolerance. */
function isWellInside({ distance, parameters, tangents }: Foot, tolerance: number): boolean {
  if (distance > tolerance) return false;
  const volume = Math.abs(densityOf(tangents));
  return parameters.every((value, k) => {
    const height = volume / densityOf(tangents.toSpliced(k, 1));
    return Math.min(value, 1 - value) * height > 2 * tolerance;
  });
}
