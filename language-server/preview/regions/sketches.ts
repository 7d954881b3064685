// What is drawn of a region that has no layout.
import { attempt, ignore } from '../../../solver/diagnostics/diagnostic.ts';
import type { Variables } from '../../../solver/expression/expression.ts';
import { pointOn, type Curve } from '../../../solver/geometry/regions/curve.ts';
import { choosing } from '../../../solver/geometry/regions/drawing/remarks.ts';
import { surveyOf } from '../../../solver/geometry/regions/drawing/survey.ts';
import { roughLoops } from '../../../solver/geometry/regions/sketch/sketch.ts';
import { placementOf } from '../../../solver/geometry/shapes/placement.ts';
import type { Block } from '../../../solver/model/model.ts';
import { range } from '../../../solver/splines/tensor.ts';
import type { Sketch } from '../scene.ts';

const CHORDS = 12;
/** The largest of a drawing's regions can be clicked. */
const MOST_CHOICES = 200;

type Place = (point: number[]) => number[];

/** Where a point of a shape's plane is drawn. A placement that is at fault is left out. */
export function placeOf(block: Block, variables: Variables, dimension: number): Place {
  const placement = attempt(ignore, () => placementOf(block, variables));
  return (point) => [...(placement?.pointAt(point, 0) ?? point), 0].slice(0, dimension);
}

function polyline(curve: Curve, place: Place): number[][] {
  const chords = curve.points.length === 2 ? 1 : CHORDS;
  return range(chords + 1).map((step) => place(pointOn(curve, step / chords)));
}

function drawingSketch(block: Block, place: Place): Pick<Sketch, 'lines' | 'choices'> {
  const { areas = [], open = [] } = attempt(ignore, () => surveyOf(block)) ?? {};
  const curves = [...areas.flatMap(({ loops }) => loops[0]), ...open.flatMap((run) => run.curves)];
  const solids = areas.filter(({ isHole }) => !isHole).slice(0, MOST_CHOICES);
  const choices = (solids.length > 1 || block.settings.inside ? solids : []).flatMap((area) => {
    const loops = area.loops.map((loop) => loop.flatMap((curve) => polyline(curve, place)));
    return choosing(block, area).map((fix) => ({ loops, fix }));
  });
  return { lines: curves.map((curve) => polyline(curve, place)), choices };
}

export function sketchOf(name: string, block: Block, variables: Variables, dimension: number): Sketch {
  const place = placeOf(block, variables, dimension);
  const about = { name, source: block.source };
  if (block.settings.file) return { ...about, ...drawingSketch(block, place) };
  const curves = roughLoops(block, variables).flatMap((loop) => loop.curves);
  return { ...about, lines: curves.map((curve) => polyline(curve, place)), choices: [] };
}
