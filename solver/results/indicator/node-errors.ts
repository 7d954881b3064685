import type { Term } from '../../assembly/assembler.ts';
import type { ListedPoints } from '../../assembly/listed-points.ts';
import type { Entry, Integrator } from '../../assembly/points.ts';
import { field } from '../../expression/build.ts';
import { keyOf } from '../../expression/expression.ts';
import { MOTION } from '../../problem/fields.ts';
import { POINT_WEIGHT } from '../../spaces/chart.ts';
import { visitFluxes, type PatchErrors, type Solved } from './errors.ts';

/** The error's share of the variance, as found on cantilevers. The rest is the stress's true slope. */
const ERROR_SHARE = 0.22;

/** The places of what is integrated against each node's function: 1, x, y, the stress squared, and its components. */
const [MASS, X, Y, SQUARE, STRESS, MOMENTS] = [0, 1, 2, 3, 4, 8];

/** Scattered nodes have no directions to enrich. A node's error is the variance of the stress under its function. */
export function nodeErrors(term: Term, shearModulus: number, solved: Solved): PatchErrors {
  const points = term.points as ListedPoints;
  const key = keyOf(field(MOTION[0]));
  const moments = new Float64Array(MOMENTS * solved.coefficients.length);
  const stresses: Entry[] = [];
  const values = new Float64Array(MOMENTS);
  const gather: Integrator = {
    add(batch, outputs) {
      points.pointsIn(batch).forEach(({ variables, shapes }, lane) => {
        const weight = variables[POINT_WEIGHT];
        values[MASS] = weight;
        values[X] = weight * variables.x;
        values[Y] = weight * variables.y;
        values[SQUARE] = 0;
        for (let k = 0; k < stresses.length; k++) {
          values[STRESS + k] = outputs[stresses[k].output][lane];
          values[SQUARE] += values[STRESS + k] ** 2 / weight;
        }
        const { dofs, values: functions } = shapes[key];
        for (let a = 0; a < dofs.length; a++)
          for (let k = 0; k < MOMENTS; k++) moments[MOMENTS * dofs[a] + k] += functions[a] * values[k];
      });
    },
  };
  visitFluxes(term, solved, (entries) => {
    stresses.push(...entries.filter(({ test }) => MOTION.includes(test.name) && test.by !== ''));
    return entries[0].test.name === MOTION[0] ? [gather] : [];
  });

  let energy = 0;
  const errors = solved.coefficients.map((_, node) => {
    const at = MOMENTS * node;
    if (!(moments[at + MASS] > 0)) return 0;
    let variance = moments[at + SQUARE];
    energy += variance / (2 * shearModulus);
    for (let k = STRESS; k < MOMENTS; k++) variance -= moments[at + k] ** 2 / moments[at + MASS];
    return (ERROR_SHARE * Math.max(0, variance)) / (2 * shearModulus);
  });
  return {
    byDirection: [errors],
    atSingularities: 0,
    bending: [],
    energy,
    idle: 0,
    order: 1,
    placeOf: (node) => [X, Y].map((axis) => moments[MOMENTS * node + axis] / moments[MOMENTS * node + MASS]),
  };
}
