import type { Report } from '../../diagnostics/diagnostic.ts';
import { formatPoint } from '../../diagnostics/wording.ts';
import type { Part } from '../../model/model.ts';
import { controlPoint, cornerIndices, countsOf } from '../../splines/nurbs.ts';
import { boxAround, BoxTree } from '../boxes.ts';
import { codes } from '../codes.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import type { Geometry } from '../geometry.ts';

/** Warns of bodies that share a corner and no side. Those with sides in `abutments` are known to meet. */
export function checkSharedCorners(
  { patches, interfaces, dimension }: Geometry,
  abutments: readonly { first: Part; second: Part }[],
  report: Report,
): void {
  const bodies = new DisjointSets(patches.length);
  for (const { first, second } of [...interfaces, ...abutments]) bodies.merge(first.patch, second.patch);
  if (bodies.number().count === 1) return;

  const corners = patches.flatMap(({ nurbs, tolerance }, patch) =>
    cornerIndices(countsOf(nurbs)).map((index) => {
      const point = controlPoint(nurbs, index);
      return { patch, point, box: boxAround(point, tolerance / 2) };
    }),
  );
  const tree = new BoxTree(corners);
  for (const { patch, point, box } of corners) {
    const other = tree.search(box).find((each) => bodies.find(each.patch) !== bodies.find(patch));
    if (!other) continue;
    bodies.merge(patch, other.patch);
    const { name, source } = patches[other.patch];
    const message =
      `Patches ${patches[patch].name} and ${name} meet at ${formatPoint(point)}, but only at a corner` +
      `${dimension === 3 ? ' or along an edge' : ''}. They are separate bodies, and no force passes between them. ` +
      'To join them, let them share a whole side.';
    report(codes.warning('corners-unjoined', source, message, { point }));
  }
}
