// What is said of a place that a condition holds on, and that `where` cannot take.
import type { Report, Source } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import type { Part } from '../../model/model.ts';
import { codes } from '../codes.ts';
import type { Geometry } from '../geometry.ts';
import { isSide, partDimension, writtenName } from '../parts.ts';
import { SHORTEST } from '../regions/where-cuts.ts';
import { capOf } from './region-parts.ts';
import type { StrayPoint } from './stray-points.ts';

export function isOfRegion({ patches }: Geometry, { patch }: Part): boolean {
  return patches[patch].region !== undefined;
}

/** How to make a place on a side into a part of its own. It ends a sentence. */
export function remedyFor(geometry: Geometry, side: Part): string {
  if (!isOfRegion(geometry, side)) return 'split the patch there.';
  if (capOf(geometry, side) !== undefined)
    return 'split the region in two there, since `where` cuts only the outline, and not the faces w0 and w1.';
  const corner = `put a corner into the outline there, since \`where\` cuts off nothing shorter than ${formatNumber(SHORTEST)} of a region's size`;
  return geometry.dimension === 2
    ? `${corner}.`
    : `end the sweep there and go on with a second region, since \`where\` does not cut across it; or ${corner}.`;
}

function placeOf(geometry: Geometry, { side, point }: StrayPoint): string {
  const { name, tolerance } = geometry.patches[side.patch];
  const rounded = point.map((value) => (Math.abs(value) <= tolerance ? 0 : value));
  return `${formatPoint(rounded, 5)} on ${isOfRegion(geometry, side) ? name : writtenName(geometry, side)}`;
}

/** For a condition that holds on a region, but not on whole parts of it. */
export function uncutFault(geometry: Geometry, missed: StrayPoint, source: Source): Error {
  const message =
    `This condition holds at ${placeOf(geometry, missed)}, but on no whole side, edge or corner there. To load a part of a side, ` +
    `select all of it and write the load as if(CONDITION, value, 0). To select the place itself, ${remedyFor(geometry, missed.side)}`;
  return codes.fault('selection-empty', source, message, { point: missed.point });
}

/** Warns of a point that the parts leave out. On a region, edges or corners that are mere ends of a line throw a ModelError. */
export function reportStray(
  geometry: Geometry,
  parts: readonly Part[],
  stray: StrayPoint,
  source: Source,
  report: Report,
): void {
  if (!isSide(parts[0]) && isOfRegion(geometry, stray.side) && geometry.dimension === 3)
    throw uncutFault(geometry, stray, source);
  const kind = isSide(parts[0]) ? 'sides' : partDimension(parts[0]) === 1 ? 'edges' : 'corners';
  const own = partDimension(parts[0]) > 0 ? ' Give an edge or a corner a boundary of its own.' : '';
  const further =
    own && isOfRegion(geometry, stray.side)
      ? ''
      : ` For a part of an edge or a side, ${remedyFor(geometry, stray.side)}`;
  const message = `This condition also holds at ${placeOf(geometry, stray)}, which is left out: \`where\` takes only whole ${kind} here.${own}${further}`;
  report(codes.warning('partly-selected', source, message, { point: stray.point }));
}
