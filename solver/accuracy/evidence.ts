import { attempt, ignore } from '../diagnostics/diagnostic.ts';
import { fieldsOf, type Expr } from '../expression/expression.ts';
import type { Model, Output } from '../model/model.ts';
import { isRough } from '../problem/fields.ts';
import type { Estimate } from '../results/estimate.ts';
import type { KeptStep } from '../results/kept-step.ts';
import { outputOf, scalarOutputs } from '../results/outputs.ts';
import { Queries } from '../results/queries.ts';
import type { Outputs } from '../results/result.ts';
import { magnitudeModel } from './magnitudes.ts';
import { errorOfLast, keepsGrowing } from './output-error.ts';
import { queriesIn } from './places.ts';

/** Changes that must show growth: at a place that is known to be singular, and anywhere else. */
const GROWTHS = { singular: 2, other: 8 };

/** The outputs on each mesh so far, and what they say about the last. */
export class Evidence {
  estimates: Estimate[] = [];
  private readonly model: Model;
  private readonly accuracy: number;
  private readonly values = new Map<string, number[]>();
  private readonly indicated: number[] = [];
  /** The size of the terms that each number is made from, once one of them may be zero. */
  private magnitudes: Map<string, number> | undefined;
  private singular: ReadonlySet<string> = new Set();

  constructor(model: Model, accuracy: number) {
    this.model = model;
    this.accuracy = accuracy;
  }

  /** Those that have a limit, for all that is known, and are not yet near enough to it. */
  get open(): Estimate[] {
    return this.estimates.filter((each) => each.verdict !== 'diverges' && !this.isWithin(each));
  }

  /** `indicated` is the indicator's share of the energy. `singular` names the outputs that read a field where it may have no bound. */
  add(outputs: Outputs, indicated: number, singular: ReadonlySet<string>, step: KeptStep): void {
    for (const [name, value] of scalarOutputs(outputs))
      this.values.set(name, [...(this.values.get(name) ?? []), value]);
    this.indicated.push(indicated);
    this.singular = singular;
    this.judge();
    if (this.magnitudes || !this.estimates.some(mayBeZero)) return;
    this.magnitudes = magnitudesIn(this.model, step);
    this.judge();
  }

  /** `checked` are the outputs of the last mesh with one degree more. */
  judge(checked?: Outputs): void {
    const checks = scalarOutputs(checked ?? {});
    this.estimates = [...this.values].map(([name, values]): Estimate => {
      const own = values[values.length - 1];
      const last = { name, finest: own, own };
      if (keepsGrowing(values, this.singular.has(outputOf(name)) ? GROWTHS.singular : GROWTHS.other))
        return { ...last, verdict: 'diverges', remark: 'it grows with each refinement.' };
      const error = errorOfLast(values, this.indicated, this.magnitudes?.get(name) ?? 0, checks.get(name));
      if (error === undefined) return { ...last, verdict: 'unknown', remark: 'Too few meshes were solved.' };
      return {
        ...last,
        verdict: 'settles',
        value: own,
        error,
        ownError: error,
        remark: 'From the last meshes.',
      };
    });
  }

  /** Whether it reads a stress or a strain, and yet is exactly zero: it has a threshold, which no mesh has reached. */
  staysZero({ name, value }: Output): boolean {
    const fields = queriesIn([value].flat()).flatMap((query) => ('of' in query ? fieldsOf([query.of]) : []));
    return this.values.get(name)?.at(-1) === 0 && fields.some(isRough);
  }

  /** A value that cannot be told from zero has no share of itself to be within. */
  private isWithin(estimate: Estimate): boolean {
    const { name, value = 0, error = Infinity } = estimate;
    return (
      error <= this.accuracy * (mayBeZero(estimate) ? (this.magnitudes?.get(name) ?? 0) : Math.abs(value))
    );
  }
}

function mayBeZero({ value, error }: Estimate): boolean {
  return value !== undefined && Math.abs(value) <= error!;
}

function magnitudesIn(model: Model, { setup, problem, solution, variables }: KeptStep): Map<string, number> {
  const valueOf = new Queries({ ...setup, report: ignore }, problem).evaluatorFor(solution, variables);
  const sizeOf = (expr: Expr): number => attempt(ignore, () => valueOf(expr)) ?? 0;
  const sizes = magnitudeModel(model).outputs.map(({ name, value }) => [
    name,
    Array.isArray(value) ? value.map(sizeOf) : sizeOf(value),
  ]);
  return scalarOutputs(Object.fromEntries(sizes));
}
