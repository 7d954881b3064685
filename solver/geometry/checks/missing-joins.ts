import { greatest } from 'd3-array';
import { cached } from '../../cache.ts';
import { replacement, START_OF_FILE, type Diagnostic, type Report } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import type { Model, Part, PatchBlock, Slit } from '../../model/model.ts';
import { addingToMesh, numberOf, settingFor } from '../../model/values.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { codes } from '../codes.ts';
import type { Geometry } from '../geometry.ts';
import { describeSide } from '../joins/interfaces.ts';
import { findTies } from '../joins/ties.ts';
import { isSamePart, isSide, partKey, partName } from '../parts.ts';
import { thicknessOf } from '../tolerance.ts';
import { findAbutments, type Abutment } from './abutting-sides.ts';
import { findOverlaps, type Overlap } from './overlaps.ts';
import { checkSharedCorners } from './shared-corners.ts';

/** Tells whether one `slit` statement names both of two sides. */
export function slitTest(slits: readonly Slit[]): (a: Part, b: Part) => boolean {
  const slitsOf = new Map<string, Slit[]>();
  for (const slit of slits) {
    for (const key of slit.sides.map(partKey)) cached(slitsOf, key, () => []).push(slit);
  }
  return (a, b) => slitsOf.get(partKey(a))?.some((slit) => slitsOf.get(partKey(b))?.includes(slit)) ?? false;
}

/** Ties the unlike sides that touch. Reports the cracks that no slit asks for, the slits that are no cracks, and overlaps. */
export function withTies(
  geometry: Geometry,
  cells: readonly Nurbs[][],
  { slits, meshes = [] }: Pick<Model, 'slits'> & Partial<Pick<Model, 'meshes'>>,
  report: Report,
): Geometry {
  // A region's outline has been checked already, and its patches fit by construction.
  const [first, ...others] = geometry.patches;
  if (
    first.region !== undefined &&
    others.every(({ region }) => region === first.region) &&
    slits.length === 0
  )
    return geometry;
  const sides = geometry.outerSides.map((part) => describeSide(geometry.patches, part));
  const isSlit = slitTest(slits);
  const abutments = findAbutments(geometry, sides, joinReaches(geometry, meshes, report));
  const cracks = abutments.filter(({ first, second }) => !isSlit(first, second));
  const touches = cracks.filter(({ kind, first, second }) => kind === 'touch' && !isSamePart(first, second));
  const { ties, covered, refused } = findTies(geometry, touches);
  const tied = new Set(touches.filter((touch) => !refused.includes(touch)));
  // The many sides of two regions have one fault between them.
  const nameOf = (side: Part): string => {
    const { name, region } = geometry.patches[side.patch];
    return region === undefined ? partKey(side) : name;
  };
  const open = cracks.filter((crack) => !tied.has(crack));
  for (const [crack] of Map.groupBy(open, ({ first, second }) => [first, second].map(nameOf).join()).values())
    report(describeCrack(geometry, crack, meshes));
  const widest = greatest(tied, (touch) => gapShare(geometry, touch));
  if (widest && gapShare(geometry, widest) > HARMLESS_GAP)
    report(describeJoinedGap(geometry, widest, meshes));
  // A near miss may overlap a little, and has been reported for what it is.
  const cracked = new Set(
    cracks
      .filter(({ kind }) => kind !== 'lens')
      .map(({ first, second }) => [first.patch, second.patch].join()),
  );
  const overlaps = findOverlaps(geometry, cells, sides);
  if (overlaps.length === 0) checkSharedCorners(geometry, abutments, report);
  const uncracked = overlaps.filter(({ patches }) => !cracked.has(patches.join()));
  const namesOf = ({ patches }: Overlap): string =>
    patches.map((patch) => geometry.patches[patch].name).join();
  for (const [overlap] of Map.groupBy(uncracked, namesOf).values())
    report(describeOverlap(geometry, overlap));

  const parted = abutments.filter(({ first, second }) => isSlit(first, second));
  const partedSides = new Set(parted.flatMap(({ first, second }) => [partKey(first), partKey(second)]));
  for (const slit of slits) {
    const stray =
      slit.sides.find((side) => !isSide(side)) ?? slit.sides.find((side) => !partedSides.has(partKey(side)));
    if (!stray) continue;
    const problem = isSide(stray) ? 'touches no other side of this slit' : 'is not a whole side';
    const message = `${partName(geometry, stray)} ${problem}. A slit names sides that lie against each other; name those, or remove it.`;
    report(codes.error('slit-apart', stray.source, message));
  }
  const inner = new Set(covered.map(partKey));
  return { ...geometry, ties, outerSides: geometry.outerSides.filter((side) => !inner.has(partKey(side))) };
}

/** Of a patch's thickness. A wider gap could be joined across the patch itself. */
const WIDEST_JOIN = 0.1;

/** `join_within` for each patch, or 0. */
function joinReaches({ patches }: Geometry, meshes: readonly PatchBlock[], report: Report): number[] {
  return patches.map(({ name, nurbs, region }, patch) => {
    const value = settingFor(meshes, patch, 'join_within');
    if (!value) return 0;
    const most = WIDEST_JOIN * thicknessOf(nurbs);
    // A region's own patches may be far thinner than it is.
    if (numberOf(value) <= most || region !== undefined) return numberOf(value);
    const message = `\`join_within\` must be below a tenth of the thickness of ${name}, which is ${formatNumber(most, 2)}. Lower it, or close the gap in the geometry.`;
    report(codes.error('join-too-wide', value.source, message));
    return 0;
  });
}

/** Of the thickness. A joined gap carries shear without its moment, which upsets bending by some ten times this. */
const HARMLESS_GAP = 5e-4;

function gapShare({ patches }: Geometry, { first, second, gap }: Abutment): number {
  return gap / Math.max(...[first, second].map(({ patch }) => thicknessOf(patches[patch].nurbs)));
}

function describeJoinedGap(geometry: Geometry, touch: Abutment, meshes: readonly PatchBlock[]): Diagnostic {
  const { first, second, gap, point } = touch;
  const setting =
    settingFor(meshes, first.patch, 'join_within') ?? settingFor(meshes, second.patch, 'join_within');
  const message =
    `${partName(geometry, first)} and ${partName(geometry, second)} are joined across a gap of ${formatNumber(gap, 2)}, which is ` +
    `${formatNumber(100 * gapShare(geometry, touch), 2)} % of their thickness. A rotation strains such a join, and moments may be off by ` +
    'ten times that share. Close the gap in the geometry.';
  return codes.warning('joined-gap', (setting ?? geometry.patches[second.patch]).source, message, { point });
}

function describeCrack(geometry: Geometry, abutment: Abutment, meshes: readonly PatchBlock[]): Diagnostic {
  const { point, kind } = abutment;
  const parts = [abutment.first, abutment.second];
  const [first, second] = parts.map((part) => partName(geometry, part));
  const { source } = geometry.patches[abutment.second.patch];
  const start = { ...START_OF_FILE, line: source.line, endLine: source.line };
  const isOfRegion = parts.some(({ patch }) => geometry.patches[patch].region !== undefined);
  const slit = isOfRegion ? 'slit' : `slit ${first}, ${second}`;
  const fixes = isOfRegion ? [] : [replacement('Leave the two sides unjoined', start, `${slit}\n`)];
  const place = formatPoint(point);
  const gap = formatNumber(abutment.gap, 2);
  const otherwise = `If they are meant to be apart, write \`${slit}\`.`;
  if (kind === 'lens') {
    const message = `${first} and ${second} share their corners but are ${gap} apart near ${place}, so they are not joined. To join them, give both the same control points and weights. ${otherwise}`;
    return codes.warning('sides-gap', source, message, { point, fixes });
  }
  if (isSamePart(abutment.first, abutment.second)) {
    const message = `${first} doubles back and lies against itself near ${place}, which leaves a crack. Split the patch where the side turns, so that the halves can be joined. If the crack is meant, write \`${slit}\`.`;
    return codes.error('sides-mismatch', source, message, { point, fixes });
  }
  let problem = `touch near ${place} but cannot be joined: they part at a glancing angle, or neither ends along the other's parametric lines. Split one patch where they part, so that whole sides of it lie on the other.`;
  if (kind === 'near') {
    const within = `join_within: ${formatNumber(3 * abutment.gap, 1)}`;
    problem = `miss each other by ${gap} near ${place}, which is too much to join them. Give both the same control points and weights, or allow the gap with mesh { ${within} }.`;
    fixes.push(...addingToMesh(meshes, start, `Join them with ${within}`, within));
  }
  return codes.error('sides-mismatch', source, `${first} and ${second} ${problem} ${otherwise}`, {
    point,
    fixes,
  });
}

function describeOverlap({ patches }: Geometry, { patches: [a, b], point }: Overlap): Diagnostic {
  const message =
    a === b
      ? `Patch ${patches[a].name} overlaps itself near ${formatPoint(point)}. Shorten it, so that it covers each place once.`
      : `Patches ${patches[a].name} and ${patches[b].name} overlap near ${formatPoint(point)}. Patches may only meet along their sides: move or trim one, or remove it if it is a duplicate.`;
  return codes.error('patches-overlap', patches[b].source, message, { point });
}
