import { formatPoint } from '../../../solver/diagnostics/wording.ts';
import type { Geometry } from '../../../solver/geometry/geometry.ts';
import { lengthOf } from '../../../solver/geometry/regions/curve.ts';
import { signedArea } from '../../../solver/geometry/regions/loops.ts';
import { distance } from '../../../solver/geometry/vectors.ts';
import { controlPoint, cornerIndices, countsOf } from '../../../solver/splines/nurbs.ts';
import type { CurveView, RegionView } from '../scene.ts';
import { middleOf } from '../stations.ts';
import { writtenOut } from '../written-numbers.ts';
import { circleOf, type Region, type RegionCurve } from './curves.ts';

/** The patch whose shorter diagonal is the longest has the most room for the name. */
function roomiestPatch({ patches }: Region): number {
  const rooms = patches.map(({ nurbs }) => {
    const [a, b, c, d] = cornerIndices(countsOf(nurbs)).map((index) => controlPoint(nurbs, index));
    return Math.min(distance(a, d), distance(b, c));
  });
  return rooms.reduce((best, room, patch) => (room > rooms[best] ? patch : best), 0);
}

export function regionView(region: Region): RegionView {
  const { name, block, firstPatch, patches, loops } = region;
  return {
    name,
    source: block.source,
    firstPatch,
    patchCount: patches.length,
    namedPatch: firstPatch + roomiestPatch(region),
    holes: loops.length - 1,
    area: loops.reduce((area, loop) => area + signedArea(loop), 0),
  };
}

/** The names that take this curve and no other, the user's own first. */
export function ownNames({ names, pieces, region }: RegionCurve): string[] {
  const own = new Set(pieces);
  const others = region.loops.flat().filter((piece) => !own.has(piece));
  return names.filter((name) => !others.some((piece) => piece.names.includes(name))).reverse();
}

export function kindOfCurve({ pieces: [first], names }: RegionCurve): string {
  const item = first.written?.length === 1 ? first.written[0].at(-1) : undefined;
  if (item?.type === 'figure') return item.kind;
  if (!first.written && names.includes('holes')) return 'hole';
  return first.points.length === 2 ? 'line' : circleOf(first) ? 'arc' : 'curve';
}

export function curveViews(
  curves: readonly RegionCurve[],
  regions: readonly Region[],
  geometry: Geometry,
): CurveView[] {
  return curves.map((curve) => {
    const { region, pieces, names, parts } = curve;
    const about = { region: regions.indexOf(region), names, parts };
    if (pieces.length === 0) return { ...about, label: names[0], source: region.block.source };
    const item = pieces[0].written?.[0].at(-1);
    const near = formatPoint(middleOf(geometry, parts[(parts.length - 1) >> 1]).position, 4);
    return {
      ...about,
      label: `${kindOfCurve(curve)} near ${near}`,
      length: pieces.reduce((total, piece) => total + lengthOf(piece), 0),
      source: item ? writtenOut(item) : region.block.source,
      isFigure: pieces[0].written?.length === 1,
    };
  });
}
