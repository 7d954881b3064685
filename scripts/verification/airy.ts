// Held, Dornisch and Azizi, "An isogeometric element formulation for linear two-dimensional elasticity based on the Airy equation".
import { table } from '../docs/markdown.ts';
import { beside, mapInTurn, slopes, valuesOf, type Tables } from './support.ts';

export const AIRY_TABLES: Tables = {
  async 'airy-rates'() {
    const counts = [16, 32];
    const rows = await mapInTurn([4, 5, 6, 7, 8], async (degree) => {
      const cells = await mapInTurn(['direct', 'symmetric'], async (form) => {
        const errors = await mapInTurn(
          counts,
          async (N) => (await valuesOf('airy-plate', { form, degree, N })).error_stress,
        );
        const published = form === 'direct' ? String(degree - 2) : undefined;
        return [beside(slopes(errors, counts)[0].toFixed(2), published), errors[1].toExponential(2)];
      });
      return [String(degree), ...cells.flat()];
    });
    return table(
      ['Degree', '`direct`: rate', 'Error at N = 32', '`symmetric`: rate', 'Error at N = 32'],
      rows,
    );
  },
};
