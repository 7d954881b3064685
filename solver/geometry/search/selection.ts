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
import type { Part, PartReference, Selection, State } from '../../model/model.ts';
import { cellsOf, parametersAt } from '../../splines/cells.ts';
import { densityOf, evaluateNurbs } from '../../splines/evaluate.ts';
import { gaussRule } from '../../splines/gauss.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { combinations } from '../../splines/tensor.ts';
import { boxOf, enclosing } from '../boxes.ts';
import { codes } from '../codes.ts';
import type { Geometry } from '../geometry.ts';
import {
  alongOf,
  isHiddenInterface,
  isOuterSide,
  isSide,
  partKey,
  partMeasure,
  partName,
  partNurbs,
  partsIn,
  unitNormal,
} from '../parts.ts';
import { piecesOf, wholeOrigin } from '../pieces/split-geometry.ts';
import { thicknessOf } from '../tolerance.ts';
import { clamp, distance, norm } from '../vectors.ts';
import { partlySelected, singlesOut } from './partial-sides.ts';
import { isHiddenEdge, withoutPartsOfCaps } from './region-parts.ts';
import { isOfRegion, remedyFor, reportStray, uncutFault } from './selection-advice.ts';
import { strayPoint } from './stray-points.ts';
import { conditionTest, type UncertainPoint } from './where-test.ts';

/** The parts that a boundary names, each once. Throws a ModelError if there are none. */
export function selectParts(
  geometry: Geometry,
  selection: Selection,
  variables: Variables,
  report: Report = ignore,
): Part[] {
  if (selection.by === 'parts') return listedParts(geometry, selection.parts);
  if (selection.by === 'all') return [...geometry.outerSides];
  const holdsOn = sideTest(geometry, selection.condition, variables);
  const sides = withoutPartsOfCaps(geometry, geometry.outerSides.filter(holdsOn));
  const partial = partlySelected(geometry, sides, selection.condition, variables);
  if (partial && sides.length > 0) {
    const { side, point } = partial;
    const name = isOfRegion(geometry, side)
      ? `a side of ${geometry.patches[side.patch].name}`
      : partName(geometry, side);
    const message =
      `This condition holds on only a part of ${name}, near ${formatPoint(point, 4)}, so that side is ` +
      `left out altogether. To load a part of a side, select all of it and write the load as if(CONDITION, value, 0). To support a part, ${remedyFor(geometry, side)}`;
    report(codes.warning('partly-selected', selection.source, message, { point }));
  }
  const interfaces = geometry.interfaces.filter((joint) => !isHiddenInterface(geometry, joint));
  const inner = interfaces.find(({ first, second }) =>
    sides.length > 0
      ? singlesOut(geometry, first, selection.condition, variables) && holdsOn(first)
      : holdsOn(first) || holdsOn(second),
  );
  if (inner && sides.length > 0) {
    const message = `This condition also fits the interface at ${partName(geometry, inner.first)}, but \`where\` takes outer sides only. To use that too, write \`on\` and its name in another boundary.`;
    report(codes.warning('partly-selected', selection.source, message));
  }
  const isExplained = partial !== undefined || inner !== undefined;
  const parts =
    sides.length > 0 || isExplained ? sides : edgesOrCorners(geometry, selection.condition, holdsOn);
  const stray = isExplained ? undefined : strayPoint(geometry, parts, selection.condition, variables);
  if (stray && parts.length > 0) reportStray(geometry, parts, stray, selection.source, report);
  if (parts.length > 0) return parts;
  const missed = inner ? undefined : (partial ?? stray);
  if (missed && isOfRegion(geometry, missed.side)) throw uncutFault(geometry, missed, selection.source);
  const hasPatches = geometry.patches.some(({ region }) => region === undefined);
  const advice = inner
    ? `It fits the interface at ${partName(geometry, inner.first)}; to use that, write \`on\` and its name.`
    : `The control points have ${extentsOf(geometry)}.${hasPatches ? ' To select part of a side, split its patch there.' : ''}`;
  throw codes.fault(
    'selection-empty',
    selection.source,
    `This condition holds on no whole outer side, and on no edge or corner. ${advice}`,
  );
}

function listedParts(geometry: Geometry, references: readonly PartReference[]): Part[] {
  const collapsed = new Set(geometry.collapses.map(({ part }) => partKey(part)));
  const parts = references.flatMap(({ patch, ends, name }) => {
    const pieces = piecesOf(geometry, wholeOrigin(patch, geometry.dimension), ends);
    if (ends.every((end) => end === null))
      return pieces.flatMap((piece) => partsIn(geometry.outerSides, piece.patch));
    // Of a side that another body covers in part, the rest is meant.
    const free = pieces.filter((piece) => isOuterSide(geometry, piece));
    // A curve on the axis of a revolved region leaves no side.
    return (free.length > 0 ? free : pieces).filter(
      (piece) => name === undefined || !collapsed.has(partKey(piece)),
    );
  });
  if (parts.length > 0 || references.length === 0)
    return [...new Map(parts.map((part) => [partKey(part), part])).values()];
  throw codes.fault(
    'selection-empty',
    references[0].source,
    'This has no outer side: it is joined all round, or lies on the axis.',
  );
}

/** The edges of the outer sides that a condition holds on, or else their corners; each place once. */
function edgesOrCorners(geometry: Geometry, condition: Expr, holdsOn: (part: Part) => boolean): Part[] {
  let parts = usesVariable([condition], NORMALS) ? [] : geometry.outerSides;
  while (parts.length > 0) {
    const borders = parts.flatMap((part) =>
      alongOf(part).flatMap((k) =>
        ([0, 1] as const).map((end) => ({ ...part, ends: part.ends.with(k, end) })),
      ),
    );
    parts = [...new Map(borders.map((part) => [partKey(part), part])).values()].filter(
      (part) => !isHiddenEdge(geometry, part),
    );
    const found = parts.filter((part) => holdsOn(part) && partMeasure(geometry, part) > 0);
    const middles = found.map(
      ({ patch, ends }) =>
        evaluateNurbs(
          geometry.patches[patch].nurbs,
          ends.map((end) => end ?? 0.5),
        ).position,
    );
    const firstAt = (k: number): number =>
      middles.findIndex((other) => distance(other, middles[k]) <= geometry.patches[found[k].patch].tolerance);
    if (found.length > 0) return found.filter((_, k) => firstAt(k) === k);
  }
  return [];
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
        const normal = isSide(side) ? unitNormal(geometry, side, tangents) : position.map(() => 0);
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
