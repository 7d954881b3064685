import type { Term } from '../../assembly/assembler.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain, PointSet } from '../../assembly/points.ts';
import { cached } from '../../cache.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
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
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import type { Load } from '../conditions.ts';
import { finiteValues } from '../data.ts';
import { quadratureFor } from './cut-quadrature.ts';
import { mayPeak, peakSearch } from './hidden-peaks.ts';
import { forceOf } from './loads.ts';
import { FLUX_RULE } from './net-integral.ts';

/** Of the largest load that varies over the boundary. */
const TOLERABLE = 0.02;

type Check = (variables: Variables) => void;

/** A load, with the points at which it is integrated. */
interface Sampled extends Load {
  points: PointSet;
}

/** Throws a ModelError if a load is not finite at the points of its term, and warns if those miss some of it. */
export function loadCheck(
  setup: Setup,
  domain: Domain,
  loads: readonly Load[],
  terms: readonly Term[],
): Check {
  const sampled = loads.map((load, index): Sampled => ({ ...load, points: terms[index].points }));
  const onBoundary = sampled.filter((load) => varies(load) && partDimension(load.part) < domain.dimension);
  const checks = [...peakChecks(setup, sampled), totalCheck(setup, domain, onBoundary)];
  return (variables) => {
    for (const load of sampled) {
      const isUniform = !usesVariable(load.exprs, [...COORDINATES, ...NORMALS]);
      if (isUniform && load.exprs.every((expr) => Number.isFinite(evaluate(expr, variables)))) continue;
      finiteValues(load, load.points, domain.dimension, variables);
    }
    for (const check of checks) check(variables);
  };
}

function varies({ part, exprs }: Load): boolean {
  return partDimension(part) > 0 && usesVariable(exprs, COORDINATES);
}

/** Each warns of a peak that stands between the points of one load. */
export function peakChecks(setup: Setup, loads: readonly Sampled[]): Check[] {
  const alike = [...Map.groupBy(loads.filter(varies), ({ exprs }) => exprs)];
  return alike.filter(([exprs]) => mayPeak(exprs)).map(([, parts]) => peakCheck(setup, parts));
}

function peakCheck({ mesh, report }: Setup, loads: readonly Sampled[]): Check {
  const [{ exprs, setting, source }] = loads;
  const search = peakSearch(
    mesh.geometry,
    loads.map(({ part }) => part),
    exprs,
  );
  const strength = new Evaluator([magnitude(exprs)]);
  return (variables) => {
    let [seen, gross] = [0, 0];
    for (const { points } of loads) {
      seen = Math.max(seen, largestMagnitude(strength.values(points, variables)[0]));
      gross += strength.integrals(points, variables)[0];
    }
    const { excess, point } = search(variables, 2 * seen, (TOLERABLE * gross) / 10);
    if (!point || !(excess > TOLERABLE * gross)) return;
    const message =
      `\`${setting}\` has a peak near ${formatPoint(point, 4)} that is too narrow for the elements, which miss ` +
      `roughly ${formatNumber((100 * excess) / (gross + excess), 1)} % of the load. Use more elements there.`;
    report(codes.warning('load-missed', source, message, { point }));
  };
}

/** Warns if a finer rule finds another total, as for a load that jumps at a place that moves. */
function totalCheck({ mesh, report }: Setup, domain: Domain, loads: readonly Sampled[]): Check {
  const evaluators = new Map<Expr[], Evaluator>();
  const integrals = loads.map((load) => ({
    evaluator: cached(
      evaluators,
      load.exprs,
      () => new Evaluator([magnitude(forceOf(load)), ...forceOf(load)]),
    ),
    rules: [load.points, quadratureFor(domain, load.part, load.exprs, FLUX_RULE)],
  }));
  return (variables) => {
    const totals = integrals.map(({ evaluator, rules }) => {
      const [[coarse, ...used], [fine, ...better]] = rules.map((points) =>
        evaluator.integrals(points, variables),
      );
      return { gross: Math.max(coarse, fine), miss: distance(used, better) };
    });
    const largest = totals.reduce((most, { gross }) => Math.max(most, gross), 0);
    totals.forEach(({ gross, miss }, index) => {
      if (!(miss > TOLERABLE * largest)) return;
      const { setting, part, source } = loads[index];
      const message =
        `\`${setting}\` changes too sharply for the elements on ${partName(mesh.geometry, part)}, so its total is off by ` +
        `roughly ${formatNumber((100 * miss) / gross, 1)} %. Use more elements there.`;
      report(codes.warning('load-missed', source, message));
    });
  };
}
