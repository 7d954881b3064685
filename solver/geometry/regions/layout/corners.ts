import { difference, distance } from '../../vectors.ts';
import {
  angleFrom,
  endDirection,
  nearestOn,
  parameterWhere,
  pointOn,
  startDirection,
  type Point,
} from '../curve.ts';
import type { Block } from './blocks.ts';
import { DEGREE, leavesOf, link, straight, type Piece } from './piece.ts';

/** A sharper corner is cut off, since no triangle in it could be well shaped. */
export const SHARPEST = 12 * DEGREE;
/** At a sharper corner the two sides are made equally long, lest each keep cutting the other. */
const ACUTE = 50 * DEGREE;

/** The angle inside the region between two successive pieces, from 0 to 2 pi. */
export function innerAngle(before: Piece, after: Piece): number {
  const turn = angleFrom(endDirection(before.curve), startDirection(after.curve));
  if (Math.abs(turn) < Math.PI - DEGREE / 10) return Math.PI - turn;
  // At a cusp, the tangents do not tell on which side the region lies.
  const reach = Math.min(before.span, after.span) / 4;
  const pointAt = ({ curve }: Piece, isRising: boolean): Point =>
    pointOn(
      curve,
      parameterWhere((t) => distance(pointOn(curve, t), after.start) > reach === isRising),
    );
  const [back, on] = [pointAt(before, false), pointAt(after, true)].map((each) =>
    difference(each, after.start),
  );
  return angleFrom(on, back) >= 0 ? Math.PI - Math.abs(turn) : Math.PI + Math.abs(turn);
}

/** The angle at the start of each piece of a loop. */
export function innerAngles(loop: readonly Piece[]): number[] {
  return loop.map((piece, k) => innerAngle(loop.at(k - 1) as Piece, piece));
}

/** The loops without their sharp corners, and for each corner a block with a side collapsed to its tip. */
export function cutOffSharpCorners(loops: readonly Piece[][]): { loops: Piece[][]; fans: Block[] } {
  const fans: Block[] = [];
  const blunt = loops.map((whole) => {
    const given = leavesOf(whole);
    const replaced = new Map<Piece, Piece[]>();
    innerAngles(given).forEach((angle, k) => {
      if (angle >= ACUTE) return;
      const sides = (): Piece[] => [
        leavesOf([given.at(k - 1) as Piece]).at(-1) as Piece,
        leavesOf([given[k]])[0],
      ];
      if (angle >= SHARPEST) return equalise(sides());
      const [before, after] = sides();
      const others = leavesOf(loops.flat()).filter((piece) => piece !== before && piece !== after);
      const room = others.reduce(
        (least, { curve }) => Math.min(least, nearestOn(curve, after.start).distance),
        Infinity,
      );
      const reach = 0.45 * Math.min(before.span, after.span, room);
      const [back, on] = [before.cutAt(reach, 'end')[1], after.cutAt(reach, 'start')[0]];
      const [base, tip] = [straight(on.end, back.start), straight(on.start, on.start)];
      link(back, on);
      link(base, tip);
      replaced.set(back, [base.twin()]).set(on, []);
      fans.push([[on], [base], [back], [tip]]);
    });
    const outside = (piece: Piece): Piece[] =>
      replaced.get(piece) ?? piece.halves?.flatMap(outside) ?? [piece];
    return given.flatMap(outside);
  });
  return { loops: blunt, fans };
}

function equalise([before, after]: Piece[]): void {
  if (before.span > 1.4 * after.span) before.cutAt(after.span, 'end');
  if (after.span > 1.4 * before.span) after.cutAt(before.span, 'start');
}
