import type { Term } from '../../assembly/assembler.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain, PointSet } from '../../assembly/points.ts';
import { cached, once } from '../../cache.ts';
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
import { mayJump, quadratureFor } from './cut-quadrature.ts';
import { mayPeak, peakSearch } from './hidden-peaks.ts';
import { forceOf } from './loads.ts';
import { FLUX_RULE } from './net-integral.ts';

/** Of the largest load that varies over the boundary. */
const TOLERABLE = 0.02;

/** Of the largest load: what is left where terms cancel, as the exact traction on a free side does. */
const ROUND_OFF = 1e-10;

/** Points more than the space needs, along each direction of a solid. */
const VOLUME_RULE = 3;

type Check = (variables: Variables) => void;

/** A load, with the points at which it is integrated. */
export interface Sampled extends Load {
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
  // A finer rule is dear within the body, and needed only for data that are rough.
  const isDoubtful = (load: Load): boolean =>
    varies(load) && (partDimension(load.part) < domain.dimension || mayJump(load.exprs));
  const checks = [...peakChecks(setup, sampled), totalCheck(setup, domain, sampled.filter(isDoubtful))];
  return (variables) => {
    for (const load of sampled) {
      const isUniform = !usesVariable(load.exprs, [...COORDINATES, ...NORMALS]);
      if (isUniform && load.exprs.every((expr) => Number.isFinite(evaluate(expr, variables)))) continue;
      finiteValues(load, load.points, domain.dimension, variables);
    }
    for (const check of checks) check(variables);
  };
}

/** The tail of a load that has passed is judged beside what the load was. */
function earlierTimes(variables: Variables): Variables[] {
  return [0.25, 0.5, 0.75].map((share) => ({ ...variables, t: share * variables.t }));
}

function varies({ part, exprs }: Load): boolean {
  return partDimension(part) > 0 && usesVariable(exprs, COORDINATES);
}

/** Each warns of a peak that stands between the points of one load. */
export function peakChecks(setup: Setup, loads: readonly Sampled[]): Check[] {
  const alike = [...Map.groupBy(loads.filter(varies), ({ exprs }) => exprs)];
  const largestAt = (variables: Variables): number =>
    Math.max(...alike.map(([exprs, parts]) => grossOf(new Evaluator([magnitude(exprs)]), parts, variables)));
  return alike.filter(([exprs]) => mayPeak(exprs)).map(([, parts]) => peakCheck(setup, parts, largestAt));
}

function grossOf(strength: Evaluator, loads: readonly Sampled[], variables: Variables): number {
  return loads.reduce((sum, { points }) => sum + strength.integrals(points, variables)[0], 0);
}

/** `largestAt` gives the largest of all loads, beside which this one may be round-off. */
function peakCheck(
  { mesh, report }: Setup,
  loads: readonly Sampled[],
  largestAt: (variables: Variables) => number,
): Check {
  const [{ exprs, setting, source }] = loads;
  const search = peakSearch(
    mesh,
    loads.map(({ part }) => part),
    exprs,
  );
  const strength = new Evaluator([magnitude(exprs)]);
  const grossAt = (then: Variables): number => grossOf(strength, loads, then);
  return (variables) => {
    const seen = loads.reduce(
      (most, { points }) => Math.max(most, largestMagnitude(strength.values(points, variables)[0])),
      0,
    );
    const gross = grossAt(variables);
    const { excess, point } = search(variables, 2 * seen, (TOLERABLE * gross) / 10);
    if (
      !point ||
      !(excess > TOLERABLE * gross) ||
      excess <= ROUND_OFF * largestAt(variables) ||
      earlierTimes(variables).some((then) => excess <= TOLERABLE * grossAt(then))
    )
      return;
    const message =
      `\`${setting}\` has a peak near ${formatPoint(point, 4)} that is too narrow for the elements, which miss ` +
      `roughly ${formatNumber((100 * excess) / (gross + excess), 1)} % of the load. Use more elements there.`;
    report(codes.warning('load-missed', source, message, { point }));
  };
}

/** Warns if a finer rule finds another total, as for a load that jumps across the lines of its patch. */
function totalCheck({ mesh, report }: Setup, domain: Domain, loads: readonly Sampled[]): Check {
  const evaluators = new Map<Expr[], Evaluator>();
  const integrals = loads.map((load) => {
    const extraPoints = partDimension(load.part) === 3 ? VOLUME_RULE : FLUX_RULE;
    return {
      load,
      evaluator: cached(
        evaluators,
        load.exprs,
        () => new Evaluator([magnitude(forceOf(load)), ...forceOf(load)]),
      ),
      rules: [load.points, quadratureFor(domain, load.part, load.exprs, extraPoints)],
    };
  });
  const bySetting = [...Map.groupBy(integrals, ({ load }) => load.source).values()];
  const totalsAt = (variables: Variables): { worst: Load; gross: number; miss: number }[] =>
    bySetting.map((parts) => {
      const found = parts.map(({ load, evaluator, rules }) => {
        const [[coarse, ...used], [fine, ...better]] = rules.map((points) =>
          evaluator.integrals(points, variables),
        );
        return { worst: load, gross: Math.max(coarse, fine), miss: distance(used, better) };
      });
      const [largest] = found.sort((a, b) => b.miss - a.miss);
      const total = (key: 'gross' | 'miss'): number => found.reduce((sum, each) => sum + each[key], 0);
      return { worst: largest.worst, gross: total('gross'), miss: total('miss') };
    });
  return (variables) => {
    const totals = totalsAt(variables);
    const largestOf = (found: typeof totals): number =>
      found.reduce((most, { gross }) => Math.max(most, gross), 0);
    const earlier = once(() => largestOf(earlierTimes(variables).flatMap(totalsAt)));
    for (const { worst, gross, miss } of totals) {
      if (!(miss > TOLERABLE * largestOf(totals)) || miss <= TOLERABLE * earlier()) continue;
      const message =
        `\`${worst.setting}\` changes too sharply for the elements on ${partName(mesh.geometry, worst.part)}, so its total is off by ` +
        `roughly ${formatNumber((100 * miss) / gross, 1)} %. Use more elements there.`;
      report(codes.warning('load-missed', worst.source, message));
    }
  };
}
