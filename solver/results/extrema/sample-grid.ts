import { pointAxis, type Axis } from '../../assembly/axis.ts';
import { densitiesOf } from '../../assembly/evaluator.ts';
import { wholePatch, type PointSet } from '../../assembly/points.ts';
import { once } from '../../cache.ts';
import type { Variables } from '../../expression/expression.ts';
import type { Part } from '../../model/model.ts';
import type { Solution, View } from '../../problem/problem.ts';
import type { FieldExpression } from '../field-expression.ts';
import { SINGULAR_RATIO } from '../probe.ts';

/** A function's values on points of a patch. */
export type Sampled = (points: PointSet, patch: number) => Float64Array;

export function sampledOf(expression: FieldExpression, solution: Solution, variables: Variables): Sampled {
  const coefficients = solution.coefficientsFor(expression.fields);
  const known = expression.variablesFor(solution, variables);
  return (points, patch) => expression.evaluators[patch].values(points, known, coefficients)[0];
}

/** A grid on a part. Where the map is singular or a value is 0 / 0, it extrapolates from just inside the element. */
export class SampleGrid {
  readonly part: Part;
  readonly axes: readonly Axis[];
  /** Whether the map is singular at some of the points, or beside them. */
  readonly isSingular: boolean = false;
  private readonly points: PointSet;
  private readonly inside: () => PointSet[];
  private readonly nearSingular: Uint8Array | undefined;

  /** A grid that lies within another is told whether that `isSingular`, since it may only come close to such a point. */
  constructor(
    { domain, singularInset = 1e-4 }: View,
    part: Part,
    axes: readonly Axis[],
    isSingular?: boolean,
  ) {
    this.part = part;
    this.axes = axes;
    this.points = domain.grid(part, axes);
    this.inside = once(() => [1, 2].map((times) => domain.grid(part, inset(axes, times * singularInset))));
    if (isSingular === false) return;
    const patch = wholePatch(part.patch, domain.dimension);
    const middle = axes.map(() => pointAxis([0.5]));
    const [usual] = densitiesOf(domain.grid(patch, middle));
    const measures = densitiesOf(domain.grid(patch, axes));
    this.isSingular = isSingular ?? measures.some((measure) => !(measure > SINGULAR_RATIO * usual));
    if (this.isSingular)
      this.nearSingular = Uint8Array.from(measures, (measure) => Number(!(measure > singularInset * usual)));
  }

  valuesOf(sampled: Sampled): Float64Array {
    const { nearSingular, part } = this;
    const values = sampled(this.points, part.patch);
    if (!nearSingular && !values.includes(NaN)) return values;
    const [near, far] = this.inside().map((points) => sampled(points, part.patch));
    return values.map((value, point) => {
      if (!nearSingular?.[point] && !Number.isNaN(value)) return value;
      return near[point] === far[point] ? near[point] : 2 * near[point] - far[point];
    });
  }
}

/** Each point moved by a share of the way to its anchor, the middle of its element. */
function inset(axes: readonly Axis[], share: number): Axis[] {
  return axes.map(({ parameters, anchors }) =>
    pointAxis(
      parameters.map((value, index) => value + share * (anchors[index] - value)),
      anchors,
    ),
  );
}
