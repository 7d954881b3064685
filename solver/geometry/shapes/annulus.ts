import { formatNumber } from '../../diagnostics/wording.ts';
import type { Variables } from '../../expression/expression.ts';
import type { Block, Value } from '../../model/model.ts';
import { itemsOf, rewriting } from '../../model/values.ts';
import { uniformBasis } from '../../splines/knots.ts';
import { controlPoint, type Nurbs } from '../../splines/nurbs.ts';
import { range } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import { unitArc } from './placement.ts';
import { finiteNumber, finitePoint, PLANE_ADVICE, requiredSetting } from './shape-values.ts';

/** An exact ring, in arcs of a quarter turn at most. */
export function buildAnnulus(block: Block, variables: Variables): Nurbs {
  const radii = radiiOf(requiredSetting(block, 'radii'), variables);
  const { angles, center } = block.settings;
  const [start, sweep] = angles ? sweepOf(angles, variables) : [0, 2 * Math.PI];
  const [x, y] = center ? finitePoint(center, variables, 2, PLANE_ADVICE) : [0, 0];
  const arc = unitArc(start, sweep);
  const directions = range(arc.weights.length).map((index) => controlPoint(arc, index));
  return {
    bases: [uniformBasis(1, 2), ...arc.bases],
    points: Float64Array.from(
      directions.flatMap(([cos, sin]) => radii.flatMap((radius) => [x + radius * cos, y + radius * sin])),
    ),
    weights: Float64Array.from([...arc.weights].flatMap((weight) => [weight, weight])),
  };
}

function radiiOf(value: Value, variables: Variables): number[] {
  const items = itemsOf(value);
  const [inner, outer] = items.map((item) => finiteNumber(item, variables));
  if (inner < 0) throw codes.fault('shape-size', items[0].source, 'A radius cannot be negative.');
  if (outer <= inner) {
    const message = `The outer radius, ${formatNumber(outer)}, must be larger than the inner one, ${formatNumber(inner)}. Write the inner radius first.`;
    throw codes.fault('shape-size', items[1].source, message);
  }
  return [inner, outer];
}

/** The first angle, and the signed angle from there to the second. */
function sweepOf(value: Value, variables: Variables): [number, number] {
  const items = itemsOf(value);
  const [start, end] = items.map((item) => finiteNumber(item, variables));
  const turns = Math.abs(end - start) / (2 * Math.PI);
  if (turns === 0)
    throw codes.fault('shape-size', value.source, 'The two angles are equal, which leaves no area.');
  if (turns > 1 + 1e-6) {
    const inDegrees = `[${formatNumber(start, 15)} * deg, ${formatNumber(end, 15)} * deg]`;
    const fixes = rewriting(value, 'Read the angles as degrees', inDegrees);
    const message = `These angles span ${formatNumber(turns, 3)} turns, so the ring would overlap itself. Angles are in radians: write 90 * deg for 90 degrees.`;
    throw codes.fault('shape-size', value.source, message, Math.abs(end - start) <= 360 ? { fixes } : {});
  }
  return [start, turns > 1 - 1e-7 ? Math.sign(end - start) * 2 * Math.PI : end - start];
}
