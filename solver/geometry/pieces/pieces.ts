import type { Part } from '../../model/model.ts';
import { range } from '../../splines/tensor.ts';
import type { Geometry, Interface } from '../geometry.ts';
import { alongOf, sideOf } from '../parts.ts';

/** A box within a patch. */
export interface Piece {
  patch: number;
  /** For each direction, parameters of the patch: the piece's two ends, and the borders of its elements between them. */
  borders: number[][];
}

/** Two sides of pieces that lie against each other. Its parts count pieces, and not patches. */
export interface Meeting extends Interface {
  /** The interface that it lies on, unless it is within one patch. */
  on?: Interface;
}

/** Parameters this close differ by the rounding of 1 - u alone. */
export const SAME_PARAMETER = 1e-13;

export function spanOf(borders: readonly number[]): number[] {
  return [borders[0], borders[borders.length - 1]];
}

export function isWithin([start, end]: readonly number[], [low, high]: readonly number[]): boolean {
  return start >= low - SAME_PARAMETER && end <= high + SAME_PARAMETER;
}

/** Whether a piece reaches a side, an edge or a corner of its patch. */
export function reaches({ borders }: Piece, { ends }: Part): boolean {
  return ends.every((end, direction) => end === null || spanOf(borders[direction])[end] === end);
}

/** The borders of a meeting's second piece along a direction of its first, in the first's parameters. */
export function facingBorders(pieces: readonly Piece[], meeting: Meeting, direction: number): number[] {
  const borders = pieces[meeting.second.patch].borders[meeting.directions[direction]];
  return meeting.reversed[direction] ? borders.map((value) => 1 - value).reverse() : borders;
}

/** The same meeting, seen from its second side. */
export function swapped({ first, second, directions, reversed, on }: Meeting): Meeting {
  const back = directions.map((_, direction) => directions.indexOf(direction));
  return { first: second, second: first, directions: back, reversed: back.map((k) => reversed[k]), on };
}

/** Whether the first side lies wholly on the second. */
export function liesWithin(pieces: readonly Piece[], meeting: Meeting): boolean {
  const { borders } = pieces[meeting.first.patch];
  return alongOf(meeting.first).every((k) =>
    isWithin(spanOf(borders[k]), spanOf(facingBorders(pieces, meeting, k))),
  );
}

/** For each direction along the first side, the second's borders that lie on it and that it lacks. */
export function lackingBorders(
  pieces: readonly Piece[],
  meeting: Meeting,
): { direction: number; value: number }[] {
  return alongOf(meeting.first).flatMap((direction) => {
    const own = pieces[meeting.first.patch].borders[direction];
    let at = 0;
    return facingBorders(pieces, meeting, direction).flatMap((value) => {
      while (at < own.length && own[at] < value - SAME_PARAMETER) at++;
      return at > 0 && own[at] > value + SAME_PARAMETER ? [{ direction, value }] : [];
    });
  });
}

export function meetingsOf({ interfaces, dimension }: Geometry, pieces: readonly Piece[]): Meeting[] {
  const byPatch = Map.groupBy(pieces.keys(), (piece) => pieces[piece].patch);
  const on = (side: Part): Part[] =>
    (byPatch.get(side.patch) as number[])
      .filter((piece) => reaches(pieces[piece], side))
      .map((patch) => ({ patch, ends: side.ends }));
  const across = interfaces.flatMap((joint) =>
    on(joint.first).flatMap((first) =>
      on(joint.second).map((second) => ({ ...joint, first, second, on: joint })),
    ),
  );
  const directions = range(dimension);
  const reversed = directions.map(() => false);
  const within = [...byPatch.values()].flatMap((own) =>
    directions.flatMap((k) => {
      const starting = Map.groupBy(own, (piece) => pieces[piece].borders[k][0]);
      return own.flatMap((piece) =>
        (starting.get(spanOf(pieces[piece].borders[k])[1]) ?? []).map((next) => {
          return {
            first: sideOf(piece, dimension, k, 1),
            second: sideOf(next, dimension, k, 0),
            directions,
            reversed,
          };
        }),
      );
    }),
  );
  const overlaps = (meeting: Meeting): boolean =>
    alongOf(meeting.first).every((k) => {
      const [start, end] = spanOf(pieces[meeting.first.patch].borders[k]);
      const [low, high] = spanOf(facingBorders(pieces, meeting, k));
      return Math.min(end, high) - Math.max(start, low) > SAME_PARAMETER;
    });
  return [...across, ...within].filter(overlaps);
}
