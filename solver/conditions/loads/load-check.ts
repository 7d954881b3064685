import type { Term } from '../../assembly/assembler.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import { cached } from '../../cache.ts';
import { formatNumber } from '../../diagnostics/wording.ts';
import { evaluate } from '../../expression/compile.ts';
import {
  COORDINATES,
  NORMALS,
  usesVariable,
  type Expr,
  type Variables,
} from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import { partDimension, partName } from '../../geometry/parts.ts';
import { distance } from '../../geometry/vectors.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import type { Load } from '../conditions.ts';
import { finiteValues } from '../data.ts';
import { quadratureFor } from './cut-quadrature.ts';
import { forceOf } from './loads.ts';
import { FLUX_RULE } from './net-integral.ts';

/** Of the largest load that varies over the boundary. */
const TOLERABLE = 0.02;

/**
 * Throws a ModelError if a load is not finite at the points of its term. Warns if a finer rule than theirs finds
 * another total on the boundary, as for a load that is narrow, or jumps at a place that moves.
 */
export function loadCheck(
  { mesh, report }: Setup,
  domain: Domain,
  loads: readonly Load[],
  terms: readonly Term[],
): (variables: Variables) => void {
  const evaluators = new Map<Expr[], Evaluator>();
  const varying = loads.flatMap((load, index) => {
    const { part, exprs } = load;
    const isSpread = partDimension(part) > 0 && partDimension(part) < domain.dimension;
    if (!isSpread || !usesVariable(exprs, COORDINATES)) return [];
    const evaluator = cached(
      evaluators,
      exprs,
      () => new Evaluator([magnitude(forceOf(load)), ...forceOf(load)]),
    );
    return [{ load, evaluator, rules: [terms[index].points, quadratureFor(domain, part, exprs, FLUX_RULE)] }];
  });
  return (variables) => {
    loads.forEach((load, index) => {
      const isUniform = !usesVariable(load.exprs, [...COORDINATES, ...NORMALS]);
      if (isUniform && load.exprs.every((expr) => Number.isFinite(evaluate(expr, variables)))) return;
      finiteValues(load, terms[index].points, domain.dimension, variables);
    });
    const totals = varying.map(({ evaluator, rules }) => {
      const [[coarse, ...used], [fine, ...better]] = rules.map((points) =>
        evaluator.integrals(points, variables),
      );
      return { gross: Math.max(coarse, fine), miss: distance(used, better) };
    });
    const largest = totals.reduce((most, { gross }) => Math.max(most, gross), 0);
    totals.forEach(({ gross, miss }, index) => {
      if (!(miss > TOLERABLE * largest)) return;
      const { setting, part, source } = varying[index].load;
      const message =
        `\`${setting}\` changes too sharply for the elements on ${partName(mesh.geometry, part)}, so its total is off by ` +
        `roughly ${formatNumber((100 * miss) / gross, 1)} %. Use more elements there.`;
      report(codes.warning('load-missed', source, message));
    });
  };
}
