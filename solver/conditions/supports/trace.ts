import { pointAxis } from '../../assembly/axis.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { PointSet } from '../../assembly/points.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { field } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import { NORMALS, usesVariable, type Variables } from '../../expression/expression.ts';
import { alongOf } from '../../geometry/parts.ts';
import { clamp } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { functionsOn } from '../../spaces/spline-field.ts';
import { grevillePoints } from '../../splines/basis.ts';
import { interpolate } from '../../splines/interpolate.ts';
import type { Support } from '../conditions.ts';
import { finiteValues } from '../data.ts';

/** The nodes of a vector field on a part. Node n has the dofs n * dimension + axis. */
export interface Trace {
  nodes: number[];
  /** One for each node. */
  points: PointSet;
  /** The same, moved just inside the part, where a normal exists even next to a collapsed side. */
  innerPoints: PointSet;
  /** The nodal values of the function that takes these values at the points. */
  interpolate(values: Float64Array): Float64Array;
}

const INSET = 1e-10;

/** The trace of the domain's first field, which is nodal, at its Greville points. */
export function splineTrace(domain: SplineDomain, part: Part): Trace {
  const [spline] = domain.space.splines[part.patch];
  const { name, bases, dofs, scale } = spline;
  const locals = functionsOn(spline, part);
  const parameters = bases.map(grevillePoints);
  const inner = parameters.map((each) => each.map((value) => clamp(value, INSET, 1 - INSET)));
  const points = domain.grid(
    part,
    parameters.map((each) => pointAxis(each)),
  );

  // sum w_A c_A B_A = W f, with W = sum w_A B_A.
  const denominators = new Float64Array(locals.length).fill(1);
  if (locals.some((local) => scale[local] !== 1)) {
    denominators.fill(0);
    locals.forEach((_, point) =>
      points.forEachJet(field(name), point, (_dof, value) => (denominators[point] += value)),
    );
  }
  const running = alongOf(part).map((direction) => bases[direction]);
  return {
    nodes: locals.map((local) => dofs[local] / bases.length),
    points,
    innerPoints: domain.grid(
      part,
      inner.map((each) => pointAxis(each)),
    ),
    interpolate(values) {
      const weighted = values.map((value, point) => value * denominators[point]);
      return interpolate(running, weighted, 1).map((value, point) => value / scale[locals[point]]);
    },
  };
}

const NORMAL_EVALUATORS = [2, 3].map((dimension) => new Evaluator(normalVector(dimension)));

export function normalsAt(points: PointSet, dimension: number): number[][] {
  const components = NORMAL_EVALUATORS[dimension - 2].values(points);
  return Array.from({ length: points.size }, (_, point) => components.map((each) => each[point]));
}

/** The normal of a side that is flat, from its quadrature points. */
export function flatNormal(points: PointSet, dimension: number): number[] | undefined {
  const normals = normalsAt(points, dimension);
  const isFlat = normals.every((normal) =>
    normal.every((value, axis) => Math.abs(value - normals[0][axis]) < 1e-6),
  );
  return isFlat
    ? normals[normals.length >> 1].map((value) => (Math.abs(value) < 1e-12 ? 0 : value))
    : undefined;
}

/** A support's value at each node of its trace. */
export function valuesOnTrace(support: Support, trace: Trace, variables: Variables): Float64Array {
  const points = usesVariable(support.exprs, NORMALS) ? trace.innerPoints : trace.points;
  return trace.interpolate(finiteValues(support, points, support.part.ends.length, variables)[0]);
}

/** A node's components of a nodal vector. */
export function atNode(vector: Float64Array, node: number, dimension: number): number[] {
  return [...vector.subarray(node * dimension, (node + 1) * dimension)];
}
