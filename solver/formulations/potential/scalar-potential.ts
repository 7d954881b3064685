import { SplineDomain } from '../../assembly/spline-domain.ts';
import { field, negate } from '../../expression/build.ts';
import type { Expr } from '../../expression/expression.ts';
import type { Mesh } from '../../geometry/geometry.ts';
import { acrossOf } from '../../geometry/parts.ts';
import type { UnknownLayout } from '../../linear/matrix.ts';
import type { Part } from '../../model/model.ts';
import type { View } from '../../problem/problem.ts';
import type { Equation } from '../../spaces/constraints.ts';
import { pickLayout } from '../../spaces/layout.ts';
import { byParameter, type PatchMap } from '../../spaces/patch-map.ts';
import { meshBases, nodalField, type Spline } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { basisSize } from '../../splines/basis.ts';
import { indicesAt } from '../../splines/nurbs.ts';
import { refineNurbs } from '../../splines/refine.ts';
import { stridesOf } from '../../splines/tensor.ts';

/** The stream function or the Airy function. Its space also has the curl, as the fields `ux` and `uy`. */
export const POTENTIAL = field('potential');

/** Stresses are second derivatives, which may jump at a C1 knot, and whose round-off grows as 1 / r^2 towards a pole. */
export const SECOND_DERIVATIVES: Pick<View, 'jumpsBelow' | 'singularInset'> = {
  jumpsBelow: 2,
  singularInset: 0.01,
};

/** The NURBS denominator, as a field of a potential's space. */
export const WEIGHT = field('denominator');

/** The derivatives of x, y and the NURBS denominator by a parameter, as fields of a potential's space. */
export function ratesAlong(direction: number): Expr[] {
  return ['x', 'y', 'denominator'].map((name) => field(rateName(name, direction)));
}

/** A vector that is the same everywhere: the two coefficients from `dof` on, divided by `length`. */
export interface UniformCurl {
  dof: number;
  length: number;
}

/**
 * A NURBS function on a plane mesh. Each patch has its own coefficients, and equations join them, since the
 * function jumps across a cut to a hole. A few coefficients without a basis function follow the space's own.
 */
export class ScalarPotential {
  readonly domain: SplineDomain;
  /** The control point of each of the space's coefficients, as x and y. */
  readonly controlPoints: Float64Array;
  /** For each further coefficient, one of the space's that lies near it. */
  private readonly places: number[] = [];

  constructor(mesh: Mesh) {
    const bases = meshBases(mesh);
    const scalar = nodalField(mesh, { names: [POTENTIAL.name], bases, isoparametric: true, joined: [] });
    const define = (map: PatchMap): Record<string, Expr> => fieldsOf(scalar.define(map)[POTENTIAL.name], map);
    this.domain = new SplineDomain(new SplineSpace(mesh, [{ ...scalar, define }]));
    this.controlPoints = new Float64Array(2 * scalar.size);
    mesh.geometry.patches.forEach(({ nurbs }, patch) => {
      const { points } = refineNurbs(nurbs, bases[patch]);
      this.splineOn(patch).dofs.forEach((dof, local) => {
        this.controlPoints[2 * dof] = points[2 * local];
        this.controlPoints[2 * dof + 1] = points[2 * local + 1];
      });
    });
  }

  /** The number of all coefficients so far. */
  get size(): number {
    return this.domain.space.size + this.places.length;
  }

  layout(): UnknownLayout {
    const layout = this.domain.space.layout();
    return pickLayout(layout, [...layout.patch.keys(), ...this.places]);
  }

  splineOn(patch: number): Spline {
    return this.domain.space.splines[patch][0];
  }

  /** The functions on a side (depth 0) or in the layer behind it (depth 1), as indices into the patch's spline. */
  layerOf(side: Part, depth: 0 | 1): number[] {
    const counts = this.splineOn(side.patch).bases.map(basisSize);
    const across = acrossOf(side);
    const step = side.ends[across] === 0 ? depth : -depth;
    return indicesAt(counts, side.ends).map((local) => local + step * stridesOf(counts)[across]);
  }

  dofsOf(side: Part, depth: 0 | 1): number[] {
    const { dofs } = this.splineOn(side.patch);
    return this.layerOf(side, depth).map((local) => dofs[local]);
  }

  /** The vector from one control point to another. */
  offsetBetween(from: number, to: number): [number, number] {
    const points = this.controlPoints;
    return [points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]];
  }

  addCoefficient(place: number): number {
    this.places.push(place);
    return this.size - 1;
  }

  addUniformCurl(place: number, length = this.domain.space.mesh.geometry.size): UniformCurl {
    const dof = this.addCoefficient(place);
    this.addCoefficient(place);
    return { dof, length };
  }

  /**
   * The equation less what a uniform curl adds to the potential between two control points. That is exact,
   * because a linear function's coefficients are its values at the control points.
   */
  lessRise(equation: Equation, curl: UniformCurl | undefined, from: number, to: number): Equation {
    if (!curl) return equation;
    const [dx, dy] = this.offsetBetween(from, to);
    return {
      dofs: [...equation.dofs, curl.dof, curl.dof + 1],
      factors: [...equation.factors, -dy / curl.length, dx / curl.length],
    };
  }
}

function fieldsOf(potential: Expr, map: PatchMap): Record<string, Expr> {
  const fields: Record<string, Expr> = {
    [POTENTIAL.name]: potential,
    [WEIGHT.name]: map.weight,
    ux: map.byCoordinate(potential, 1),
    uy: negate(map.byCoordinate(potential, 0)),
  };
  for (const direction of [0, 1]) {
    fields[rateName('x', direction)] = map.jacobian[0][direction];
    fields[rateName('y', direction)] = map.jacobian[1][direction];
    fields[rateName('denominator', direction)] = byParameter(map.weight, direction);
  }
  return fields;
}

function rateName(name: string, direction: number): string {
  return `${name} along ${direction}`;
}
