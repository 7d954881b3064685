import { cached } from '../cache.ts';
import { apply, constant, divide, multiply, ONE, substitute, variable } from '../expression/build.ts';
import { COORDINATES, NORMALS, type Expr } from '../expression/expression.ts';
import { magnitude } from '../expression/tensor.ts';
import type { Mesh } from '../geometry/geometry.ts';
import { AXIS_RESOLUTION } from '../kinematics/axisymmetric.ts';
import type { Part } from '../model/model.ts';
import { ORIENTATION, type PatchMap } from './patch-map.ts';

/** The quadrature weight of a point, as a variable. */
export const POINT_WEIGHT = 'point weight';

/** On a side, 1 if its own parameter grows outwards and else -1, as a variable. So opposite sides share a chart. */
export const OUTWARD_SIGN = 'outward sign';

/** Of the model's size: twice the geometry's tolerance. */
const ON_AXIS = 4e-6;

/** How a set of points gets fields, position and normal from the numbers that it supplies. */
export interface Chart {
  expand(exprs: readonly Expr[]): Expr[];
  /** The volume, area or length that a point stands for, expanded. */
  measure: Expr;
  /** That of the geometry itself, which tells where its map is singular. They differ in a body of revolution. */
  density: Expr;
}

/** For points that supply physical quantities as they are. */
export const PLAIN_CHART: Chart = {
  expand: (exprs) => [...exprs],
  measure: variable(POINT_WEIGHT),
  density: variable(POINT_WEIGHT),
};

/** The chart of a part of a patch, on which the given fields are defined in jets. */
export function partChart(
  map: PatchMap,
  ends: Part['ends'],
  fields: Record<string, Expr>,
  { kinematics, geometry }: Pick<Mesh, 'kinematics' | 'geometry'>,
): Chart {
  const { density, normal } = surfaceOf(map, ends);
  const variables = new Map<string, Expr>([[AXIS_RESOLUTION, constant(ON_AXIS * geometry.size)]]);
  map.position.forEach((expr, axis) => variables.set(COORDINATES[axis], expr));
  normal.forEach((expr, axis) => variables.set(NORMALS[axis], expr));

  const derivatives = new Map<string, Expr>();
  function derivative(name: string, by: string): Expr {
    if (!Object.hasOwn(fields, name)) throw new Error(`The space has no field ${name}.`);
    if (by === '') return fields[name];
    return cached(derivatives, `${name},${by}`, () =>
      map.byCoordinate(derivative(name, by.slice(0, -1)), COORDINATES.indexOf(by.slice(-1))),
    );
  }

  const expand: Chart['expand'] = (exprs) =>
    substitute(exprs, (leaf) => {
      if (leaf.kind === 'field') return derivative(leaf.name, leaf.by);
      return leaf.kind === 'variable' ? variables.get(leaf.name) : undefined;
    });
  const own = multiply(variable(POINT_WEIGHT), density);
  // What acts on a corner is a total, on a ring and on the axis alike.
  const measure = ends.includes(null) ? multiply(own, expand([kinematics.measure])[0]) : own;
  return { expand, measure, density: own };
}

/** Measure per unit of parameters, and for a side its outward normal, by Nanson's formula. */
function surfaceOf(map: PatchMap, ends: Part['ends']): { density: Expr; normal: Expr[] } {
  const fixed = ends.flatMap((end, direction) => (end === null ? [] : [direction]));
  if (fixed.length === 0) return { density: apply('abs', map.determinant), normal: [] };
  if (fixed.length === ends.length) return { density: ONE, normal: [] };
  if (fixed.length === 2) {
    const tangent = map.jacobian.map((row) => row[ends.indexOf(null)]);
    return { density: magnitude(tangent), normal: [] };
  }
  const area = map.cofactor.map((row) => row[fixed[0]]);
  const density = magnitude(area);
  const outwards = divide(multiply(variable(OUTWARD_SIGN), variable(ORIENTATION)), density);
  return { density, normal: area.map((component) => multiply(component, outwards)) };
}
