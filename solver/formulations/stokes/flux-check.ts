import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import type { Support } from '../../conditions/conditions.ts';
import { outflowOn } from '../../conditions/free-modes/chambers.ts';
import { quadratureFor } from '../../conditions/loads/cut-quadrature.ts';
import { FLUX_RULE } from '../../conditions/loads/net-integral.ts';
import { flatNormal } from '../../conditions/supports/trace.ts';
import { groupedBySide } from '../../conditions/supports/walls.ts';
import { formatNumber } from '../../diagnostics/wording.ts';
import { dot, isConstant } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import type { Variables } from '../../expression/expression.ts';
import { actingOn, partName } from '../../geometry/parts.ts';
import { motionField } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from './codes.ts';

/** Of the largest integral of the prescribed speed over a side. */
const TOLERABLE = 0.005;

/** Warns where interpolated values pass another flow through a side than the data do, as when they jump. */
export function fluxCheck(
  setup: Setup,
  domain: Domain,
  supports: readonly Support[],
): (offset: Float64Array, variables: Variables) => void {
  const { geometry } = setup.mesh;
  const across = dot(motionField(domain.dimension), normalVector(domain.dimension));
  const sides = groupedBySide(supports).flatMap(([{ part: side }]) => {
    const given = outflowOn(domain, side, supports);
    if (!given) return [];
    // Multipliers hold `un` on a curved side, and keep its flux.
    const isSliding = actingOn(supports, side).some(({ direction }) => direction === 'normal');
    if (isSliding && !flatNormal(domain.quadrature(side), domain.dimension)) return [];
    if (isConstant(given.scale, 0)) return [];
    const points = quadratureFor(domain, side, [given.integrand], FLUX_RULE);
    return [{ ...given, points, evaluator: new Evaluator([given.integrand, across, given.scale]) }];
  });
  return (offset, variables) => {
    const flows = sides.map(({ points, evaluator }) => evaluator.integrals(points, variables, offset));
    const largest = flows.reduce((most, [, , speed]) => Math.max(most, speed), 0);
    flows.forEach(([given, held], index) => {
      if (!(Math.abs(held - given) > TOLERABLE * largest)) return;
      const { part, source } = sides[index];
      const message =
        `The mesh cannot follow the values on ${partName(geometry, part)}: they give an outflow of ` +
        `${formatNumber(given, 3)}, and the solution has ${formatNumber(held, 3)}. Use more elements, or split the patch ` +
        'where the values jump. In 2D, `pair: nedelec` keeps the flux exactly.';
      setup.report(codes.warning('flux-missed', source, message));
    });
  };
}
