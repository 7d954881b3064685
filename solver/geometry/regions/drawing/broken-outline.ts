import { range } from '../../../splines/tensor.ts';
import { centreOf, type Box } from '../../boxes.ts';
import { difference } from '../../vectors.ts';
import { angleFrom, pointOn, type Curve, type Point } from '../curve.ts';
import { boxOfLoop } from './areas.ts';
import type { Network } from './network.ts';

type Run = Network['open'][number];

const BEARINGS = 72;
const CHORDS = 8;
/** The share of all bearings in which an outline is seen from its hole: as one run, or in pieces. */
const SURROUNDING = { run: 0.4, pieces: 0.7 };

/** Where the outer loop does not close, its holes would pass for the part. This finds a run of such a loop round a box. */
export function runAround(open: readonly Run[], box: Box): Run | undefined {
  const views = open.map((run) => ({ run, bearings: bearingsOf(run.curves, box) }));
  views.sort((a, b) => b.bearings.size - a.bearings.size);
  const whole = views.find(
    ({ run, bearings }) => bearings.size > SURROUNDING.run * BEARINGS && contains(boxOfLoop(run.curves), box),
  );
  const all = new Set(views.flatMap(({ bearings }) => [...bearings]));
  return (whole ?? (all.size > SURROUNDING.pieces * BEARINGS ? views[0] : undefined))?.run;
}

/** The directions from the middle of a box in which some curves pass outside it. */
function bearingsOf(curves: readonly Curve[], box: Box): Set<number> {
  const [centre, step] = [centreOf(box), (2 * Math.PI) / BEARINGS];
  const isInside = (point: Point): boolean => contains(box, { low: point, high: point });
  const bearings = new Set<number>();
  for (const curve of curves) {
    const points = range(CHORDS + 1).map((k) => pointOn(curve, k / CHORDS));
    for (const k of range(CHORDS)) {
      if (isInside(points[k]) || isInside(points[k + 1])) continue;
      const [from, to] = [points[k], points[k + 1]].map((point) => difference(point, centre));
      const start = Math.atan2(from[1], from[0]) / step + BEARINGS;
      const end = start + angleFrom(from, to) / step;
      for (let bearing = Math.ceil(Math.min(start, end)); bearing < Math.max(start, end); bearing++)
        bearings.add(bearing % BEARINGS);
    }
  }
  return bearings;
}

function contains(outer: Box, inner: Box): boolean {
  return outer.low.every((low, axis) => low <= inner.low[axis] && inner.high[axis] <= outer.high[axis]);
}
