import { expect, test } from 'vitest';
import { matrixMarketChunks } from '../../../solver/linear/matrix-market.ts';
import { Builder, elasticity } from './systems.ts';

const builder = new Builder(2)
  .add(0, 0, 0.1 + 0.2)
  .add(0, 1, -2)
  .add(1, 0, 5)
  .add(1, 1, 1e-30);

test('a symmetric matrix is written by its lower triangle, with every digit', () => {
  expect([...matrixMarketChunks(builder.build(true))].join('')).toBe(
    '%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 0.30000000000000004\n2 1 -2\n2 2 1e-30\n',
  );
});

test('an unsymmetric matrix is written whole', () => {
  expect([...matrixMarketChunks(builder.build(false))].join('')).toBe(
    '%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 0.30000000000000004\n1 2 -2\n2 1 5\n2 2 1e-30\n',
  );
});

test('a large matrix comes in several chunks', () => {
  const { matrix } = elasticity(2, 3, 24);
  const chunks = [...matrixMarketChunks(matrix)];
  expect(chunks.length).toBeGreaterThan(1);
  expect(chunks.join('').trimEnd().split('\n')).toHaveLength(matrix.upper.length + 2);
});
