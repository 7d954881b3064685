import { formatPoint } from '../../diagnostics/wording.ts';
import { boxAround, BoxTree, enclosing } from '../boxes.ts';
import { codes } from '../codes.ts';
import { findCrossing } from './crossings.ts';
import { boxOfCurve, type Curve, fitted, reversed, startOf } from './curve.ts';
import { leavesOf, limitTurning, Piece } from './layout/piece.ts';
import { encloses, signedArea, type Loop, type NamedCurve } from './loops.ts';

/** The loops closed exactly, with the inside on their left. */
export function orientedLoops(loops: readonly Loop[]): NamedCurve[][] {
  return loops.map(({ curves }, index) => {
    const closed = curves.map((curve, k) => ({
      ...curve,
      ...fitted(curve, startOf(curve), startOf(curves[(k + 1) % curves.length])),
    }));
    const isRightWayRound = signedArea(closed) > 0 === (index === 0);
    return isRightWayRound ? closed : closed.map((curve) => ({ ...curve, ...reversed(curve) })).reverse();
  });
}

/** The same loop in curves that each turn a quarter turn at most. */
export function gentleCurves(curves: readonly Curve[]): Curve[] {
  const pieces = curves.map((curve) => new Piece(curve));
  limitTurning(pieces, 90, 90);
  return leavesOf(pieces).map(({ curve }) => curve);
}

/** Throws a ModelError, with the place, unless the loops bound one region. */
export function requireSound(loops: readonly Loop[], tolerance: number): void {
  const gentle = orientedLoops(loops).map(gentleCurves);
  const crossing = findCrossing(gentle, tolerance);
  if (crossing) {
    const { point } = crossing;
    const [first, second] = crossing.loops.toSorted((a, b) => a - b);
    const place = `near ${formatPoint(point)}`;
    let message = `Two holes cross or touch ${place}. Move them apart, or draw them as one.`;
    if (first === 0)
      message = `A hole crosses or touches the outline ${place}. Move it inside, or draw it as a notch in the outline.`;
    if (first === second)
      message = `${first === 0 ? 'The outline' : 'A hole'} crosses or touches itself ${place}. Check the order of its corners, and the size of its arcs.`;
    throw codes.fault('outline-crossing', loops[second].source, message, { point });
  }
  const holes = gentle
    .slice(1)
    .map((curves) => ({ curves, box: enclosing(curves.map((curve) => boxOfCurve(curve))) }));
  const tree = new BoxTree(holes);
  holes.forEach((hole, index) => {
    const point = startOf(hole.curves[0]);
    const isNested = tree
      .search(boxAround(point))
      .some((other) => other !== hole && encloses(other.curves, point));
    if (!isNested && encloses(gentle[0], point)) return;
    const fault = isNested
      ? 'inside another hole. Remove it, or make it a region of its own'
      : 'outside the outline. Move it inside, or remove it';
    throw codes.fault(
      'hole-outside',
      loops[index + 1].source,
      `The hole at ${formatPoint(point)} lies ${fault}.`,
      { point },
    );
  });
}
