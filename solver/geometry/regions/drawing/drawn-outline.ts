import type { Report } from '../../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../../diagnostics/wording.ts';
import type { Variables } from '../../../expression/expression.ts';
import type { Block, Drawing, Value } from '../../../model/model.ts';
import { numberOf } from '../../../model/values.ts';
import { codes } from '../../codes.ts';
import { finitePoint, PLANE_ADVICE, requiredSetting } from '../../shapes/shape-values.ts';
import type { NamedCurve, Outline } from '../loops.ts';
import { type Area, holds, pointIn } from './areas.ts';
import { runAround } from './broken-outline.ts';
import { countFacets, withArcsFitted, withLinesMerged } from './facets.ts';
import {
  adding,
  choosing,
  noteChanges,
  noteChoice,
  noteFits,
  noteNumberedLayers,
  openFault,
} from './remarks.ts';
import { layersOf, listOfLayers, MOST_LISTED, type Survey, surveyOf, TOUCH } from './survey.ts';

/** The loops of a `drawing`: those of its one region, or of the one that `inside` lies in. Throws a ModelError. */
export function drawnOutline(block: Block, variables: Variables, report: Report): Outline {
  const { drawing, source } = requiredSetting(block, 'file') as Value & { drawing: Drawing };
  const survey = surveyOf(block);
  if (drawing.doubts.length > 0)
    report(codes.warning('drawing-incomplete', source, drawing.doubts.slice(0, MOST_LISTED).join(' ')));
  const area = chosenArea(block, drawing, survey, variables);
  noteChanges(block, survey, area, report);
  noteChoice(block, survey, area, report);
  noteNumberedLayers(block, drawing, report);
  const isSmoothed = block.settings.smooth !== undefined && numberOf(block.settings.smooth) !== 0;
  const merged = area.loops.map(withLinesMerged);
  const smoothed = isSmoothed ? merged.map(withArcsFitted) : undefined;
  if (smoothed)
    noteFits(
      block,
      smoothed.flatMap(({ fits }) => fits),
      report,
    );
  const loops = smoothed?.map(({ curves }) => curves) ?? merged;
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
    layers: drawing.layers,
  };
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
  const isTrusted = solids.length === 0 || (point && chosen);
  const around = isTrusted ? undefined : runAround(survey.open, solids[0].box);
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
