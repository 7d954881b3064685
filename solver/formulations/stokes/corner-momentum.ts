import { LuDecomposition, Matrix } from 'ml-matrix';
import { pointAxis } from '../../assembly/axis.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { solveMass } from '../../assembly/spline-mass.ts';
import type { Load } from '../../conditions/conditions.ts';
import { dot, multiply, negate, subtract, sum } from '../../expression/build.ts';
import { divergence, gradient, normalVector } from '../../expression/calculus.ts';
import { vectorGradient } from '../../expression/tensor.ts';
import { isSingularCorner } from '../../geometry/checks/singularities.ts';
import { partDimension, sideOf } from '../../geometry/parts.ts';
import { addMultiple } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';
import type { Equilibrium } from '../../problem/problem.ts';
import type { Spline } from '../../spaces/spline-field.ts';
import { basisSize } from '../../splines/basis.ts';
import { indicesAt } from '../../splines/nurbs.ts';
import { PRESSURE, unitStress, type FlowOptions } from './pair.ts';

/**
 * Method I of Buffa, de Falco and Sangalli. Each corner has a pressure that no free velocity feels. This gives the
 * sum of those with which -div(viscous stress) + grad p - f vanishes in every corner, along the direction u.
 */
export function momentumAtCorners(
  domain: SplineDomain,
  { materials, isLaplace }: FlowOptions,
  loads: readonly Load[],
  corners: readonly Part[][],
): (equilibrium: Equilibrium) => Float64Array {
  const [nx, ny] = normalVector(2);
  const tangent = [negate(ny), nx];
  const viscous = unitStress(vectorGradient(motionField(2)), isLaplace).map((row) =>
    divergence(row.slice(0, 2)),
  );
  const slope = dot(tangent, gradient(PRESSURE, 2));

  const patches = corners.map((own, patch) => {
    const body = loads.filter(({ part }) => part.patch === patch && partDimension(part) === 2);
    const driving = [
      multiply(materials[patch].constants.mu, dot(tangent, viscous)),
      ...body.map(({ exprs }) => dot(tangent, exprs)),
    ];
    const points = own.map(({ ends }) => {
      const axes = ends.map((end) => pointAxis([Number(end)]));
      return domain.grid(sideOf(patch, 2, 1, ends[1] as 0 | 1), axes);
    });
    return {
      own,
      points,
      slopes: new Evaluator([slope]),
      misfits: new Evaluator([subtract(sum(driving), slope)]),
    };
  });

  return ({ coefficients, variables }) => {
    const change = new Float64Array(coefficients.length);
    patches.forEach(({ own, points, slopes, misfits }, patch) => {
      // Where the map or the load is singular there is no equation, and the corner keeps its pressure.
      const wanted = points.map((each) => misfits.values(each, variables, coefficients)[0][0]);
      const regular = [...own.keys()].filter(
        (k) => Number.isFinite(wanted[k]) && !isSingularCorner(domain.space.mesh.geometry, own[k]),
      );
      if (regular.length === 0) return;
      const modes = regular.map((k) => unfeltPressure(domain.space.splines[patch][2], own[k], change.length));
      const rows = regular.map((k) => modes.map((mode) => slopes.values(points[k], variables, mode)[0][0]));
      const factors = new LuDecomposition(rows);
      if (factors.isSingular()) return;
      const amounts = factors.solve(Matrix.columnVector(regular.map((k) => wanted[k]))).to1DArray();
      modes.forEach((mode, index) => addMultiple(change, amounts[index], mode));
    });
    return change;
  };
}

/** M^-1 e_corner, with M the mass matrix in the parameters: its product with a pressure is that one's corner value. */
function unfeltPressure({ bases, dofs }: Spline, { ends }: Part, size: number): Float64Array {
  const moments = new Float64Array(dofs.length);
  const [corner] = indicesAt(bases.map(basisSize), ends);
  moments[corner] = 1;
  const mode = new Float64Array(size);
  solveMass(bases, moments).forEach((value, local) => (mode[dofs[local]] = value));
  return mode;
}
