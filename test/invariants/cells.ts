// Writes nets of control points as patches, each in the orientation that the drawing asks for.
import { range } from '../../solver/splines/tensor.ts';
import { tuple } from './algebra.ts';
import type { Strip } from './joins.ts';
import type { Drawing, Drawn } from './shapes.ts';

/** One patch. It is of degree 1 along its rows. */
export interface Cell extends Strip {
  zones: number[];
  /** For each side of the shape that it has: its own side, before it is reoriented. */
  sides: Record<string, 'u0' | 'u1' | 'v0' | 'v1' | false>;
}

function knotsOf(degree: number, points: number): number[] {
  const spans = (points - 1) / degree;
  return [0, ...range(spans + 1).flatMap((knot) => range(degree).map(() => knot)), spans];
}

function patchOf({ rows, degree, zones, sides }: Cell, index: number, drawing: Drawing) {
  const { place, placement, orientations } = drawing;
  const [flipsU, flipsV, swaps] = [1, 2, 4].map(
    (bit) => (orientations[index % orientations.length] & bit) > 0,
  );
  let net = rows;
  if (flipsU) net = net.map((row) => row.toReversed());
  if (flipsV) net = net.toReversed();
  if (swaps) net = net[0].map((_, i) => net.map((row) => row[i]));
  const bases = [knotsOf(1, rows[0].length), knotsOf(degree, rows.length)];
  const settings = [
    `degree: ${JSON.stringify(swaps ? [degree, 1] : [1, degree])}`,
    `knots: ${JSON.stringify(swaps ? bases.toReversed() : bases)}`,
    `points: [${net.map((row) => `[${row.map((point) => tuple(place(point))).join(', ')}]`).join(', ')}]`,
    `weights: ${JSON.stringify(net.map((row) => row.map((point) => point[2])))}`,
  ];
  function ownName(side: string): string | undefined {
    const plain = sides[side];
    if (!plain) return side.startsWith('w') ? side : undefined;
    const direction = 'uv'.indexOf(plain[0]);
    return 'uv'[direction ^ Number(swaps)] + (Number(plain[1]) ^ Number([flipsU, flipsV][direction]));
  }
  const name = `P${index}`;
  return { name, zones, ownName, line: `patch ${name} { ${[...settings, ...placement].join(', ')} }` };
}

export function drawCells(cells: Cell[], drawing: Drawing): Drawn {
  const patches = cells.map((cell, index) => patchOf(cell, index, drawing));
  const within = (zones: number[]) =>
    patches.filter((patch) => patch.zones.some((zone) => zones.includes(zone)));
  return {
    lines: patches.map(({ line }) => line),
    zones: [0, 1].map((zone) => within([zone]).map(({ name }) => name)),
    select(sides, zones) {
      const parts = within(zones).map(({ name, ownName }) => [name, ...sides.map(ownName)]);
      return `on ${parts.flatMap((part) => (part.every(Boolean) ? [part.join('.')] : [])).join(', ')}`;
    },
  };
}
