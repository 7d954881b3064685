import type { Term } from '../../assembly/assembler.ts';
import { pointAxis } from '../../assembly/axis.ts';
import type { Form } from '../../assembly/form.ts';
import { GridPoints } from '../../assembly/grid-points.ts';
import { kernelOf } from '../../assembly/kernel.ts';
import { Sweep } from '../../assembly/sweep.ts';
import { cached } from '../../cache.ts';
import type { Solved } from './errors.ts';

/** By spline, and then by jet (`u`, `vv`): the factor of the jet's square in the energy, in each element. */
export type Moduli = Map<string, Map<string, Float64Array>>;

const energyForms = new WeakMap<Form, Form>();

/** The diagonal of the tangent at the middle of each element. It holds the material and the element's shape alike. */
export function moduliOf({ form }: Term, { space, part }: GridPoints, equilibrium: Solved): Moduli {
  const middles = space.mesh.divisions[part.patch].map(({ breaks }) =>
    pointAxis(breaks.slice(1).map(({ value }, element) => (breaks[element].value + value) / 2)),
  );
  const points = new GridPoints(space, part, middles);
  const { energy } = form;
  const measured = energy ? cached(energyForms, form, () => ({ integrand: energy })) : form;
  const { program, tangentBlocks } = kernelOf(measured, points, 'symmetric');

  const moduli: Moduli = new Map();
  const diagonal = tangentBlocks
    .flat()
    .filter(({ test, trial }) => test.name === trial?.name && test.by === trial.by)
    .map(({ test, output }) => {
      const values = new Float64Array(points.size);
      cached(moduli, test.name, () => new Map()).set(test.by, values);
      return { values, output };
    });
  const sweep = new Sweep(points, [program]);
  sweep.forEachBatch(equilibrium.coefficients, equilibrium.variables, (batch) => {
    const outputs = sweep.run(program, batch);
    for (const { values, output } of diagonal)
      values.set(outputs[output].subarray(0, batch.count), batch.first);
  });
  return moduli;
}
