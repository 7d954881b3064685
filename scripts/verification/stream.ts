// Auricchio et al., "A fully locking-free isogeometric approach for plane linear elasticity problems".
import { table } from '../docs/markdown.ts';
import { beside, mapInTurn, printed, slopes, valuesOf, type Tables } from './support.ts';

/** The finite element solution by which Table 1 is divided. */
const REFERENCE = {
  'u_A.x': 0.0782,
  'u_A.y': -0.1575,
  'u_B.x': 0.0915,
  'u_B.y': -0.1624,
  'u_C.x': 0.1658,
  'u_C.y': -0.1176,
};

const TABLE_1: [degree: number, count: number, published: string][] = [
  [2, 11, '0.941 0.968 0.969 0.966 0.976 0.956'],
  [2, 21, '0.974 0.988 0.986 0.986 0.991 0.981'],
  [2, 31, '0.984 0.993 0.991 0.992 0.995 0.989'],
  [3, 11, '0.965 0.985 0.979 0.983 0.988 0.974'],
  [3, 21, '0.988 0.996 0.993 0.994 0.996 0.992'],
  [3, 31, '0.994 0.997 0.997 0.998 0.998 0.997'],
  [4, 11, '0.972 0.989 0.988 0.990 0.991 0.979'],
  [4, 21, '0.992 0.997 0.997 0.997 0.998 0.997'],
  [4, 31, '0.996 0.999 0.999 0.999 0.999 0.999'],
];

/** For degrees 3 and 4. */
const TABLE_2 = [
  '4.113 3.702 3.505 3.394 3.323 3.274 3.237 3.210',
  '6.286 5.338 4.942 4.727 4.592 4.499 4.432 4.380',
];
const TABLE_3 = [
  { ux: '3.716 4.030 3.582 3.297', uy: '3.766 4.042 3.603 3.278' },
  { ux: '7.068 5.693 4.614 4.310', uy: '7.115 5.654 4.655 4.310' },
];

function besideAll(ours: readonly number[], published: string): string[] {
  return ours.map((value, k) => beside(value.toFixed(3), printed(published)[k]));
}

function intervals(sizes: readonly number[]): string[] {
  return sizes.slice(1).map((size, k) => `${sizes[k]} to ${size}`);
}

export const STREAM_TABLES: Tables = {
  async 'stream-block'() {
    const rows = await mapInTurn(TABLE_1, async ([degree, count, published]) => {
      const values = await valuesOf('stream-block', { degree, count });
      const ratios = Object.entries(REFERENCE).map(([name, reference]) => values[name] / reference);
      return [String(degree), String(count), ...besideAll(ratios, published)];
    });
    return table(
      ['Degree', 'Points', ...['A', 'B', 'C'].flatMap((point) => [`ux at ${point}`, `uy at ${point}`])],
      rows,
    );
  },

  async 'stream-square'() {
    const counts = [11, 16, 21, 26, 31, 36, 41, 46, 51];
    const columns = await mapInTurn([3, 4], async (degree, k) => {
      const errors = await mapInTurn(
        counts,
        async (count) => (await valuesOf('stream-square', { degree, N: count - degree })).error_ux,
      );
      return besideAll(slopes(errors, counts), TABLE_2[k]);
    });
    const rows = intervals(counts).map((interval, k) => [interval, ...columns.map((cells) => cells[k])]);
    return table(['Points', 'Degree 3', 'Degree 4'], rows);
  },

  async 'stream-annulus'() {
    const counts = [4, 8, 16, 32, 64];
    const rows = await mapInTurn([3, 4], async (degree, k) => {
      const runs = await mapInTurn(counts, (N) => valuesOf('stream-annulus', { degree, N }));
      // The C1 knot at the mid-angle adds degree - 2 control points.
      const sizes = counts.map((N) => Math.sqrt((N + degree) * (N + 2 * degree - 2)));
      return Object.entries(TABLE_3[k]).map(([name, published]) => {
        const errors = runs.map((run) => run[`error_${name}`]);
        return [String(degree), name, ...besideAll(slopes(errors, sizes), published)];
      });
    });
    return table(['Degree', 'Error of', ...intervals(counts)], rows.flat());
  },
};
