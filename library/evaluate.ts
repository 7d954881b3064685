import type { Context } from '../grammar/lowering/context.ts';
import { lowerField } from '../grammar/lowering/field.ts';
import { exprsOf, type Numeric } from '../grammar/lowering/terms.ts';
import { quote } from '../grammar/syntax/tokens.ts';
import { ModelError, START_OF_FILE, type Report } from '../solver/diagnostics/diagnostic.ts';
import { evaluateKept, type KeptStep } from '../solver/results/kept-step.ts';
import { range } from '../solver/splines/tensor.ts';
import type * as api from './api.cjs';
import { published } from './model.ts';

export class ExpressionError extends Error implements api.ExpressionError {
  override readonly name = 'ExpressionError';
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** `kept` has an entry for each step, which is undefined if the step's fields were dropped. */
export function evaluatorOf(
  context: Context,
  kept: readonly (KeptStep | undefined)[],
): api.Solution['evaluate'] {
  return <T extends api.Value>(
    expression: string,
    points: Iterable<ArrayLike<number>>,
    { step = -1, onWarning }: api.EvaluateOptions = {},
  ) => {
    if (typeof expression !== 'string') throw new TypeError("Give the expression as text, such as 'mises'.");
    const solved = stepAt(kept, step);
    const { dimension } = solved.setup.model;
    const coordinates = Array.from(points, (point, index) => coordinatesOf(point, index, dimension));
    const report: Report = (diagnostic) => {
      if (diagnostic.severity === 'error') throw new ModelError(diagnostic);
      onWarning?.(published(diagnostic));
    };
    try {
      const field = lowerField(context, expression, report);
      const values = evaluateKept(solved, exprsOf(field), coordinates, { source: START_OF_FILE, report });
      return values.map((components) => (components ? (shaped(components, field) as T) : null));
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      throw new ExpressionError(error.diagnostic.code, `In ${quote(expression)}: ${error.message}`);
    }
  };
}

function stepAt(kept: readonly (KeptStep | undefined)[], index: number): KeptStep {
  const count = kept.length;
  if (count === 0)
    throw new RangeError('No step was solved, so there are no fields. See `status` and `diagnostics`.');
  if (!Number.isInteger(index) || index < -count || index >= count)
    throw new RangeError(`There is no step ${index}. Give an index into \`steps\`, from 0 to ${count - 1}.`);
  const step = kept.at(index);
  if (!step) throw new RangeError(`The fields of step ${index} were not kept. Solve with \`keep: 'all'\`.`);
  return step;
}

function coordinatesOf(point: ArrayLike<number>, index: number, dimension: number): number[] {
  const coordinates = point?.length === dimension ? Array.from(point) : undefined;
  if (coordinates?.every(Number.isFinite)) return coordinates;
  const example = dimension === 2 ? '[[x, y]]' : '[[x, y, z]]';
  throw new TypeError(
    `Point ${index} is not ${dimension} finite numbers. Give a list of points, as in ${example}.`,
  );
}

function shaped(components: number[], field: Numeric): api.Value {
  if (field.type === 'number') return components[0];
  if (field.type === 'vector') return components;
  const { columns } = field;
  return range(components.length / columns).map((row) =>
    components.slice(row * columns, (row + 1) * columns),
  );
}
