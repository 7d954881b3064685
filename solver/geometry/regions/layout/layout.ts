import type { Nurbs } from '../../../splines/nurbs.ts';
import { mean } from '../../vectors.ts';
import { startOf, type Curve, type Point } from '../curve.ts';
import { gridOf, type Block } from './blocks.ts';
import { cellsOf } from './cells.ts';
import { coonsPatch, scaledJacobian, type Quad } from './coons.ts';
import { cutOffSharpCorners } from './corners.ts';
import { leavesOf, limitTurning, Piece } from './piece.ts';
import { quadsOf } from './quad-mesh.ts';
import { Refinement, type SizeAt } from './refinement.ts';
import { linkSharedStretches } from './sharing.ts';
import { templateBlocks } from './templates.ts';

/** The layout of a region could not be finished near a point. */
export class LayoutFailure extends Error {
  readonly region: number;
  readonly point: Point;

  constructor(region: number, point: Point) {
    super('The layout failed.');
    this.region = region;
    this.point = point;
  }
}

export interface QuadPatch {
  quad: Quad;
  nurbs: Nurbs;
}

interface Face {
  blocks: Block[];
  /** For what no block covers. */
  refinement?: Refinement;
}

/** A patch of less scaled Jacobian has the curves of its cell halved, and the layout is tried again. */
const GOOD_JACOBIAN = 0.3;
const MOST = { attempts: 6, rounds: 400 };

/**
 * Conforming patches for each region. A region is its loops, with the inside on their left; they neither cross
 * nor touch. An edge's `origin` counts the curves of its region through all loops. Throws a LayoutFailure.
 */
export function layOut(
  regions: readonly Curve[][][],
  tolerance: number,
  mostPatches: number,
  sizes: readonly (SizeAt | undefined)[],
): QuadPatch[][] {
  const pieces = regions.map((loops) => {
    let origin = 0;
    return loops.map((loop) => loop.map((curve) => new Piece(curve, origin++)));
  });
  for (const loops of pieces) limitTurning(loops.flat(), 90, 90);
  if (pieces.length > 1)
    linkSharedStretches(
      pieces.map((loops) => loops.flat()),
      tolerance,
    );
  const faces = pieces.map((loops, region) => faceOf(loops, sizes[region]));
  let best: Attempt | undefined;
  for (let count = 0; count < MOST.attempts; count++) {
    refine(faces, tolerance, mostPatches);
    const attempt = attemptOn(faces);
    if (!best || attempt.worst.jacobian > best.worst.jacobian + 0.01 || best.worst.jacobian <= 0)
      best = attempt;
    if (attempt.toBlame.length === 0) break;
    for (const piece of attempt.toBlame) piece.cut();
  }
  const { patches, worst } = best as Attempt;
  if (worst.jacobian <= 0) throw new LayoutFailure(worst.region, worst.point);
  return patches;
}

function faceOf(loops: Piece[][], sizeAt?: SizeAt): Face {
  const blocks = templateBlocks(loops);
  if (blocks) return { blocks };
  // Stress gathers where the boundary is concave, and a quarter turn in one patch misses its peak by 9 %.
  limitTurning(loops.flat(), 90, 45);
  const blunt = cutOffSharpCorners(loops);
  return { blocks: blunt.fans, refinement: new Refinement(blunt.loops, sizeAt) };
}

function refine(faces: readonly Face[], tolerance: number, mostPatches: number): void {
  for (let round = 0; faces.some(({ refinement }) => refinement && !refinement.isDone); round++) {
    faces.forEach(({ refinement }, region) => {
      if (!refinement || refinement.isDone) return;
      refinement.step(tolerance);
      const pieces = leavesOf(refinement.loops.flat());
      if (round < MOST.rounds && Math.max(pieces.length, refinement.face?.count ?? 0) < mostPatches / 2)
        return;
      throw new LayoutFailure(region, pieces.reduce((a, b) => (b.span < a.span ? b : a)).start);
    });
  }
}

interface Attempt {
  patches: QuadPatch[][];
  worst: { jacobian: number; region: number; point: Point };
  toBlame: Piece[];
}

/** Makes patches of the faces as they are, and leaves their pieces as they were. */
function attemptOn(faces: readonly Face[]): Attempt {
  const before = faces
    .flatMap(({ blocks, refinement }) => leavesOf([...blocks.flat(2), ...(refinement?.loops.flat() ?? [])]))
    .map((piece) => ({ piece, partners: [...piece.partners] }));
  const triangulated = faces.map(({ refinement }) => refinement?.face);
  const cells = triangulated.map((face) => (face ? cellsOf(face) : []));
  for (const { sides } of cells.flat()) if (sides.length === 3) for (const side of sides) side.cut();

  const attempt: Attempt = { patches: [], worst: { jacobian: 1, region: 0, point: [] }, toBlame: [] };
  faces.forEach(({ blocks }, region) => {
    const laid = (quad: Quad): QuadPatch => ({ quad, nurbs: coonsPatch(quad) });
    const face = triangulated[region];
    const inCells = (face ? quadsOf(face, cells[region]) : []).map(({ quad, cell }) => {
      const patch = laid(quad);
      const jacobian = scaledJacobian(patch.nurbs);
      if (jacobian < attempt.worst.jacobian)
        attempt.worst = { jacobian, region, point: mean(quad.map(({ curve }) => startOf(curve))) };
      if (jacobian < GOOD_JACOBIAN)
        attempt.toBlame.push(...cell.sides.filter(({ curve }) => curve.points.length > 2));
      return patch;
    });
    attempt.patches.push([...blocks.flatMap(gridOf).map(laid), ...inCells]);
  });
  for (const { piece, partners } of before) Object.assign(piece, { partners, halves: undefined });
  return attempt;
}
