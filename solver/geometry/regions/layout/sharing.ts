import { boxAround, BoxTree } from '../../boxes.ts';
import { distance } from '../../vectors.ts';
import { boxOfCurve, nearestOn, pointOn, reversed, type Point } from '../curve.ts';
import { leavesOf, link, type Piece } from './piece.ts';

/** Makes partners of the stretches that two regions share, so that both are cut alike there. */
export function linkSharedStretches(regions: readonly Piece[][], tolerance: number): void {
  const entries = regions.flatMap((pieces, region) =>
    pieces.map((piece) => ({ piece, region, box: boxOfCurve(piece.curve, tolerance) })),
  );
  const tree = new BoxTree(entries);
  const foreignAt = (point: Point, own: number): Piece[] =>
    leavesOf(tree.search(boxAround(point)).flatMap(({ piece, region }) => (region === own ? [] : [piece])));
  const meet = (a: Point, b: Point): boolean => distance(a, b) <= tolerance;

  regions.forEach((pieces, region) => {
    for (const { start } of leavesOf(pieces)) {
      for (const other of foreignAt(start, region)) {
        const nearest = nearestOn(other.curve, start);
        if (nearest.distance <= tolerance && !meet(other.start, start) && !meet(other.end, start))
          other.cut(nearest.t);
      }
    }
  });
  regions.forEach((pieces, region) => {
    for (const piece of leavesOf(pieces)) {
      const inner = [0.3, 0.7].map((t) => pointOn(piece.curve, t));
      const twin = foreignAt(inner[0], region).find(
        ({ start, end, curve, partners }) =>
          partners.length === 0 &&
          meet(start, piece.end) &&
          meet(end, piece.start) &&
          inner.every((point) => nearestOn(curve, point).distance <= tolerance),
      );
      if (!twin) continue;
      twin.curve = reversed(piece.curve);
      link(piece, twin);
    }
  });
}
