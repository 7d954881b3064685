import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import type { Source } from '../../diagnostics/diagnostic.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { partDimension } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { quadratureFor } from './cut-quadrature.ts';

/** Points more than the space needs, to integrate the data's own flux through a side. */
export const FLUX_RULE = 8;

/** Likewise, from the coarsest rule to the finest. */
const BOUNDARY_RULES = [2, 5, FLUX_RULE];
const BODY_RULES = [0, 1, 2];

/** An integral that should cancel with others, and the size of what it is made of. */
export interface Contribution {
  part: Part;
  source: Source;
  integrand: Expr;
  scale: Expr;
}

/**
 * The sum of some integrals, with the source of the largest, unless it vanishes within the error of the
 * quadrature. Several rules tell that error, which is large for a load that jumps across the lines of its patch.
 */
export function netIntegral(
  domain: Domain,
  contributions: readonly Contribution[],
): (variables: Variables, floor?: number) => { value: number; source: Source } | undefined {
  const integrals = contributions.map(({ part, source, integrand, scale }) => ({
    source,
    evaluator: new Evaluator([integrand, scale]),
    rules: (partDimension(part) < domain.dimension ? BOUNDARY_RULES : BODY_RULES).map((extraPoints) =>
      quadratureFor(domain, part, [integrand], extraPoints),
    ),
  }));
  return (variables, floor = 0) => {
    let value = 0;
    let doubt = floor;
    let largest = { size: -1, source: integrals[0]?.source };
    for (const { source, evaluator, rules } of integrals) {
      const [[coarse], [middle], [fine, scale]] = rules.map((points) =>
        evaluator.integrals(points, variables),
      );
      value += fine;
      doubt += 1e-6 * scale + 2 * Math.max(Math.abs(fine - coarse), Math.abs(fine - middle));
      if (Math.abs(fine) > largest.size) largest = { size: Math.abs(fine), source };
    }
    return Math.abs(value) > doubt ? { value, source: largest.source } : undefined;
  };
}
