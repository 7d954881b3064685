// Buffa, de Falco and Sangalli, "Isogeometric Analysis: new stable elements for the Stokes equation".
import { code, table } from '../docs/markdown.ts';
import { beside, mapInTurn, printed, valuesOf, type Lets, type Tables } from './support.ts';

const PAIRS = ['taylor_hood', 'nedelec', 'raviart_thomas'] as const;

/** At h = 1/8 and 1/16. Table 6 repeats Table 1, and Table 3 has the last row of `NO_SLIP`. */
const FREE = { taylor_hood: '0.995 0.995', nedelec: '0.971 0.973', raviart_thomas: '0.879 0.884' };
const NO_SLIP = { taylor_hood: '0.459 0.453', nedelec: '0.454 0.449', raviart_thomas: '0.195 0.197' };

/** Table 4, at h = 1/8, 1/16 and 1/32. */
const ERRORS = {
  taylor_hood: { error_grad: '9.41e-6 6.59e-7 4.37e-8', error_p: '4.78e-6 3.29e-7 2.18e-8' },
  nedelec: { error_grad: '9.81e-6 6.75e-7 4.42e-8', error_p: '4.78e-6 3.29e-7 2.18e-8' },
  raviart_thomas: { error_grad: '1.23e-4 1.62e-5 2.09e-6', error_p: '9.68e-6 3.69e-7 2.21e-8' },
};

export const STOKES_TABLES: Tables = {
  async 'stokes-inf-sup'() {
    const cases: { title: string; example: string; lets: Lets; published: typeof FREE }[] = [
      { title: 'None (Table 1)', example: 'stokes-infsup-rotated', lets: { angle: 0 }, published: FREE },
      {
        title: 'None, turned by 90° (Table 6)',
        example: 'stokes-infsup-rotated',
        lets: { angle: 90 },
        published: FREE,
      },
      { title: 'No slip (Tables 2 and 3)', example: 'stokes-infsup', lets: {}, published: NO_SLIP },
    ];
    const rows = await mapInTurn(cases, ({ title, example, lets, published }) =>
      mapInTurn(PAIRS, async (pair) => {
        const betas = await mapInTurn(
          [8, 16],
          async (N) => (await valuesOf(example, { ...lets, pair, N })).beta,
        );
        return [
          title,
          code(pair),
          ...betas.map((beta, k) => beside(beta.toFixed(3), printed(published[pair])[k])),
        ];
      }),
    );
    return table(['Supports', 'Pair', 'h = 1/8', 'h = 1/16'], rows.flat());
  },

  async 'stokes-errors'() {
    const rows = await mapInTurn(PAIRS, async (pair) => {
      const runs = await mapInTurn([8, 16, 32], (N) => valuesOf('stokes-square', { pair, N }));
      return Object.entries(ERRORS[pair]).map(([name, published]) => [
        code(pair),
        name === 'error_p' ? 'p' : '∇u',
        ...runs.map((run, k) => beside(run[name].toExponential(2), printed(published)[k])),
      ]);
    });
    return table(['Pair', 'Error of', 'h = 1/8', 'h = 1/16', 'h = 1/32'], rows.flat());
  },
};
