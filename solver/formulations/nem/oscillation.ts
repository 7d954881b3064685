import { Evaluator } from '../../assembly/evaluator.ts';
import type { PointSet } from '../../assembly/points.ts';
import { cached } from '../../cache.ts';
import { formatNumber } from '../../diagnostics/wording.ts';
import { variable } from '../../expression/build.ts';
import type { Expr } from '../../expression/expression.ts';
import { norm } from '../../linear/vectors.ts';
import type { Equilibrium, FieldTable, Setup } from '../../problem/problem.ts';
import { POINT_WEIGHT } from '../../spaces/chart.ts';
import { codes } from './codes.ts';
import { TRIANGLE, TRIANGLE_AREA } from './domain.ts';
import type { PressureKind } from './space.ts';

/** The scatter that earns a warning. Once the pressure is stabilised, most of what is left is its true slope. */
const TOLERABLE = { plain: 0.05, stabilised: 0.25 };

/** The points of a patch's stiffness, and its result fields. */
export interface Sampled {
  points: PointSet;
  fields: FieldTable;
}

/** None of the pairs is inf-sup stable. This warns where that shows in a solution. */
export function checkOscillation(
  { block, report }: Setup,
  { pressure, stabilisation }: { pressure: PressureKind; stabilisation: number },
  patches: readonly Sampled[],
  state: Equilibrium,
): void {
  const isUnstressed = Math.max(norm(state.loads), norm(state.residual)) <= 100 * state.noise;
  if (isUnstressed || patches.length === 0) return;
  const enough = pressure === 'average' ? 0.01 : 0.1;
  const isStabilised = stabilisation >= enough;
  const scatter = scatterOf(patches, state);
  if (!(scatter > (isStabilised ? TOLERABLE.stabilised : TOLERABLE.plain))) return;
  const message =
    `The pressure swings from point to point by ${formatNumber(100 * scatter, 2)} % of the stress, so p and the ` +
    'normal stresses cannot be trusted. The displacement and `mises` suffer less, but at nu = 0.5 they can fail too. ' +
    (isStabilised ? 'Use more nodes.' : `To damp it, write: formulation nem { stabilisation: ${enough} }`);
  report(codes.warning('oscillating-pressure', block.source, message));
}

/** In root mean squares: p about its mean in each triangle, over the size of that mean and of `mises`. */
function scatterOf(patches: readonly Sampled[], { coefficients, variables }: Equilibrium): number {
  const evaluators = new Map<FieldTable, Evaluator>();
  let [scatter, stress] = [0, 0];
  for (const { points, fields } of patches) {
    const exprs = [
      fields.p,
      fields.mises,
      ...[POINT_WEIGHT, TRIANGLE, TRIANGLE_AREA].map(variable),
    ] as Expr[];
    const evaluator = cached(evaluators, fields, () => new Evaluator(exprs));
    const [p, mises, weights, triangles, areas] = evaluator.values(points, variables, coefficients);
    const means = new Map<number, number>();
    triangles.forEach((triangle, point) => {
      means.set(triangle, (means.get(triangle) ?? 0) + (weights[point] * p[point]) / areas[point]);
    });
    p.forEach((value, point) => {
      const mean = means.get(triangles[point]) as number;
      scatter += weights[point] * (value - mean) ** 2;
      stress += weights[point] * (mean ** 2 + mises[point] ** 2);
    });
  }
  return Math.sqrt(scatter / stress);
}
