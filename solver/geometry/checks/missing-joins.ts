import { cached } from '../../cache.ts';
import { START_OF_FILE, type Diagnostic, type Fix, type Report } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import type { Part, Slit } from '../../model/model.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { codes } from '../codes.ts';
import type { Geometry } from '../geometry.ts';
import { describeSide } from '../joins/interfaces.ts';
import { isSide, partKey, partName } from '../parts.ts';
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

/** Reports the cracks that no slit asks for, the slits that are no cracks, and overlaps. */
export function checkMissingJoins(
  geometry: Geometry,
  cells: readonly Nurbs[][],
  slits: readonly Slit[],
  report: Report,
): void {
  // A region's outline has been checked already, and its patches fit by construction.
  const [first, ...others] = geometry.patches;
  if (
    first.region !== undefined &&
    others.every(({ region }) => region === first.region) &&
    slits.length === 0
  )
    return;
  const sides = geometry.outerSides.map((part) => describeSide(geometry.patches, part));
  const isSlit = slitTest(slits);
  const abutments = findAbutments(geometry, sides);
  const cracks = abutments.filter(({ first, second }) => !isSlit(first, second));
  const isOfRegion = (crack: Abutment): boolean =>
    [crack.first, crack.second].some(({ patch }) => geometry.patches[patch].region !== undefined);
  for (const crack of cracks) if (!isOfRegion(crack)) report(describeCrack(geometry, crack));
  const names = ({ first, second }: Abutment): string =>
    [first, second].map(({ patch }) => geometry.patches[patch].name).join(' and ');
  for (const [pair, [crack]] of Map.groupBy(cracks.filter(isOfRegion), names)) {
    const message =
      `${pair} touch or nearly do near ${formatPoint(crack.point)}, but cannot be joined. Regions are joined where their outlines ` +
      'coincide, and in 3D they need the same `extrude` or `revolve`. Write both as such regions, or keep them apart with `slit`.';
    report(
      codes.error('sides-mismatch', geometry.patches[crack.second.patch].source, message, {
        point: crack.point,
      }),
    );
  }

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
}

function describeCrack(geometry: Geometry, abutment: Abutment): Diagnostic {
  const { point, kind, sharesCorners } = abutment;
  const [first, second] = [abutment.first, abutment.second].map((part) => partName(geometry, part));
  const { source } = geometry.patches[abutment.second.patch];
  const slit = `slit ${first}, ${second}`;
  const start = { ...START_OF_FILE, line: source.line, endLine: source.line };
  const fixes: Fix[] = [
    { title: 'Leave the two sides unjoined', edits: [{ source: start, text: `${slit}\n` }] },
  ];
  const sides = `${first} and ${second}`;
  const place = formatPoint(point);
  const gap = formatNumber(abutment.gap, 2);
  const otherwise = `If they are meant to be apart, write \`${slit}\`.`;
  if (kind === 'lens') {
    const message = `${sides} share their corners but are ${gap} apart near ${place}, so they are not joined. To join them, give both the same control points and weights. ${otherwise}`;
    return codes.warning('sides-gap', source, message, { point, fixes });
  }
  let problem = `touch near ${place} but cannot be joined, because their corners differ. Only whole sides are joined: split the patches so that they meet corner to corner.`;
  if (first === second) {
    const message = `${first} doubles back and lies against itself near ${place}, which leaves a crack. Split the patch where the side turns, so that the halves can be joined. If the crack is meant, write \`${slit}\`.`;
    return codes.error('sides-mismatch', source, message, { point, fixes });
  }
  if (kind === 'near') {
    problem = `miss each other by ${gap} near ${place}, which is too much to join them. Give both the same control points and weights, with more digits or through a \`let\`.`;
  } else if (sharesCorners) {
    problem = `touch near ${place} but cannot be joined, because they are parametrised differently. Give both the same control points, weights and knots along that side.`;
  }
  return codes.error('sides-mismatch', source, `${sides} ${problem} ${otherwise}`, { point, fixes });
}

function describeOverlap({ patches }: Geometry, { patches: [a, b], point }: Overlap): Diagnostic {
  const message =
    a === b
      ? `Patch ${patches[a].name} overlaps itself near ${formatPoint(point)}. Shorten it, so that it covers each place once.`
      : `Patches ${patches[a].name} and ${patches[b].name} overlap near ${formatPoint(point)}. Patches may only meet along their sides: move or trim one, or remove it if it is a duplicate.`;
  return codes.error('patches-overlap', patches[b].source, message, { point });
}
