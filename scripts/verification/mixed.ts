// Kadapa, Dettmer and Perić, "Subdivision based mixed methods for isogeometric analysis".
import { code, table } from '../docs/markdown.ts';
import {
  beside,
  mapInTurn,
  printed,
  slopes,
  solveExample,
  valuesOf,
  type Lets,
  type Tables,
} from './support.ts';

const METHODS = ['displacement', 'mixed'] as const;
const COUNTS = [4, 8, 16, 32];
const COUNT_HEADINGS = COUNTS.map((N) => `N = ${N}`);

const OTHER_FOOTINGS = [8, 12, 24];
const TABLE_1 = { displacement: printed('0.3 0.1 0.0'), mixed: printed('-0.2 -0.1 -0.1') };
const TABLE_2 = {
  displacement: printed('4.4096e+0 6.1663e+2 5.7846e-2 1.7704e-2 1.1638e-8'),
  mixed: printed('4.4096e+0 4.4918e-1 2.0436e-4 5.0414e-11'),
};

export const MIXED_TABLES: Tables = {
  async 'cook-residuals'() {
    const [first, second] = await mapInTurn(METHODS, async (method) => {
      const { residuals } = (await solveExample('cook-rubber', { method, newton: 'plain' })).steps.at(-1)!;
      return TABLE_2[method].map((published, k) =>
        beside(residuals[k]?.toExponential(4) ?? 'converged', published),
      );
    });
    return table(
      ['Iteration', ...METHODS.map(code)],
      first.map((cell, k) => [String(k + 1), cell, second[k] ?? '']),
    );
  },

  async 'cook-locking'() {
    const cases = METHODS.flatMap((method) => [1, 2, 3].map((degree) => ({ method, degree })));
    const rows = await mapInTurn(cases, async (lets) => {
      const tips = await mapInTurn(COUNTS, async (N) =>
        (await valuesOf('cook', { ...lets, N })).tip.toFixed(4),
      );
      return [code(lets.method), String(lets.degree), ...tips];
    });
    return table(['Formulation', 'Degree', ...COUNT_HEADINGS], rows);
  },

  async 'cook-inf-sup'() {
    const cases = [true, false].flatMap((subdivision) =>
      [1, 2, 3].map((degree) => ({ subdivision, degree })),
    );
    const rows = await mapInTurn(cases, async (lets) => {
      const betas = await mapInTurn(COUNTS, async (N) =>
        (await valuesOf('cook-infsup', { ...lets, N })).beta.toPrecision(3),
      );
      return [lets.subdivision ? 'with' : 'without', String(lets.degree), ...betas];
    });
    return table(['Subdivision', 'Degree', ...COUNT_HEADINGS], rows);
  },

  async 'cylinder-rates'() {
    const counts = [32, 64];
    const cases = [0.4, 0.49999].flatMap((nu) => [2, 3].map((degree) => ({ nu, degree })));
    const rows = await mapInTurn(cases, async ({ nu, degree }) => {
      const runs = await mapInTurn(counts, (N) => valuesOf('thick-cylinder', { nu, degree, N }));
      const rate = (name: string): string =>
        slopes(
          runs.map((run) => run[name]),
          counts,
        )[0].toFixed(2);
      return [
        String(nu),
        String(degree),
        beside(rate('error_u'), String(degree + 1)),
        beside(rate('error_stress'), String(degree)),
      ];
    });
    return table(['ν', 'Degree', 'Displacement', 'Stress'], rows);
  },

  async footing() {
    const rows = await mapInTurn([2, 3, 4], async (degree, k) => {
      const excessOf = async (lets: Lets): Promise<string> => {
        const { bearing } = await valuesOf('footing', { degree, ...lets });
        return (100 * (bearing / (2 + Math.PI) - 1)).toFixed(2);
      };
      const cells = await mapInTurn(METHODS, async (method) =>
        beside(await excessOf({ method }), TABLE_1[method][k]),
      );
      return [String(degree), ...cells, ...(await mapInTurn(OTHER_FOOTINGS, (N) => excessOf({ N })))];
    });
    const others = OTHER_FOOTINGS.map((N) => `${code('mixed')}, N = ${N}`);
    return table(['Degree', ...METHODS.map(code), ...others], rows);
  },
};
