import { COORDINATES, NORMALS, type Variables } from '../../expression/expression.ts';
import type { Interval } from '../../expression/interval.ts';
import { parametersAt, splitCell } from '../../splines/cells.ts';
import { densityOf, evaluateNurbs, type MapPoint } from '../../splines/evaluate.ts';
import { domainOf } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { product } from '../../splines/tensor.ts';
import { boxOf } from '../boxes.ts';
import { extentAlong } from '../tolerance.ts';

// A search by halving Bézier cells, guided by bounds on an expression, finds what is too narrow for any samples.

/** Cut across its longest direction. */
export function halvesOf(cell: Nurbs): Nurbs[] {
  const extents = cell.bases.map((_, direction) => extentAlong(cell, direction));
  return splitCell(cell, extents.indexOf(Math.max(...extents)));
}

/** The middle of a cell, and the cell's measure by the midpoint rule. */
export function middleOf(cell: Nurbs): MapPoint & { measure: number } {
  const point = evaluateNurbs(cell, parametersAt(cell, [0.5, 0.5, 0.5]));
  const spans = cell.bases.map(domainOf).map(([start, end]) => end - start);
  return { ...point, measure: Math.abs(densityOf(point.tangents)) * product(spans) };
}

/** The bounds of each variable on a cell, whose position is known to within `margin`. */
export function rangesOn(cell: Nurbs, variables: Variables, margin = 0): (variable: string) => Interval {
  const { low, high } = boxOf(cell, margin);
  return (name) => {
    const axis = COORDINATES.indexOf(name);
    if (axis >= 0) return [low[axis] ?? 0, high[axis] ?? 0];
    return NORMALS.includes(name) ? [-1, 1] : [variables[name], variables[name]];
  };
}
