// Each shape has two zones, which meet in the side `cut`. They may differ in material and in pressure.
import { range } from '../../solver/splines/tensor.ts';
import { tuple } from './algebra.ts';
import { redrawn, type Join } from './joins.ts';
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

  function cellsOf({ isSplit, join }: Drawing) {
    if (!isSplit) return [{ rows, degree, u: [0, 2], isFirst: true, isLast: true }];
    return range(2 * spans).flatMap((k) => {
      const [zone, span] = [k % 2, k >> 1];
      const net = rows.slice(degree * span, degree * (span + 1) + 1).map((row) => row.slice(zone, zone + 2));
      return redrawn({ rows: net, degree }, zone, join).map((strip, part, { length }) => ({
        ...strip,
        u: [zone, zone + 1],
        isFirst: span === 0 && part === 0,
        isLast: span === spans - 1 && part === length - 1,
      }));
    });
  }

  function draw(drawing: Drawing): Drawn {
    const { place, placement, isSplit, orientations } = drawing;
    const patches = cellsOf(drawing).map((cell, index) => {
      const { u } = cell;
      const bits = orientations[index % orientations.length];
      const [flipsU, flipsV, swaps] = [1, 2, 4].map((bit) => (bits & bit) > 0);
      let net = cell.rows;
      if (flipsU) net = net.map((row) => row.toReversed());
      if (flipsV) net = net.toReversed();
      if (swaps) net = net[0].map((_, i) => net.map((row) => row[i]));
      const bases = [knotsOf(1, u[1] - u[0]), knotsOf(cell.degree, (cell.rows.length - 1) / cell.degree)];
      const settings = [
        `degree: ${JSON.stringify(swaps ? [cell.degree, 1] : [1, cell.degree])}`,
        `knots: ${JSON.stringify(swaps ? bases.toReversed() : bases)}`,
        `points: [${net.map((row) => `[${row.map((point) => tuple(place(point))).join(', ')}]`).join(', ')}]`,
        `weights: ${JSON.stringify(net.map((row) => row.map((point) => point[2])))}`,
      ];
      const sideName = (direction: number, at: number): string =>
        'uv'[direction ^ Number(swaps)] + (at ^ Number([flipsU, flipsV][direction]));
      const names = {
        u0: u[0] === 0 && sideName(0, 0),
        u1: u[1] === 2 && sideName(0, 1),
        cut: sideName(0, 1 - u[0]),
        v0: cell.isFirst && sideName(1, 0),
        v1: cell.isLast && sideName(1, 1),
        w0: 'w0',
        w1: 'w1',
      };
      const name = `P${index}`;
      return { name, zone: u[0], names, line: `patch ${name} { ${[...settings, ...placement].join(', ')} }` };
    });
    const within = (zones: number[]) => patches.filter(({ zone }) => !isSplit || zones.includes(zone));
    return {
      lines: patches.map(({ line }) => line),
      zones: [0, 1].map((zone) => within([zone]).map(({ name }) => name)),
      select(sides, zones) {
        const parts = within(zones).map(({ name, names }) => [name, ...sides.map((side) => names[side])]);
        return `on ${parts.flatMap((part) => (part.every(Boolean) ? [part.join('.')] : [])).join(', ')}`;
      },
    };
  }
  return { draw, probes: [inside(0.6 * share), inside(share + 0.45 * (1 - share))] };
}

function knotsOf(degree: number, spans: number): number[] {
  return [0, ...range(spans + 1).flatMap((knot) => range(degree).map(() => knot)), spans];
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
