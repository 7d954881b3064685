import { cached } from '../../../cache.ts';
import type { Fix, Report, Source } from '../../../diagnostics/diagnostic.ts';
import { counted, formatList, formatNumber, formatPoint } from '../../../diagnostics/wording.ts';
import type { Variables } from '../../../expression/expression.ts';
import type { Block, Drawing, Value } from '../../../model/model.ts';
import { itemsOf, numberOf } from '../../../model/values.ts';
import { diagonalOf } from '../../boxes.ts';
import { codes } from '../../codes.ts';
import { finitePoint, PLANE_ADVICE, requiredSetting } from '../../shapes/shape-values.ts';
import { distance } from '../../vectors.ts';
import { findCrossing } from '../crossings.ts';
import { mapped, startOf, type Point } from '../curve.ts';
import { sizeOf, type NamedCurve, type Outline } from '../loops.ts';
import { gentleCurves } from '../soundness.ts';
import { type Area, areasOf, boxOfLoop, holds, pointIn, widthOf, withoutCopies } from './areas.ts';
import { countFacets, withArcsFitted, withLinesMerged } from './facets.ts';
import { networkOf, type Network } from './network.ts';

/** Of the drawing's diagonal: ends this close are one point, and a gap this wide is closed unless told otherwise. */
const TOUCH = 4e-6;
const REACH = 1e-4;
const MOST_LISTED = 8;

/** All that some layers of a drawing enclose. */
export interface Survey extends Network {
  areas: Area[];
  size: number;
}

const surveys = new WeakMap<Drawing, { key: string; survey: Survey }>();

/** Throws a ModelError. The last survey of each drawing is kept, since the editor asks at every keystroke. */
export function surveyOf(block: Block): Survey {
  const { drawing, source } = requiredSetting(block, 'file') as Value & { drawing: Drawing };
  const { layers, scale, close_gaps: closeGaps } = block.settings;
  const wanted =
    layers && itemsOf(layers).map((item) => requireLayer(drawing, item as Value & { text: string }));
  const [factor = 1, reach] = [scale, closeGaps].map((value) => value && numberOf(value));
  const key = JSON.stringify([wanted, factor, reach]);
  if (surveys.get(drawing)?.key !== key) surveys.delete(drawing);
  return cached(surveys, drawing, () => {
    const strokes = drawing.strokes
      .filter(({ layer }) => wanted?.includes(layer.toLowerCase()) ?? true)
      .map(({ layer, curves }) =>
        curves.map((curve) => ({ ...mapped(curve, ([x, y]) => [factor * x, factor * y]), names: [layer] })),
      );
    const size = strokes.length > 0 ? sizeOf(strokes.flat()) : 0;
    if (size === 0) {
      const message =
        'The drawing has no lines or curves here. Text, dimensions, hatching, broken lines and hidden layers are left out.';
      throw codes.fault('drawing-open', source, [message, ...drawing.doubts].join(' '));
    }
    const network = networkOf(strokes, TOUCH * size, reach ?? REACH * size);
    network.islands = withoutCopies(network.islands, TOUCH * size);
    return { key, survey: { ...network, size, areas: areasOf(network.islands) } };
  }).survey;
}

export function layersOf({ strokes }: Drawing): string[] {
  return [...new Set(strokes.map(({ layer }) => layer))];
}

function listOfLayers(drawing: Drawing): string {
  return formatList(
    layersOf(drawing)
      .slice(0, 4 * MOST_LISTED)
      .map((layer) => JSON.stringify(layer.slice(0, 60))),
    'and',
  );
}

function requireLayer(drawing: Drawing, { text, source }: Value & { text: string }): string {
  if (layersOf(drawing).some((layer) => layer.toLowerCase() === text.toLowerCase()))
    return text.toLowerCase();
  throw codes.fault(
    'drawing-layer',
    source,
    `The drawing has no curves on this layer. It has them on ${listOfLayers(drawing) || 'none'}.`,
  );
}

/** The loops of a `drawing`: those of its one region, or of the one that `inside` lies in. Throws a ModelError. */
export function drawnOutline(block: Block, variables: Variables, report: Report): Outline {
  const { drawing, source } = requiredSetting(block, 'file') as Value & { drawing: Drawing };
  const survey = surveyOf(block);
  if (drawing.doubts.length > 0)
    report(codes.warning('drawing-incomplete', source, drawing.doubts.slice(0, MOST_LISTED).join(' ')));
  const area = chosenArea(block, drawing, survey, variables);
  noteChanges(block, survey, area, report);
  const isSmoothed = block.settings.smooth !== undefined && numberOf(block.settings.smooth) !== 0;
  const loops = area.loops.map(withLinesMerged).map((loop) => (isSmoothed ? withArcsFitted(loop) : loop));
  const facets = loops.reduce((sum, loop) => sum + countFacets(loop), 0);
  if (!block.settings.smooth && facets >= 12) {
    const message = `Curves seem to be drawn as about ${facets} short lines. Each vertex is then a corner, at which stress may grow without bound, and takes patches. \`smooth: true\` fits arcs to them.`;
    report(codes.info('drawing-faceted', source, message, { fixes: [adding(source, 'smooth: true')] }));
  }
  const named = (curves: NamedCurve[], name: string): NamedCurve[] =>
    curves.map((curve) => ({ ...curve, names: [name, ...curve.names] }));
  return {
    loops: loops.map((curves, k) => ({ curves: named(curves, k === 0 ? 'outline' : 'holes'), source })),
    corners: [],
  };
}

/** The quick fix that writes a setting after the file's name. */
function adding({ endLine, endColumn }: Source, setting: string, title = `Add ${setting}`): Fix {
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

function chosenArea(block: Block, drawing: Drawing, survey: Survey, variables: Variables): Area {
  const { source } = requiredSetting(block, 'file');
  const { inside } = block.settings;
  const solids = survey.areas.filter(({ isHole }) => !isHole);
  const point = inside && finitePoint(inside, variables, 2, PLANE_ADVICE);
  const chosen = point
    ? survey.areas.findLast((area) => holds(area, point))
    : solids.length === 1
      ? solids[0]
      : undefined;
  // Where the outer loop has a gap, its holes would pass for the part.
  const around = survey.open.find(
    ({ curves }) => solids.length === 0 || (!(point && chosen) && contains(boxOfLoop(curves), solids[0].box)),
  );
  if (around || survey.areas.length === 0) throw openFault(block, survey, around ?? survey.open.at(0));
  if (chosen) return chosen;

  const listed = solids.slice(0, MOST_LISTED).map((area) => ({ area, point: pointIn(area) }));
  const lines = listed.map(({ area: { size, box }, point: own }) => {
    const [low, high] = [box.low, box.high].map((corner) =>
      formatPoint(
        corner.map((value) => (Math.abs(value) < TOUCH * survey.size ? 0 : value)),
        5,
      ),
    );
    const choice = own ? `, \`inside: ${formatPoint(own, 12)}\`` : '';
    return `area ${formatNumber(size, 5)} from ${low} to ${high}${choice}`;
  });
  const problem = point
    ? `${formatPoint(point)} lies in no region of the drawing. Choose a point`
    : `The drawing has ${solids.length} regions. Choose one with \`inside\`, a point`;
  const layers = layersOf(drawing).length > 1 ? ` Or choose \`layers\` among ${listOfLayers(drawing)}.` : '';
  const message = `${problem} of it: ${lines.join('; ')}${solids.length > listed.length ? '; and smaller ones' : ''}.${layers}`;
  const fixes = listed.flatMap(({ area }) => choosing(block, area));
  throw codes.fault('drawing-several', inside?.source ?? source, message, { fixes, point });
}

function contains(outer: Area['box'], inner: Area['box']): boolean {
  return outer.low.every((low, axis) => low <= inner.low[axis] && inner.high[axis] <= outer.high[axis]);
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

function openFault(block: Block, survey: Survey, run: Network['open'][number] | undefined): Error {
  const { source } = requiredSetting(block, 'file');
  if (!run) return codes.fault('drawing-open', source, 'The drawing has no closed outline.');
  const { point, words, gap } = looseEndOf(survey, run);
  const message = `The outline is not closed: it ${words}. Close it in the drawing, or set \`close_gaps\` to more than the gap.`;
  return codes.fault('drawing-open', source, message, { point, fixes: closing(block, gap, survey.size) });
}

/** Tells of whatever makes the region other than it is drawn. */
function noteChanges(block: Block, survey: Survey, area: Area, report: Report): void {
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
