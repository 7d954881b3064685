import { divide, dot, field, multiply, variable } from '../expression/build.ts';
import type { Expr } from '../expression/expression.ts';
import { DisjointSets } from '../geometry/disjoint-sets.ts';
import type { Mesh } from '../geometry/geometry.ts';
import { meetingPairs } from '../geometry/mesh/numbering.ts';
import { acrossOf, outwardSign } from '../geometry/parts.ts';
import { basisOn, basisSize, breaksOf, integratedBasis, type Basis } from '../splines/basis.ts';
import { product, range } from '../splines/tensor.ts';
import { ORIENTATION, PARAMETERS } from './patch-map.ts';
import type { Spline, SplineField } from './spline-field.ts';

export interface PiolaOptions {
  /** The names of the Cartesian components. */
  names: readonly string[];
  /** For each patch, the pressure's bases. Component k is one degree higher, and smoother, along direction k. */
  bases: Basis[][];
  /** Nédélec's second family raises the degree along the other directions too. */
  family: 'raviart_thomas' | 'nedelec';
}

/**
 * A div-conforming field, u = J uhat / |det J|. Spline k of a patch is uhat_k, the flux along direction k per
 * unit of the other parameters. Across an interface only the normal component is continuous.
 */
export function piolaField({ geometry }: Mesh, { names, bases, family }: PiolaOptions): SplineField {
  const directions = range(geometry.dimension);
  let total = 0;
  const splines = bases.map((pressure) =>
    directions.map((component): Spline => {
      const own = pressure.map((basis, direction) => {
        if (direction === component) return integratedBasis(basis);
        return family === 'nedelec' ? basisOn(basis.degree + 1, breaksOf(basis)) : basis;
      });
      const count = product(own.map(basisSize));
      const dofs = Int32Array.from(range(count), (local) => total + local);
      total += count;
      return { name: fluxName(component), bases: own, dofs, scale: new Float64Array(count).fill(1) };
    }),
  );

  const sets = new DisjointSets(total);
  for (const joint of geometry.interfaces) {
    const [first, second] = [joint.first, joint.second].map((side) => splines[side.patch][acrossOf(side)]);
    // What leaves one patch enters the other.
    const sign = -outwardSign(joint.first) * outwardSign(joint.second);
    for (const [a, b] of meetingPairs(joint, first.bases.map(basisSize), second.bases.map(basisSize))) {
      sets.merge(first.dofs[a], second.dofs[b]);
      second.scale[b] = sign;
    }
  }
  const { labels, count } = sets.number();
  for (const spline of splines.flat()) spline.dofs = spline.dofs.map((dof) => labels[dof]);

  return {
    size: count,
    splines,
    isMultiplier: false,
    define(map) {
      const orientation = variable(ORIENTATION);
      const perVolume = divide(orientation, map.determinant);
      const fluxes = directions.map((direction) => multiply(field(fluxName(direction)), perVolume));
      const components = directions.map((axis) => [names[axis], dot(map.jacobian[axis], fluxes)]);
      const areas = directions.flatMap((direction) =>
        directions.map((axis) => [
          areaName(direction, axis),
          multiply(orientation, map.cofactor[axis][direction]),
        ]),
      );
      return Object.fromEntries([...components, ...areas]);
    },
  };
}

/** |det J| grad(xi_k), in a space with a Piola field. Its product with a vector is that vector's uhat_k. */
export function areaVector(direction: number, dimension: number): Expr[] {
  return range(dimension).map((axis) => field(areaName(direction, axis)));
}

/**
 * The pressure bases for a Piola pair, `lower` degrees below the mesh's. The pulled-back velocity holds
 * derivatives of the map, so at the geometry's knots they are an order rougher than the map: discontinuous
 * on a C0 line.
 */
export function piolaPressureBases({ divisions }: Mesh, lower = 0): Basis[][] {
  return divisions.map((ofPatch) =>
    ofPatch.map(({ degree, breaks }) => {
      const rougher = breaks.map(({ value, continuity, geometryContinuity }) => {
        return { value, continuity: Math.min(continuity - lower, geometryContinuity - 1) };
      });
      return basisOn(degree - lower, rougher);
    }),
  );
}

function fluxName(direction: number): string {
  return `flux ${PARAMETERS[direction]}`;
}

function areaName(direction: number, axis: number): string {
  return `area ${PARAMETERS[direction]} ${axis}`;
}
