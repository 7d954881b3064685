// Each shape has two zones, which meet in the side `cut`. They may differ in material and in pressure.
import { range } from '../../solver/splines/tensor.ts';
import { tuple } from './algebra.ts';
import { drawCells, type Cell } from './cells.ts';
import { redrawn, type Join, type Strip } from './joins.ts';
import type { Random } from './random.ts';

export interface Side {
  name: string;
  /** The zones that it bounds. */
  zones: number[];
  isFlat: boolean;
  /** The axis of its normal, if that is one. */
  axis?: number;
  /** The centre of a side that is an arc. */
  centre?: number[];
}

/** How the patches are written. */
export interface Drawing {
  /** Mirrors and scales a point of the plane. */
  place: (point: number[]) => number[];
  length: number;
  /** `extrude`, `revolve`, `turn` and `move`. */
  placement: string[];
  isDivided: boolean;
  /** One patch for each cell, instead of one with C0 lines. */
  isSplit: boolean;
  /** For each patch, three bits: reverse u, reverse v, swap the two. */
  orientations: number[];
  /** It shows only if `isSplit`. */
  join?: Join;
}

export interface Drawn {
  lines: string[];
  /** The patches of each zone. */
  zones: string[][];
  /** What follows a boundary's name, for a side within some zones, or for the corner or edge where two meet. */
  select(sides: string[], zones: number[]): string;
}

export interface Shape {
  map: 'affine' | 'polynomial' | 'rational';
  /** `cut` is not among them. */
  sides: Side[];
  cut: Omit<Side, 'zones'>;
  corners: string[][];
  /** A point inside each zone. */
  probes: number[][];
  isCollapsed?: boolean;
  isClosed?: boolean;
  /** A join covers only a part of zone 0's side, so a boundary on that side would take the rest. */
  isStepped?: boolean;
  /** Its patches are not ours to choose, and may change when it is turned. */
  isLaidOut?: boolean;
  draw(drawing: Drawing): Drawn;
}

/** x, y and the weight of each control point of some Bézier curves in a row. */
type Curve = number[][];

const between = (a: number[], b: number[], share: number): number[] =>
  a.map((value, k) => value + share * (b[k] - value));

/** The surface ruled from one curve to another: u runs across them, and is cut at a share of the way. */
function ruled(from: Curve, to: Curve, share: number, degree: number) {
  const rows = from.map((point, j) => [point, between(point, to[j], share), to[j]]);
  const spans = (from.length - 1) / degree;
  const [start, end] = [rows[0], rows[degree]];
  const inside = (u: number): number[] => {
    const [first, middle, last] = [start, rows[1], end].map((row) => between(row[0], row[2], u));
    return between(between(first, last, 0.45), middle, degree === 2 ? 0.4 : 0).slice(0, 2);
  };

  function cellsOf({ isSplit, join }: Drawing): Cell[] {
    if (!isSplit) return [{ rows, degree, zones: [0, 1], sides: { u0: 'u0', u1: 'u1', v0: 'v0', v1: 'v1' } }];
    return range(2 * spans).flatMap((k) => {
      const [zone, span] = [k % 2, k >> 1];
      const net = rows.slice(degree * span, degree * (span + 1) + 1).map((row) => row.slice(zone, zone + 2));
      return redrawn({ rows: net, degree }, zone, join).map((strip, part, { length }): Cell => {
        const v0 = span === 0 && part === 0 && 'v0';
        const v1 = span === spans - 1 && part === length - 1 && 'v1';
        const across: Cell['sides'] = zone === 0 ? { u0: 'u0', cut: 'u1' } : { cut: 'u0', u1: 'u1' };
        return { ...strip, zones: [zone], sides: { ...across, v0, v1 } };
      });
    });
  }
  return {
    draw: (drawing: Drawing): Drawn => drawCells(cellsOf(drawing), drawing),
    probes: [inside(0.6 * share), inside(share + 0.45 * (1 - share))],
  };
}

const CORNERS = [
  ['u0', 'v0'],
  ['u1', 'v0'],
  ['u1', 'v1'],
];

function fourSided(map: Shape['map'], from: Curve, to: Curve, random: Random, across: Partial<Side>): Shape {
  const along = { zones: [0, 1], isFlat: true, axis: across.axis === 0 ? 1 : undefined };
  const isFlat = from.length === 2;
  return {
    map,
    ...ruled(from, to, random.between(0.35, 0.65), from.length - 1),
    sides: [
      { name: 'u0', zones: [0], isFlat, ...across },
      { name: 'u1', zones: [1], isFlat, ...across },
      { name: 'v0', ...along },
      { name: 'v1', ...along },
    ],
    cut: { name: 'cut', isFlat, ...across },
    corners: CORNERS,
  };
}

function collapsed(shape: Shape): Shape {
  return { ...shape, isCollapsed: true, sides: shape.sides.slice(1), corners: CORNERS.slice(1) };
}

/** Every shape lies in x > 0, so that it can be revolved. */
const CENTRE = [2.5, 0];

function arcs(radius: number, angle: number, count: number): Curve {
  const half = angle / count / 2;
  return range(2 * count + 1).map((k) => {
    const weight = k % 2 ? Math.cos(half) : 1;
    const [x, y] = [Math.cos(k * half), Math.sin(k * half)].map((each) => (radius * each) / weight);
    return [CENTRE[0] + x, CENTRE[1] + y, weight];
  });
}

const curve = (...points: number[][]): Curve => points.map((point) => [...point, 1]);

function sector(random: Random, inner: number): Shape {
  const angle = random.between(0.7, 1.5);
  return fourSided('rational', arcs(inner, angle, 1), arcs(2, angle, 1), random, { centre: CENTRE });
}

/** A plate with a round end and a hole. Where the body is divided, a second region fills the hole. */
function plate(random: Random): Shape {
  const [centre, radius] = [[random.between(1.8, 2.2), random.between(0.7, 0.8)], random.between(0.3, 0.4)];
  const bulge = random.between(0.9, 2);
  return {
    map: 'rational',
    isLaidOut: true,
    sides: [
      { name: 'left', zones: [0], isFlat: true, axis: 0 },
      { name: 'right', zones: [0], isFlat: false },
      { name: 'bottom', zones: [0], isFlat: true, axis: 1 },
      { name: 'top', zones: [0], isFlat: true, axis: 1 },
    ],
    cut: { name: 'cut', isFlat: false, centre },
    corners: [],
    probes: [[1.23, 0.41], between(centre, [0, 0], 0.03)],
    draw({ place, length, placement, isDivided }) {
      const at = (x: number, y: number): string => tuple(place([x, y]));
      const region = (name: string, ...settings: string[]): string =>
        `patch ${name} = region { ${[...settings, ...placement].join(', ')} }`;
      const selections = {
        left: 'on R.left',
        right: 'on R.right',
        bottom: 'where Y == 0',
        top: 'where Y == 1.5',
      };
      return {
        lines: [
          `let left = [${at(1, 1.5)}, ${at(1, 0)}]`,
          `let right = [${at(3, 0)}, arc(${bulge * length}), ${at(3, 1.5)}]`,
          `let hole = circle(${tuple(place(centre))}, ${radius * length})`,
          region('R', 'outline: [left, right]', ...(isDivided ? ['holes: [hole]'] : [])),
          ...(isDivided ? [region('F', 'outline: hole')] : []),
        ],
        zones: [['R'], ['F']],
        select([side], zones) {
          if (side === 'cut') return zones[0] === 0 ? 'on R.holes' : 'on F.outline';
          const regions = isDivided ? zones.map((zone) => 'RF'[zone]) : ['R'];
          return selections[side] ?? `on ${regions.map((name) => `${name}.${side}`).join(', ')}`;
        },
      };
    },
  };
}

/** An L, for a join that ends within a side. Without a join, its upright is two patches. */
export function step(random: Random): Shape {
  const [middle, low] = [random.between(1.7, 2.2), random.between(0.55, 0.9)];
  const block = (xs: number[], ys: number[]): Strip => ({
    rows: ys.map((y) => xs.map((x) => [x, y, 1])),
    degree: 1,
  });
  const upright = (ys: number[], sides: Cell['sides']): Cell => ({
    ...block([1, middle], ys),
    zones: [0],
    sides: { u0: 'u0', ...sides },
  });
  const side = (name: string, axis: number, ...zones: number[]): Side => ({
    name,
    zones,
    isFlat: true,
    axis,
  });
  return {
    map: 'affine',
    isStepped: true,
    sides: [
      side('u0', 0, 0),
      side('u1', 0, 1),
      side('v0', 1, 0, 1),
      side('v1', 1, 0, 1),
      side('riser', 0, 0),
    ],
    cut: side('cut', 0),
    corners: CORNERS,
    probes: [
      [1.31, 0.47],
      [2.63, 0.29],
    ],
    draw(drawing) {
      const join = drawing.isSplit ? drawing.join : undefined;
      const uprights = join
        ? [upright([0, 1.5], { v0: 'v0', v1: 'v1', riser: 'u1' })]
        : [upright([0, low], { v0: 'v0' }), upright([low, 1.5], { v1: 'v1', riser: 'u1' })];
      const feet = redrawn(block([middle, 3], [0, low]), join?.zone ?? 1, join).map(
        (strip, part, { length }): Cell => ({
          ...strip,
          zones: [1],
          sides: { cut: 'u0', u1: 'u1', v0: part === 0 && 'v0', v1: part === length - 1 && 'v1' },
        }),
      );
      return drawCells([...uprights, ...feet], drawing);
    },
  };
}

export const SHAPES: Record<string, (random: Random) => Shape> = {
  rectangle(random) {
    const [end, top] = [random.between(2, 3.5), random.between(0.8, 1.5)];
    return fourSided('affine', curve([1, 0], [1, top]), curve([end, 0], [end, top]), random, { axis: 0 });
  },
  parallelogram(random) {
    const lean = 0.5 * random.signed();
    return fourSided('affine', curve([1, 0], [1 + lean, 1]), curve([3, 0.25], [3 + lean, 1.25]), random, {});
  },
  quadrilateral(random) {
    const far = [3 + 0.4 * random.signed(), 1.5 + 0.4 * random.signed()];
    return fourSided('polynomial', curve([1, 0], [1.2, 1]), curve([3, -0.2], far), random, {});
  },
  curved(random) {
    const side = (x: number): Curve => curve([x, 0], [x + 0.4 * random.signed(), 0.6], [x, 1.3]);
    return fourSided('polynomial', side(1), side(3), random, {});
  },
  triangle: (random) =>
    collapsed(fourSided('polynomial', curve([1, 0.3], [1, 0.3]), curve([3, 0], [2.6, 1.6]), random, {})),
  sector: (random) => sector(random, random.between(0.6, 1.2)),
  pie: (random) => collapsed(sector(random, 0)),
  ring(random) {
    const [inner, outer] = [random.between(0.7, 1.2), 2].map((radius) => arcs(radius, 2 * Math.PI, 4));
    const { sides, cut } = sector(random, 1);
    const surface = ruled(inner, outer, random.between(0.35, 0.65), 2);
    return { map: 'rational', ...surface, sides: sides.slice(0, 2), cut, corners: [], isClosed: true };
  },
  plate,
};

export interface Sweep {
  setting: 'extrude' | 'revolve';
  extent: number;
}

/** The solid that a plane shape sweeps out. Its corners become edges. */
export function swept(shape: Shape, { setting, extent }: Sweep): Shape {
  const isRevolved = setting === 'revolve';
  const bent = <T extends Omit<Side, 'zones'>>(side: T): T =>
    isRevolved && side.axis !== 1 ? { ...side, isFlat: false, axis: undefined, centre: undefined } : side;
  const ends = ['w0', 'w1'].map((name) => ({
    name,
    zones: [0, 1],
    isFlat: true,
    axis: isRevolved && name === 'w1' ? undefined : 2,
  }));
  const part = 0.4 * extent;
  return {
    ...shape,
    map: isRevolved ? 'rational' : shape.map,
    sides: [...shape.sides.map(bent), ...ends],
    cut: bent(shape.cut),
    corners: shape.corners.flatMap((edge) => [edge, [...edge, 'w1']]),
    probes: shape.probes.map(([x, y]) =>
      isRevolved ? [x * Math.cos(part), y, x * Math.sin(part)] : [x, y, part],
    ),
  };
}
