import type { Fix, Report, Source } from '../../../diagnostics/diagnostic.ts';
import { counted, formatList, formatNumber, formatPoint } from '../../../diagnostics/wording.ts';
import type { Block, Drawing } from '../../../model/model.ts';
import { diagonalOf } from '../../boxes.ts';
import { codes } from '../../codes.ts';
import { requiredSetting } from '../../shapes/shape-values.ts';
import { distance } from '../../vectors.ts';
import { findCrossing } from '../crossings.ts';
import { endOf, pointOn, reversed, split, startOf, type Point } from '../curve.ts';
import { encloses } from '../loops.ts';
import { gentleCurves } from '../soundness.ts';
import { type Area, holds, pointIn, widthOf } from './areas.ts';
import type { Fit } from './facets.ts';
import type { Network } from './network.ts';
import { MOST_LISTED, type Survey, TOUCH } from './survey.ts';

// What is said of a drawing that is not simply one clean region.

/** The quick fix that writes a setting after the file's name. */
export function adding({ endLine, endColumn }: Source, setting: string, title = `Add ${setting}`): Fix {
  return {
    title,
    edits: [{ source: { line: endLine, column: endColumn, endLine, endColumn }, text: `, ${setting}` }],
  };
}

/** The quick fix that writes `inside` for an area, if a point can be found in it. */
export function choosing(block: Block, area: Area): Fix[] {
  const { inside } = block.settings;
  const point = pointIn(area);
  if (!point) return [];
  const [title, text] = [`Use the region of area ${formatNumber(area.size, 5)}`, formatPoint(point, 12)];
  if (inside) return [{ title, edits: [{ source: inside.definition ?? inside.source, text }] }];
  return [adding(requiredSetting(block, 'file').source, `inside: ${text}`, title)];
}

/** Where a run of curves ends, and how far the nearest other loose end is. */
function looseEndOf(
  { open }: Survey,
  run: Network['open'][number],
): { point: Point; nearest: Point; words: string; gap: number } {
  const others = open.flatMap(({ ends }) => ends);
  const gaps = run.ends.slice(0, 100).map((point) => {
    const nearest = others.reduce(
      (best, other) =>
        other !== point && (best === point || distance(other, point) < distance(best, point)) ? other : best,
      point,
    );
    return { point, nearest, gap: distance(point, nearest) || Infinity };
  });
  const { point, nearest, gap } = gaps.sort((a, b) => a.gap - b.gap).at(0) ?? {
    point: startOf(run.curves[0]),
    nearest: [],
    gap: Infinity,
  };
  const words = `has a loose end at ${formatPoint(point)}${gap < Infinity ? `, with a gap of ${formatNumber(gap, 3)} to the next at ${formatPoint(nearest)}` : ''}`;
  return { point, nearest, gap, words };
}

/** Where the curves that lead to two loose ends meet, short of their other ends. */
function overshootOf({ open, size }: Survey, ends: Point[]): Point | undefined {
  const curves = open.flatMap((run) => run.curves.flatMap((curve) => [curve, reversed(curve)]));
  const tails = ends.flatMap((end) => curves.find((curve) => distance(endOf(curve), end) === 0) ?? []);
  const loops = tails.map((tail) => [split(tail)[1]]);
  return findCrossing(loops, TOUCH * size, ([first, second]) => first !== second)?.point;
}

function closing(block: Block, gap: number, size: number): Fix[] {
  const isSmall = gap < 0.02 * size && !block.settings.close_gaps;
  return isSmall
    ? [adding(requiredSetting(block, 'file').source, `close_gaps: ${formatNumber(1.1 * gap, 2)}`)]
    : [];
}

export function openFault(block: Block, survey: Survey, run: Network['open'][number] | undefined): Error {
  const { source } = requiredSetting(block, 'file');
  if (!run) return codes.fault('drawing-open', source, 'The drawing has no closed outline.');
  const { point, nearest, words, gap } = looseEndOf(survey, run);
  const ownRegion =
    survey.areas.length > 0 ? ' If these curves are no outline, choose the part with `inside`.' : '';
  const crossing = gap < Infinity && overshootOf(survey, [point, nearest]);
  if (crossing) {
    const message = `The outline is not closed: its curves run past one another at ${formatPoint(crossing)}, and are joined at their ends only. Trim them in the drawing.${ownRegion}`;
    return codes.fault('drawing-open', source, message, { point: crossing });
  }
  const message = `The outline is not closed: it ${words}. Close it in the drawing, or set \`close_gaps\` to more than the gap.${ownRegion}`;
  return codes.fault('drawing-open', source, message, { point, fixes: closing(block, gap, survey.size) });
}

/** Tells of whatever makes the region other than it is drawn. */
export function noteChanges(block: Block, survey: Survey, area: Area, report: Report): void {
  const { source } = requiredSetting(block, 'file');
  const { gap, open, size } = survey;
  if (gap.width > 1e-7 * size) {
    const message = `Gaps between curves were closed. The widest was ${formatNumber(gap.width, 2)}, at ${formatPoint(gap.point)}.`;
    report(codes.info('drawing-gaps', source, message));
  }
  if (open.length > 0) {
    const run = open.find(({ curves }) => holds(area, startOf(curves[0]))) ?? open[0];
    const end = looseEndOf(survey, run);
    const message = `${counted(open.length, 'run of curves is', 'runs of curves are')} not closed, and left out. One ${end.words}. If it is a hole, close it; if not, leave it out with \`layers\`.`;
    report(
      codes.warning('drawing-open', source, message, {
        point: end.point,
        fixes: closing(block, end.gap, size),
      }),
    );
  }
  const others = survey.islands.filter(
    ({ cells, shore }) => !cells.includes(area.loops[0]) && !area.loops.includes(shore),
  );
  const loops =
    others.length > 0 ? [...area.loops, ...others.map(({ shore }) => shore)].map(gentleCurves) : [];
  const crossing = findCrossing(
    loops,
    TOUCH * size,
    (pair) => pair.filter((loop) => loop < area.loops.length).length === 1,
  );
  if (crossing) {
    const message = `Another loop crosses or touches this region near ${formatPoint(crossing.point)}, and is left out. If it is meant to cut the part, trim the two in the drawing.`;
    report(codes.warning('drawing-crossed', source, message, { point: crossing.point }));
  }
  if (area.loops.length > 1 && widthOf(area) < 3e-3 * diagonalOf(area.box)) {
    const message = `This region is only about ${formatNumber(widthOf(area), 2)} wide. If its outline is drawn twice, as the two edges of a stroke, choose the part itself with \`inside\`.`;
    report(codes.warning('drawing-thin', source, message));
  }
}

/** Tells where the region that is taken may be the negative of the part. */
export function noteChoice(block: Block, { areas, hasBackdrop }: Survey, area: Area, report: Report): void {
  const { inside } = block.settings;
  if (inside && area.isHole && !hasBackdrop) {
    const around = areas.filter(
      (other) => !other.isHole && encloses(other.loops[0], pointOn(area.loops[0][0], 0.37)),
    );
    const message = `This point lies in a hole of a larger region, so the hole itself is taken as the part, with the area ${formatNumber(area.size, 5)}. For the region around it, give a point of its material.`;
    // What has holes of its own is more likely a part within the frame of a sheet.
    const remark = area.loops.length > 1 ? codes.info : codes.warning;
    report(
      remark('drawing-negative', inside.source, message, {
        fixes: around.slice(-1).flatMap((other) => choosing(block, other)),
      }),
    );
  }
  if (!inside && hasBackdrop && area.loops.length > 1) {
    const message =
      'A filled rectangle covers the whole page. It is taken as the part, and what is drawn on it as holes. Confirm that with `inside`, or if it is a background, choose the part with `inside`.';
    const fixes = areas.slice(0, MOST_LISTED).flatMap((each) => choosing(block, each));
    report(codes.warning('drawing-negative', requiredSetting(block, 'file').source, message, { fixes }));
  }
}

/** Tells what `smooth` has done. */
export function noteFits(block: Block, fits: readonly Fit[], report: Report): void {
  const { source } = requiredSetting(block, 'smooth');
  const furthest = fits.toSorted((a, b) => b.shift - a.shift).at(0);
  const count = fits.reduce((sum, { lines }) => sum + lines, 0);
  const message = furthest
    ? `${counted(fits.length, 'arc was', 'arcs were')} fitted to ${counted(count, 'line')}. That moved the outline by up to ${formatNumber(furthest.shift, 2)}, at ${formatPoint(furthest.point, 4)}.`
    : 'No run of short lines lies on a circle, so the outline is as it is drawn.';
  report(codes.info('drawing-smoothed', source, message, { point: furthest?.point }));
}

/** Tells of layers such as "a-b" and "a b", whose names could not be guessed. */
export function noteNumberedLayers(block: Block, { layers }: Drawing, report: Report): void {
  const names = new Set(layers.map(({ name }) => name));
  const numbered = layers.filter(
    ({ label, name }) => name !== label && /_\d+$/.test(name) && names.has(name.replace(/_\d+$/, '')),
  );
  if (numbered.length === 0) return;
  const renamings = numbered
    .slice(0, MOST_LISTED)
    .map(({ label, name }) => `${JSON.stringify(label.slice(0, 60))} is named \`${name}\``);
  const message = `Some layers would have the same name, so ${formatList(renamings, 'and')}.`;
  report(codes.info('name-clash', requiredSetting(block, 'file').source, message));
}
