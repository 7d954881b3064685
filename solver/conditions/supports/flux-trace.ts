import { pointAxis, type Axis } from '../../assembly/axis.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import { wholePatch, type PointSet } from '../../assembly/points.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { dot } from '../../expression/build.ts';
import { fieldsOf, NORMALS, usesVariable, type Expr, type Variables } from '../../expression/expression.ts';
import { alongOf } from '../../geometry/parts.ts';
import { clamp } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { areaVector } from '../../spaces/piola-field.ts';
import { functionsOn, type SplineField } from '../../spaces/spline-field.ts';
import { grevillePoints, type Basis } from '../../splines/basis.ts';
import { interpolate } from '../../splines/interpolate.ts';
import { range } from '../../splines/tensor.ts';

/** Keeps a point off a corner where the map is singular, and has no normal. */
const INSET = 1e-10;

/** One spline of a Piola field on a side or a patch, and how a velocity is interpolated in it. */
export class FluxTrace {
  readonly dofs: number[];
  /** A function's coefficient within its patch is its dof's value times this. */
  readonly signs: number[];
  /** Of the directions that run along the part. */
  readonly bases: Basis[];
  /** The flux of the velocity, to be evaluated at `points`. */
  readonly flux: Expr;
  readonly points: PointSet;
  private evaluator: Evaluator | undefined;

  constructor(domain: SplineDomain, part: Part, component: number, velocity: readonly Expr[]) {
    const spline = domain.space.splines[part.patch][component];
    const functions = functionsOn(spline, part);
    const inset = usesVariable(velocity, NORMALS) || fieldsOf(velocity).length > 0 ? INSET : 0;
    this.dofs = functions.map((local) => spline.dofs[local]);
    this.signs = functions.map((local) => spline.scale[local]);
    this.bases = alongOf(part).map((direction) => spline.bases[direction]);
    this.flux = dot(velocity, areaVector(component, domain.dimension));
    this.points = domain.grid(
      part,
      spline.bases.map((basis) => grevilleAxis(basis, inset)),
    );
  }

  /** The coefficients within the patch, from the flux at the points. */
  interpolate(fluxes: Float64Array): Float64Array {
    return interpolate(this.bases, fluxes, 1);
  }

  /** Visits each dof with its value in the interpolant. The velocity may read a solution. */
  forEachValue(
    visit: (dof: number, value: number) => void,
    variables?: Variables,
    solution?: Float64Array,
  ): void {
    this.evaluator ??= new Evaluator([this.flux]);
    const values = this.interpolate(this.evaluator.values(this.points, variables, solution)[0]);
    this.dofs.forEach((dof, index) => visit(dof, this.signs[index] * values[index]));
  }
}

/** The flux functions across some directions that do not vanish on a part. */
export function fluxesOn(fluxes: SplineField, part: Part, directions = range(part.ends.length)): number[] {
  return directions.flatMap((direction) => {
    const spline = fluxes.splines[part.patch][direction];
    return functionsOn(spline, part).map((local) => spline.dofs[local]);
  });
}

/** Of the two points on a jump, the first belongs to the element on its left. */
export function grevilleAxis(basis: Basis, inset: number): Axis {
  const points = grevillePoints(basis);
  return pointAxis(
    points.map((point) => clamp(point, inset, 1 - inset)),
    points.map((point, index) => (point === points[index + 1] ? basis.knots[index] : point)),
  );
}

/** Coefficients for the whole space, whose first field is a Piola field. */
export function interpolateVelocity(domain: SplineDomain, velocity: readonly Expr[]): Float64Array {
  const { space, dimension } = domain;
  const coefficients = new Float64Array(space.size);
  velocity.forEach((_, component) => {
    // One evaluator serves every patch, and so compiles once.
    const evaluator = new Evaluator([dot(velocity, areaVector(component, dimension))]);
    space.splines.forEach((_, patch) => {
      const trace = new FluxTrace(domain, wholePatch(patch, dimension), component, velocity);
      const values = trace.interpolate(evaluator.values(trace.points)[0]);
      trace.dofs.forEach((dof, index) => (coefficients[dof] = trace.signs[index] * values[index]));
    });
  });
  return coefficients;
}
