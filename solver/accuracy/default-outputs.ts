import { checkModel } from '../check.ts';
import { hasErrors, START_OF_FILE } from '../diagnostics/diagnostic.ts';
import { apply, dot, field } from '../expression/build.ts';
import type { Model, Output } from '../model/model.ts';
import { MOTION } from '../problem/fields.ts';

/** What to follow in a model that has no outputs: the L2 norms of the motion and the stress, if it has them. */
export function defaultOutputs(model: Model): Output[] {
  const stresses =
    model.dimension === 2
      ? ['sxx', 'syy', 'sxy', 'sxy']
      : ['sxx', 'syy', 'szz', 'sxy', 'sxy', 'sxz', 'sxz', 'syz', 'syz'];
  return [normOf('u', MOTION.slice(0, model.dimension)), normOf('stress', stresses)].filter(
    (output) => !hasErrors(checkModel({ ...model, outputs: [output] }, { quick: true }).diagnostics),
  );
}

function normOf(name: string, components: readonly string[]): Output {
  const source = START_OF_FILE;
  const fields = components.map((each) => field(each));
  const value = apply('sqrt', { kind: 'query', asks: 'integral', of: dot(fields, fields), source });
  return { name: `norm(${name})`, value, source };
}
