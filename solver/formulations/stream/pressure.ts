import { AuxiliarySystem } from '../../assembly/auxiliary-system.ts';
import { testOf } from '../../assembly/form.ts';
import { ListedPoints } from '../../assembly/listed-points.ts';
import { solveMass } from '../../assembly/spline-mass.ts';
import { fluxesOn } from '../../conditions/supports/flux-trace.ts';
import { field, multiply } from '../../expression/build.ts';
import { keyOf } from '../../expression/expression.ts';
import type { Mesh } from '../../geometry/geometry.ts';
import { acrossOf, alongOf } from '../../geometry/parts.ts';
import { dot, largestMagnitude } from '../../linear/vectors.ts';
import { POINT_WEIGHT } from '../../spaces/chart.ts';
import { Constraints } from '../../spaces/constraints.ts';
import { type SplineField } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { basisSize } from '../../splines/basis.ts';
import { widthsOf } from '../../splines/knots.ts';
import { combinations, flatIndex, product, range } from '../../splines/tensor.ts';
import { cellBases, faceArea } from './fluxes.ts';
import type { StreamSupports } from './supports.ts';

export const PRESSURE = field('recovered pressure');

/** B-splines of one degree less than the potential, free to jump between patches. */
export function pressureField(mesh: Mesh): SplineField {
  let size = 0;
  const splines = cellBases(mesh).map((bases) => {
    const count = product(bases.map(basisSize));
    const dofs = new Int32Array(count).map((_, local) => size + local);
    size += count;
    return [{ name: PRESSURE.name, bases, dofs, scale: new Float64Array(count).fill(1) }];
  });
  return { size, splines, isMultiplier: false, define: () => ({ [PRESSURE.name]: PRESSURE }) };
}

/** A flux function v, as integral(p div v) = sum of values[k] m[dofs[k]], in the means m of p over the cells. */
interface Face {
  dofs: number[];
  values: number[];
  weight: number;
}

/** The weight of an equation that holds only as the mesh is refined. It counts where no other does. */
const LAST_RESORT = 1e-8;

/**
 * Finds p from integral(p div v) = residual(v), for the Raviart-Thomas functions v. Each such equation gives the
 * difference of the means of p over two neighbouring cells, weighted by their basis functions. So the least-squares
 * system is a graph Laplacian, and a mass matrix for each direction turns the means into coefficients.
 */
export class PressureRecovery {
  private readonly pressure: SplineField;
  private readonly levels: readonly Float64Array[];
  private readonly faces: Face[];
  private readonly laplacian: AuxiliarySystem;

  /** For each body whose pressure has zero mean, `levels` holds the integrals of the pressure functions over it. */
  constructor(
    mesh: Mesh,
    fields: { pressure: SplineField; fluxes: SplineField },
    supports: StreamSupports,
    levels: readonly Float64Array[],
  ) {
    const { pressure, fluxes } = fields;
    this.pressure = pressure;
    this.levels = levels;
    this.faces = facesOf(pressure, fluxes);
    const weigh = (dofs: readonly number[], factor: number): void =>
      dofs.forEach((dof) => (this.faces[dof].weight *= factor));
    // A wall's shear is known from the velocity, but less well. It settles the cell in a corner between two walls.
    const sheared = supports.walls.filter(({ holdsNormal, holdsTangent }) => holdsNormal && holdsTangent);
    const poles = mesh.geometry.collapses.map(({ part }) => part);
    const doubtful = [...sheared.map(({ side }) => side), ...poles].flatMap((side) =>
      fluxesOn(fluxes, side, alongOf(side)),
    );
    weigh([...new Set(doubtful)], LAST_RESORT);
    // Unknown reactions work on these.
    const closed = [
      ...supports.walls.filter(({ holdsNormal }) => holdsNormal).map(({ side }) => side),
      ...poles,
    ];
    for (const side of closed) weigh(fluxesOn(fluxes, side, [acrossOf(side)]), 0);
    for (const { part } of supports.points) weigh(fluxesOn(fluxes, part), 0);

    const pins = levels.map((level) => ({ dofs: [level.indexOf(largestMagnitude(level))], factors: [1] }));
    const work = field('pressure work');
    const points = new ListedPoints(
      this.faces.map((face) => ({
        variables: { [POINT_WEIGHT]: face.weight },
        shapes: { [keyOf(work)]: face },
      })),
    );
    const terms = [{ points, form: { integrand: multiply(work, testOf(work)) } }];
    const layout = new SplineSpace(mesh, [pressure]).layout();
    this.laplacian = new AuxiliarySystem(terms, new Constraints(pressure.size, pins), layout);
  }

  /** The pressure's coefficients, and what it leaves of the residual: the reactions. */
  recover(residual: Float64Array): { coefficients: Float64Array; remainder: Float64Array } {
    const { faces } = this;
    const load = new Float64Array(this.pressure.size);
    faces.forEach(({ dofs, values, weight }, flux) =>
      dofs.forEach((cell, k) => (load[cell] += weight * values[k] * residual[flux])),
    );
    const means = this.laplacian.solve(load);

    const coefficients = this.coefficientsFrom(means);
    for (const level of this.levels) {
      const mean = dot(level, coefficients) / level.reduce((sum, value) => sum + value);
      level.forEach((integral, cell) => {
        if (integral === 0) return;
        coefficients[cell] -= mean;
        means[cell] -= mean;
      });
    }
    const remainder = residual.map((value, flux) =>
      faces[flux].dofs.reduce((rest, cell, k) => rest - faces[flux].values[k] * means[cell], value),
    );
    return { coefficients, remainder };
  }

  dispose(): void {
    this.laplacian.dispose();
  }

  private coefficientsFrom(means: Float64Array): Float64Array {
    const coefficients = new Float64Array(means.length);
    for (const [{ bases, dofs }] of this.pressure.splines) {
      const volumes = combinations(bases.map(widthsOf)).map(product);
      const moments = Float64Array.from(dofs, (cell, local) => means[cell] * volumes[local]);
      coefficients.set(solveMass(bases, moments), dofs[0]);
    }
    return coefficients;
  }
}

/** The weights make the least squares those of the pressure's gradient by the parameters. */
function facesOf(pressure: SplineField, fluxes: SplineField): Face[] {
  const faces = range(fluxes.size).map((): Face => ({ dofs: [], values: [], weight: 0 }));
  pressure.splines.forEach(([cells], patch) => {
    const widths = cells.bases.map(widthsOf);
    const counts = cells.bases.map(basisSize);
    fluxes.splines[patch].forEach(({ bases, dofs, scale }, across) => {
      combinations(bases.map((basis) => range(basisSize(basis)))).forEach((at, local) => {
        const face = faces[dofs[local]];
        const area = faceArea(widths, across, at);
        for (const index of [at[across] - 1, at[across]]) {
          if (index < 0 || index === counts[across]) continue;
          face.dofs.push(cells.dofs[flatIndex(counts, at.with(across, index))]);
          face.values.push((index < at[across] ? area : -area) * scale[local]);
          face.weight += (area * widths[across][index]) / 2;
        }
      });
    });
  });
  for (const face of faces) face.weight = 1 / face.weight;
  return faces;
}
