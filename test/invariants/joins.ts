// Ways to draw the two zones so that their sides on `cut` touch, and do not match. None changes the body.
import type { Random } from './random.ts';
import type { Shape } from './shapes.ts';

/** A zone's net along one or more Bézier spans of `cut`. A point is x, y and its weight. */
export interface Strip {
  rows: number[][][];
  degree: number;
}

export interface JoinKind {
  /** Of the plane shape. */
  fits?(shape: Shape): boolean;
  /** The map of the patches that it draws, if that is no longer the shape's. */
  map?: Shape['map'];
  /** The patches that stand for one span of the zone that is redrawn, and for the one that faces it. */
  own(strip: Strip, share: number): Strip[];
  facing?(strip: Strip, share: number): Strip[];
}

export interface Join {
  name: string;
  /** The zone that is redrawn. */
  zone: number;
  share: number;
  /** A zone with a mesh of its own. */
  finer?: { zone: number; setting: 'elements' | 'degree' };
}

function rowBetween(from: number[][], to: number[][], share: number): number[][] {
  return from.map((a, i) => {
    const b = to[i];
    const [first, second] = [(1 - share) * a[2], share * b[2]];
    const weight = first + second;
    return [...[0, 1].map((k) => (first * a[k] + second * b[k]) / weight), weight];
  });
}

/** By de Casteljau's algorithm. */
function halves({ rows, degree }: Strip, share: number): Strip[] {
  const levels = [rows];
  for (let level = rows; level.length > 1; levels.push(level))
    level = level.slice(1).map((row, j) => rowBetween(level[j], row, share));
  const [before, after] = [levels.map((level) => level[0]), levels.map((level) => level.at(-1)!)];
  return [before, after.toReversed()].map((half) => ({ rows: half, degree }));
}

export const JOINS: Record<string, JoinKind> = {
  tee: { own: halves },
  /** Its knots may hold those of the side that it faces, and then the tie needs no mortar. */
  evenTee: { own: (strip) => halves(strip, 0.5) },
  staggered: { own: halves, facing: (strip, share) => halves(strip, 1 - share) },
  /** The parameter changes its pace at a knot. */
  kinked: {
    own(strip, share) {
      const [before, after] = halves(strip, share);
      return [{ ...strip, rows: [...before.rows, ...after.rows.slice(1)] }];
    },
  },
  stretched: {
    fits: ({ cut }) => cut.isFlat,
    map: 'polynomial',
    own: ({ rows: [first, last] }, share) => [
      { rows: [first, rowBetween(first, last, share), last], degree: 2 },
    ],
  },
  /** Weights in geometric progression are a Möbius map of the parameter. */
  reweighted: {
    map: 'rational',
    own({ rows, degree }, share) {
      const ratio = (share / (1 - share)) ** (1 / degree);
      return [
        { rows: rows.map((row, j) => row.map(([x, y, weight]) => [x, y, weight * ratio ** j])), degree },
      ];
    },
  },
};

export function joinOf(random: Random, section: Shape): Join {
  const name = random.pick(Object.keys(JOINS).filter((each) => JOINS[each].fits?.(section) ?? true));
  const finer = { zone: random.pick([0, 1]), setting: random.pick(['elements', 'degree'] as const) };
  return {
    name,
    zone: random.pick([0, 1]),
    share: 0.5 + random.pick([-1, 1]) * random.between(0.06, 0.17),
    finer: random.chance(0.5) ? finer : undefined,
  };
}

export function redrawn(strip: Strip, zone: number, join?: Join): Strip[] {
  if (!join) return [strip];
  const kind = JOINS[join.name];
  return (zone === join.zone ? kind.own(strip, join.share) : kind.facing?.(strip, join.share)) ?? [strip];
}
