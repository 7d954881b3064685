import type { Fix, Report, Source } from '../../../diagnostics/diagnostic.ts';
import { counted, formatNumber, formatPoint } from '../../../diagnostics/wording.ts';
import type { Block } from '../../../model/model.ts';
import { diagonalOf } from '../../boxes.ts';
import { codes } from '../../codes.ts';
import { requiredSetting } from '../../shapes/shape-values.ts';
import { distance } from '../../vectors.ts';
import { findCrossing } from '../crossings.ts';
import { startOf, type Point } from '../curve.ts';
import { gentleCurves } from '../soundness.ts';
import { type Area, holds, pointIn, widthOf } from './areas.ts';
import type { Network } from './network.ts';
import { type Survey, TOUCH } from './survey.ts';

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
): { point: Point; words: string; gap: number } {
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
  return { point, gap, words };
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
  const { point, words, gap } = looseEndOf(survey, run);
  const message = `The outline is not closed: it ${words}. Close it in the drawing, or set \`close_gaps\` to more than the gap.`;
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
