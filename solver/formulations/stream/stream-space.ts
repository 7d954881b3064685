import type { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Wall } from '../../conditions/supports/walls.ts';
import type { Source } from '../../diagnostics/diagnostic.ts';
import { constant, isConstant, substitute } from '../../expression/build.ts';
import { COORDINATES, type Expr, type Variables } from '../../expression/expression.ts';
import type { UnknownLayout } from '../../linear/matrix.ts';
import type { Setup } from '../../problem/problem.ts';
import { wrongFormulation } from '../../problem/refusals.ts';
import type { Constraints } from '../../spaces/constraints.ts';
import type { HeldLayers } from '../potential/requirements.ts';

/** A potential with its supports. Its domain has the potential's curl as the fields `ux`, `uy` and `uz`. */
export interface StreamSpace {
  domain: SplineDomain;
  layout: UnknownLayout;
  constraints: Constraints;
  /** The constraints' offset. The flow through the walls of each enclosed chamber, given by its patches, is made to balance. */
  prescribe(variables: Variables, enclosed: readonly (readonly number[])[]): Float64Array;
  /** The coefficients of a rigid motion: exact for a translation in 2D, and otherwise interpolated. */
  interpolate: (motion: readonly Expr[]) => Float64Array;
}

/** The error for what a potential cannot do. The task follows "cannot". */
export function unsupported(setup: Setup, source: Source, task: string, remedy?: string): Error {
  const kind = setup.materials[0]?.behaviour === 'fluid' ? 'stokes' : 'mixed';
  const message = `\`stream\` cannot ${task}. Use \`formulation ${kind}\`${remedy ? `, or ${remedy}` : ''}.`;
  return wrongFormulation(setup, source, message, kind);
}

export function heldLayersOf({ side, holdsTangent, velocity }: Wall): HeldLayers & { isAtRest: boolean } {
  return { side, layers: holdsTangent ? 2 : 1, isAtRest: velocity.every((each) => isConstant(each, 0)) };
}

/** A vector's expressions at a fixed point. */
export function valueAt(vector: readonly Expr[], point: ArrayLike<number>): Expr[] {
  return substitute(vector, (leaf) =>
    leaf.kind === 'variable' ? constant(point[COORDINATES.indexOf(leaf.name)]) : undefined,
  );
}

/**
 * Rounded data and quadrature leave a small net outflow, which would all leak at one place. Returns the factor by
 * which to scale an outflow so that the outflows, each given with its weight, sum to zero. Fixed ones are not scaled.
 */
export function balancingFactor(
  flows: readonly { outflows: Float64Array; weights: ArrayLike<number>; isFixed?: boolean }[],
): (outflow: number) => number {
  let net = 0;
  let gross = 0;
  for (const { outflows, weights, isFixed } of flows) {
    outflows.forEach((outflow, at) => {
      net += outflow * weights[at];
      if (!isFixed) gross += Math.abs(outflow) * weights[at];
    });
  }
  return (outflow) => (outflow === 0 ? 1 : 1 - (Math.sign(outflow) * net) / gross);
}

export function restingFirst(walls: readonly Wall[]): Wall[] {
  return walls.toSorted((a, b) => Number(heldLayersOf(b).isAtRest) - Number(heldLayersOf(a).isAtRest));
}
