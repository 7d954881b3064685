// Curves that are drawn on top of one another, as a line on the layer "load" along the outline.
import { boxAround, BoxTree, type Box } from '../../boxes.ts';
import { distance } from '../../vectors.ts';
import {
  boxOfCurve,
  endOf,
  nearestOn,
  pointOn,
  startOf,
  stretchOf,
  type Curve,
  type Point,
} from '../curve.ts';
import type { NamedCurve } from '../loops.ts';
import type { Network } from './network.ts';

/** Between two parameters of a curve, another with these names runs along it. */
interface Overlay {
  from: number;
  to: number;
  names: string[];
}

function treeOf(curves: readonly NamedCurve[], margin: number): BoxTree<{ curve: NamedCurve; box: Box }> {
  return new BoxTree(curves.map((curve) => ({ curve, box: boxOfCurve(curve, margin) })));
}

/** The parameter of a point, if it lies on the curve. */
function placeOn(curve: Curve, point: Point, tolerance: number): number | undefined {
  if (distance(point, startOf(curve)) <= tolerance) return 0;
  if (distance(point, endOf(curve)) <= tolerance) return 1;
  const { low, high } = boxOfCurve(curve, tolerance);
  if (point.some((value, axis) => value < low[axis] || value > high[axis])) return undefined;
  const nearest = nearestOn(curve, point);
  return nearest.distance <= tolerance ? nearest.t : undefined;
}

function overlayOn(curve: Curve, other: NamedCurve, tolerance: number): Overlay[] {
  const isOnOther = (t: number): boolean => placeOn(other, pointOn(curve, t), tolerance) !== undefined;
  const ends = [startOf(other), endOf(other)].flatMap((end) => placeOn(curve, end, tolerance) ?? []);
  const stops = [...ends, ...[0, 1].filter(isOnOther)];
  const [from, to] = [Math.min(...stops), Math.max(...stops)];
  if (!(from < to) || distance(pointOn(curve, from), pointOn(curve, to)) <= 2 * tolerance) return [];
  const runsAlong = [1 / 3, 2 / 3].every((share) => isOnOther(from + share * (to - from)));
  return runsAlong ? [{ from, to, names: other.names }] : [];
}

function cutAtOverlays(curve: NamedCurve, overlays: readonly Overlay[], tolerance: number): NamedCurve[] {
  if (overlays.length === 0) return [curve];
  const stops = [0];
  for (const t of overlays.flatMap(({ from, to }) => [from, to]).sort((a, b) => a - b)) {
    const neighbours = [stops[stops.length - 1], 1].map((stop) => pointOn(curve, stop));
    if (neighbours.every((point) => distance(point, pointOn(curve, t)) > tolerance)) stops.push(t);
  }
  return stops.map((start, k) => {
    const end = stops.at(k + 1) ?? 1;
    const covering = overlays.filter(({ from, to }) => from < (start + end) / 2 && (start + end) / 2 < to);
    const names = new Set([curve, ...covering].flatMap((each) => each.names));
    return { ...stretchOf(curve, start, end), names: [...names].sort() };
  });
}

/** Each stretch gets the names of all that is drawn along it, so that none is lost when copies count once. */
export function withNamesShared(strokes: readonly NamedCurve[][], tolerance: number): NamedCurve[][] {
  const tree = treeOf(strokes.flat(), tolerance);
  return strokes.map((curves) =>
    curves.flatMap((curve) => {
      const overlays = tree
        .search(boxOfCurve(curve))
        .filter((other) => other.curve.names.join() !== curve.names.join())
        .flatMap((other) => overlayOn(curve, other.curve, tolerance));
      return cutAtOverlays(curve, overlays, tolerance);
    }),
  );
}

/** The open runs that do more than retrace a closed loop. */
export function strayRuns({ open, islands }: Network, tolerance: number): Network['open'] {
  if (open.length === 0) return open;
  const tree = treeOf(
    islands.flatMap(({ cells }) => cells.flat()),
    tolerance,
  );
  const isOnLoop = (point: Point): boolean =>
    tree.search(boxAround(point)).some(({ curve }) => placeOn(curve, point, tolerance) !== undefined);
  const retraces = (curve: Curve): boolean => [0, 0.3, 0.5, 0.7, 1].every((t) => isOnLoop(pointOn(curve, t)));
  return open.filter(({ curves }) => !curves.every(retraces));
}
