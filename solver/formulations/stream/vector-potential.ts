import { Evaluator } from '../../assembly/evaluator.ts';
import { wholePatch } from '../../assembly/points.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import { grevilleAxis } from '../../conditions/supports/flux-trace.ts';
import { add, divide, dot, field, substitute, subtract } from '../../expression/build.ts';
import { offsetFrom } from '../../expression/calculus.ts';
import type { Expr } from '../../expression/expression.ts';
import { cross } from '../../expression/tensor.ts';
import type { Mesh } from '../../geometry/geometry.ts';
import type { Equation } from '../../spaces/constraints.ts';
import { byParameter, PARAMETERS, type PatchMap } from '../../spaces/patch-map.ts';
import type { Spline, SplineField } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { basisSize, integratedBasis } from '../../splines/basis.ts';
import { interpolate } from '../../splines/interpolate.ts';
import { widthsOf } from '../../splines/knots.ts';
import { combinations, flatIndex, product, range } from '../../splines/tensor.ts';
import { cellBases, fluxField } from './fluxes.ts';
import { valueAt } from './stream-space.ts';

const DIRECTIONS = range(3);

/**
 * A vector potential on one patch, under the covariant map. Component k is a degree lower along direction k, and
 * is scaled so that each coefficient is the circulation along one edge of the grid of cells.
 */
export class VectorPotential {
  readonly domain: SplineDomain;
  /** For each direction, the widths of the cells. */
  readonly widths: number[][];
  readonly nodeCount: number;
  /** The nodes from and to which each coefficient's edge leads. */
  readonly edges: [number, number][] = [];
  private readonly splines: Spline[];

  constructor(mesh: Mesh) {
    const [cells] = cellBases(mesh);
    this.widths = cells.map(widthsOf);
    const nodeCounts = this.widths.map(({ length }) => length + 1);
    this.nodeCount = product(nodeCounts);
    this.splines = DIRECTIONS.map((k) => {
      const bases = cells.map((basis, direction) => (direction === k ? basis : integratedBasis(basis)));
      const indices = combinations(bases.map((basis) => range(basisSize(basis))));
      const dofs = Int32Array.from(indices, (at) => {
        return this.edges.push([flatIndex(nodeCounts, at), flatIndex(nodeCounts, at.with(k, at[k] + 1))]) - 1;
      });
      return {
        name: componentName(k),
        bases,
        dofs,
        scale: Float64Array.from(indices, (at) => 1 / this.widths[k][at[k]]),
      };
    });
    const fluxes = fluxField(mesh);
    const define = (map: PatchMap): Record<string, Expr> => fieldsOf(fluxes, map);
    const potential = { size: this.edges.length, splines: [this.splines], isMultiplier: false, define };
    this.domain = new SplineDomain(new SplineSpace(mesh, [potential]));
  }

  /** The flux through a face of the grid: the circulation around it. */
  fluxThrough(across: number, at: readonly number[]): Equation {
    const [a, b] = [(across + 1) % 3, (across + 2) % 3];
    const edge = (k: number, from: readonly number[]): number =>
      this.splines[k].dofs[flatIndex(this.splines[k].bases.map(basisSize), from)];
    return {
      dofs: [edge(b, at.with(a, at[a] + 1)), edge(a, at.with(b, at[b] + 1)), edge(b, at), edge(a, at)],
      factors: [1, -1, -1, 1],
    };
  }

  /** The interpolant of a potential of a rigid motion u: (u(0) / 6 + u(r) / 3) x r. */
  interpolate(motion: readonly Expr[]): Float64Array {
    const { centre } = this.domain.space.mesh.geometry;
    const atCentre = valueAt(motion, centre);
    const weighted = motion.map((each, axis) => add(divide(atCentre[axis], 6), divide(each, 3)));
    const potential = cross(weighted, offsetFrom(centre));
    const coefficients = new Float64Array(this.edges.length);
    this.splines.forEach(({ bases, dofs, scale }, k) => {
      const tangent = DIRECTIONS.map((axis) => field(tangentName(k, axis)));
      const points = this.domain.grid(
        wholePatch(0, 3),
        bases.map((basis) => grevilleAxis(basis, 0)),
      );
      const [values] = new Evaluator([dot(potential, tangent)]).values(points);
      interpolate(bases, values, 1).forEach(
        (value, local) => (coefficients[dofs[local]] = value / scale[local]),
      );
    });
    return coefficients;
  }
}

/** The curl of the covariant potential is the Piola map of the curl by the parameters. */
function fieldsOf(fluxes: SplineField, map: PatchMap): Record<string, Expr> {
  const curls = new Map(
    fluxes.splines[0].map(({ name }, k) => {
      const [a, b] = [(k + 1) % 3, (k + 2) % 3];
      return [
        name,
        subtract(byParameter(field(componentName(b)), a), byParameter(field(componentName(a)), b)),
      ];
    }),
  );
  const piola = Object.entries(fluxes.define(map)).map(([name, expr]) => [
    name,
    substitute([expr], (leaf) => (leaf.kind === 'field' ? curls.get(leaf.name) : undefined))[0],
  ]);
  const tangents = DIRECTIONS.flatMap((k) =>
    DIRECTIONS.map((axis) => [tangentName(k, axis), map.jacobian[axis][k]]),
  );
  return Object.fromEntries([...piola, ...tangents]);
}

function componentName(direction: number): string {
  return `potential ${PARAMETERS[direction]}`;
}

function tangentName(direction: number, axis: number): string {
  return `tangent ${PARAMETERS[direction]} ${axis}`;
}
