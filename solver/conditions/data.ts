import { Evaluator } from '../assembly/evaluator.ts';
import type { PointSet } from '../assembly/points.ts';
import { cached } from '../cache.ts';
import type { Source } from '../diagnostics/diagnostic.ts';
import { multiply, variable } from '../expression/build.ts';
import { usesVariable, type Expr, type Variables } from '../expression/expression.ts';
import type { Model } from '../model/model.ts';
import { notFinite } from '../problem/not-finite.ts';

/** What a setting prescribes, in position, normal, time and states. */
export interface Datum {
  setting: string;
  source: Source;
  exprs: Expr[];
}

/** A datum that does not mention `t` grows with it, unless `t` is time. */
export function ramped(model: Model, exprs: readonly Expr[], usesTime: boolean | undefined): Expr[] {
  const isRamped = !usesTime && !model.solve?.settings.duration;
  return exprs.map((expr) => (isRamped ? multiply(variable('t'), expr) : expr));
}

const evaluators = new WeakMap<Datum, Evaluator>();

/** A datum's values at some points. Throws a ModelError, with the point, if one is not finite. */
export function finiteValues(
  datum: Datum,
  points: PointSet,
  dimension: number,
  variables: Variables,
): Float64Array[] {
  const evaluator = cached(evaluators, datum, () => new Evaluator(datum.exprs));
  const values = evaluator.values(points, variables);
  if (values.every((each) => each.every(Number.isFinite))) return values;

  const point = evaluator.firstSingularPoint(points, dimension, variables) as number[];
  const t = usesVariable(datum.exprs, ['t']) ? variables.t : undefined;
  throw notFinite(`\`${datum.setting}\``, datum.source, { point, t });
}
