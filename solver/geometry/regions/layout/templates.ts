import { range } from '../../../splines/tensor.ts';
import { difference, distance, mean, norm } from '../../vectors.ts';
import {
  angleFrom,
  between,
  chordOf,
  endOf,
  lengthOf,
  parameterWhere,
  pointOn,
  startOf,
  type Curve,
  type Point,
} from '../curve.ts';
import { gridOf, match, type Block } from './blocks.ts';
import { coonsPatch, scaledJacobian } from './coons.ts';
import { innerAngles } from './corners.ts';
import { DEGREE, leavesOf, limitTurning, link, Piece, straight } from './piece.ts';

/** Lays simple outlines out in a few large patches. It gives nothing for an outline of another sort. */
type Template = (loops: Piece[][]) => Block[] | undefined;

const TEMPLATES: Template[] = [fourSided, disc, ring];

const LEAST_JACOBIAN = 0.4;
/** A loop that turns less than this at a point has no corner there. */
const SMOOTH = 20 * DEGREE;
/** Of opposite sides' lengths; less where the shorter is concave, as in a row of a ring. */
const TAPER = { sides: 4, radii: 2.5 };

/** The blocks of the first template that gives well-shaped patches. Each is tried on a copy, as it cuts the loops. */
export function templateBlocks(loops: readonly Piece[][]): Block[] | undefined {
  const isWellShaped = (block: Block): boolean =>
    gridOf(block).every((quad) => scaledJacobian(coonsPatch(quad)) >= LEAST_JACOBIAN);
  const copy = (): Piece[][] => loops.map((loop) => leavesOf(loop).map(({ curve }) => new Piece(curve)));
  return TEMPLATES.find((template) => template(copy())?.every(isWellShaped))?.(loops.map(leavesOf));
}

function cornersOf(loop: readonly Piece[]): number[] {
  return innerAngles(loop).flatMap((angle, k) => (Math.abs(angle - Math.PI) > SMOOTH ? [k] : []));
}

/** A loop as the runs between some of its points. */
function runsOf(loop: readonly Piece[], starts: readonly number[]): Piece[][] {
  const twice = [...loop, ...loop];
  return starts.map((start, k) => twice.slice(start, starts[k + 1] ?? starts[0] + loop.length));
}

function runLength(run: readonly Piece[]): number {
  return run.reduce((sum, { curve }) => sum + lengthOf(curve), 0);
}

function matched(block: Block): boolean {
  return match(block[0], block[2]) && match(block[1], block[3]);
}

function fourSided([loop, ...holes]: Piece[][]): Block[] | undefined {
  const corners = cornersOf(loop);
  if (holes.length > 0 || corners.length !== 4) return undefined;
  const sides = runsOf(loop, corners);
  const lengths = sides.map(runLength);
  const tapers = sides.map((side) => (side.some(({ bend }) => bend.isConcave) ? TAPER.radii : TAPER.sides));
  if (lengths.some((length, k) => lengths[(k + 2) % 4] > tapers[k] * length)) return undefined;
  // u runs as nearly along x as it can.
  const slants = sides.map(([{ curve }]) => Math.abs(angleFrom([1, 0], chordOf(curve))));
  const first = slants.indexOf(Math.min(...slants));
  const block = range(4).map((k) => sides[(first + k) % 4]);
  return matched(block) ? [block] : undefined;
}

/** A square in the middle, and four blocks around it. */
function disc([loop, ...holes]: Piece[][]): Block[] | undefined {
  if (holes.length > 0 || cornersOf(loop).length > 0) return undefined;
  const stations = loop.map((_, k) => (4 * runLength(loop.slice(0, k))) / runLength(loop));
  const starts = range(4).map((quarter) => {
    const misses = stations.map((station) => Math.abs(station - quarter));
    return misses.indexOf(Math.min(...misses));
  });
  if (new Set(starts).size < 4) return undefined;
  const rim = runsOf(loop, starts);
  const centre = mean(rim.map(([{ start }]) => start));
  const inner = rim.map(([{ start }]) => between(centre, start, 0.55));
  const square = inner.map((point, k) => straight(point, inner[(k + 1) % 4]));
  const spokes = inner.map((point, k) => straight(point, rim[k][0].start));
  const around = rim.map((run, k): Block => [
    run,
    [spokes[(k + 1) % 4].twin()],
    [square[k].twin()],
    [spokes[k]],
  ]);
  const blocks = [square.map((side) => [side]), ...around];
  return blocks.every(matched) ? blocks : undefined;
}

/** One block all the way round a hole from which the whole outline is seen, in rows that grow outwards. */
function ring([outer, hole, ...others]: Piece[][]): Block[] | undefined {
  if (!hole || others.length > 0) return undefined;
  const centre = mean(hole.map(({ curve }) => pointOn(curve, 0.5)));
  const ray = (point: Point): Point => difference(point, centre);
  const sweepOf = (curve: Curve): number => angleFrom(ray(startOf(curve)), ray(endOf(curve)));
  if (!outer.every(({ curve }) => sweepOf(curve) > 0) || !hole.every(({ curve }) => sweepOf(curve) < 0))
    return undefined;
  limitTurning(hole, 90, 45);

  // The rows are closed along the ray to the outline's first point.
  const { start } = outer[0];
  const bearing = (point: Point): number => angleFrom(ray(start), ray(point));
  const slack = Math.min(
    5 * DEGREE,
    (0.3 * Math.abs(norm(ray(start)) - norm(ray(hole[0].start)))) / norm(ray(start)),
  );
  const isOnRay = (piece: Piece): boolean => Math.abs(bearing(piece.start)) <= slack;
  const crossed = leavesOf(hole).find((piece) => bearing(piece.start) > 0 && bearing(piece.end) < 0);
  if (!leavesOf(hole).some(isOnRay))
    crossed?.cut(parameterWhere((t) => bearing(pointOn(crossed.curve, t)) < 0));
  const first = leavesOf(hole).findIndex(isOnRay);
  if (first < 0) return undefined;
  const [bore] = runsOf(leavesOf(hole), [first]);
  const [outwards, inwards] = [straight(bore[0].start, start), straight(start, bore[0].start)];
  link(outwards, inwards);

  const radii = (run: Piece[]): number[] => run.map((piece) => distance(piece.start, centre));
  const ratio = Math.max(...radii(outer)) / Math.min(...radii(bore));
  const rows = Math.ceil(Math.log(ratio) / Math.log(TAPER.radii));
  const shareAt = (row: number): number => ratio ** (row / rows) - 1;
  for (let row = rows - 1; row > 0; row--) leavesOf([outwards])[0].cut(shareAt(row) / shareAt(row + 1));
  return match(outer, bore, (curve) => Math.abs(sweepOf(curve)))
    ? [[[outwards], outer, [inwards], bore]]
    : undefined;
}
