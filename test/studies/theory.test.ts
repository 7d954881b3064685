import { expect, test } from 'vitest';
import { exampleText } from '../support/models.ts';
import { prepared } from './support.ts';

const CYLINDER = exampleText('thick-cylinder');
const normsOf = (text: string, set: Record<string, string>) => {
  const { theory } = prepared(text, { set });
  return ['u', 'grad(u)', 'p', 'stress'].map((norm) => theory[`error(${norm})`]);
};

test.each([
  [{ degree: '3' }, [4, 3, 3, 3]],
  [{ method: 'displacement', nu: '0.3' }, [3, 2, 2, 2]],
  // The circle needs degree 2 along it, but the radial direction stays linear.
  [{ degree: '1' }, [2, 1, 1, 1]],
  [{ method: 'stream', nu: '0.5', degree: '3' }, [3, 2, 2, 2]],
  [{ method: 'stokes', nu: '0.5' }, [4, 3, 3, 3]],
  [{ method: 'nem' }, [null, null, null, null]],
])('the orders with %o', (set, orders) => expect(normsOf(CYLINDER, set)).toEqual(orders));

test('the pair decides the order, and an unstable one has none', () => {
  const mixed = (settings: string) =>
    normsOf(CYLINDER.replace('formulation method', `formulation mixed { ${settings} }`), { degree: '3' });
  expect(mixed('pressure_degree: 1')).toEqual([3, 2, 2, 2]);
  expect(mixed('subdivision: false')).toEqual([null, null, null, null]);
  expect(normsOf(exampleText('stokes-square'), { pair: 'raviart_thomas' })).toEqual([4, 3, 3, 3]);
});

test('an error is recognised through scaling, sums and powers', () => {
  const { theory } = prepared(`${CYLINDER}
    output relative = 100 * error(ux) / norm(u)
    output squared = error(u)^2
    output h1 = sqrt(error(u)^2 + error(grad(u))^2)
    output strain = error(exx)
    output edge = error(u, bore)
    output quotient = error(ux) / error(uy)
    output shifted = 1 + error(u)
    output size = norm(u)`);
  expect(theory).toMatchObject({ error_stress: 2, relative: 3, squared: 6, h1: 2, strain: 2, edge: null });
  for (const name of ['bore', 'quotient', 'shifted', 'size']) expect(theory).not.toHaveProperty(name);
});
