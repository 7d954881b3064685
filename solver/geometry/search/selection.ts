import { ignore, type Report } from '../../diagnostics/diagnostic.ts';
import { formatList, formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import {
  COORDINATES,
  type Expr,
  NORMALS,
  stateVariable,
  usesVariable,
  type Variables,
} from '../../expression/expression.ts';
import type { Part, Selection, State } from '../../model/model.ts';
import { cellsOf, parametersAt } from '../../splines/cells.ts';
import { densityOf, evaluateNurbs } from '../../splines/evaluate.ts';
import { gaussRule } from '../../splines/gauss.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { combinations } from '../../splines/tensor.ts';
import { boxOf, enclosing } from '../boxes.ts';
import { codes } from '../codes.ts';
import type { Geometry } from '../geometry.ts';
import { partKey, partName, partNurbs, unitNormal } from '../parts.ts';
import { thicknessOf } from '../tolerance.ts';
import { clamp, norm } from '../vectors.ts';
import { partlySelected } from './partial-sides.ts';
import { conditionTest, type UncertainPoint } from './where-test.ts';

/** The parts that a boundary names, each once. Throws a ModelError if there are none. */
export function selectParts(
  geometry: Geometry,
  selection: Selection,
  variables: Variables,
  report: Report = ignore,
): Part[] {
  if (selection.by === 'parts') {
    return [
      ...new Map(
        selection.parts.map(({ patch, ends }) => [partKey({ patch, ends }), { patch, ends }]),
      ).values(),
    ];
  }
  if (selection.by === 'all') return [...geometry.outerSides];
  const holdsOn = sideTest(geometry, selection.condition, variables);
  const sides = geometry.outerSides.filter(holdsOn);
  const partial = partlySelected(geometry, sides, selection.condition, variables);
  if (partial && sides.length > 0) {
    const { side, point } = partial;
    const message =
      `This condition holds on only a part of ${partName(geometry, side)}, near ${formatPoint(point, 4)}, so that side is ` +
      'left out altogether. To load a part of a side, select all of it and write the load as if(CONDITION, value, 0). To support a part, split the patch there.';
    report(codes.warning('partly-selected', selection.source, message, { point }));
  }
  if (sides.length > 0) return sides;
  const inner = geometry.interfaces.find(({ first, second }) => holdsOn(first) || holdsOn(second));
  const advice = inner
    ? `It fits the interface at ${partName(geometry, inner.first)}; to use that, write \`on\` and its name.`
    : `The control points have ${extentsOf(geometry)}. To select part of a side, split its patch there.`;
  throw codes.fault(
    'selection-empty',
    selection.source,
    `This condition holds on no whole outer side. ${advice}`,
  );
}

/** On a geometry that stands still, the sides are chosen once. */
export function checkStatesIn(selection: Selection, states: readonly State[], report: Report): void {
  if (selection.by !== 'condition') return;
  const state = states.find(({ name }) => usesVariable([selection.condition], [stateVariable(name)]));
  if (!state) return;
  const message =
    `The sides are chosen once, with ${state.name} = ${formatNumber(state.start)}, and stay selected as ${state.name} changes. ` +
    'To switch or move a load, put the condition into its value, with `if`.';
  report(codes.warning('fixed-selection', selection.source, message));
}

function extentsOf({ patches }: Geometry): string {
  const { low, high } = enclosing(patches.map(({ nurbs }) => boxOf(nurbs)));
  const extents = low.map(
    (_, k) => `${COORDINATES[k]} from ${formatNumber(low[k], 9)} to ${formatNumber(high[k], 9)}`,
  );
  return formatList(extents, 'and');
}

/**
 * A condition holds on a side if it is nowhere plainly false, and is true inside each cell. So `x < 5`
 * takes a side that only ends at x = 5, but not one that lies there. A user's own finer tolerance, as in
 * `abs(x) < 1e-9`, is no tie: so first comes the verdict to round-off, if it is the same all over the side.
 */
function sideTest(geometry: Geometry, condition: Expr, variables: Variables): (side: Part) => boolean {
  const test = conditionTest(condition, variables);
  const needsNormal = usesVariable([condition], NORMALS);
  const roundOff = 16 * Number.EPSILON * (geometry.size + norm(geometry.centre));
  return (side) => {
    const fineness = Math.min(1, roundOff / geometry.patches[side.patch].tolerance);
    const nurbs = partNurbs(geometry, side);
    const { tolerance } = geometry.patches[side.patch];
    const angle = clamp(tolerance / thicknessOf(nurbs), 1e-5, 1e-3);
    let [isAlwaysTrue, isAlwaysFalse, isTrueInEachCell] = [true, true, true];
    for (const cell of cellsOf(nurbs)) {
      const middle = evaluateNurbs(cell, parametersAt(cell, [0.5, 0.5]));
      let isTrueInside = false;
      for (const fractions of sampleFractions(cell)) {
        const { position, tangents } = evaluateNurbs(cell, parametersAt(cell, fractions));
        // Where the side is singular it has no normal to judge.
        if (needsNormal && densityOf(tangents) <= 1e-6 * densityOf(middle.tangents)) continue;
        const normal = unitNormal(geometry, side, tangents);
        const point: UncertainPoint = { position, normal, tolerance, angle };
        const { strict, possible } = test(point);
        if (!possible) return false;
        isTrueInside ||= strict && fractions.every((fraction) => fraction > 0 && fraction < 1);
        if (!isAlwaysTrue && !isAlwaysFalse) continue;
        const fine = test(point, fineness);
        isAlwaysTrue &&= fine.strict;
        isAlwaysFalse &&= !fine.possible;
      }
      isTrueInEachCell &&= isTrueInside;
    }
    return isAlwaysTrue || (isTrueInEachCell && !isAlwaysFalse);
  };
}

function sampleFractions({ bases }: Nurbs): number[][] {
  const inner = (degree: number): number[] => gaussRule(2 * degree + (bases.length === 1 ? 11 : 1)).points;
  return combinations(bases.map(({ degree }) => [0, 1, ...inner(degree)]));
}
