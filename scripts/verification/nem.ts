// Sukumar, "Mixed Formulation for the Natural Element Method in Linear Elasticity".
import { table } from '../docs/markdown.ts';
import { beside, mapInTurn, printed, valuesOf, type Lets, type Tables } from './support.ts';

const COLUMNS: Record<string, Lets> = {
  'Bilinear elements': { method: 'displacement' },
  '`none` (C⁰)': { pressure: 'none' },
  '`sibson` (C⁰-C⁰)': { pressure: 'sibson' },
  '`average` (C⁰-C⁻¹)': { pressure: 'average' },
};

const TABLE_1: [nu: number, published: string][] = [
  [0.3, '0.9651 0.9692 0.9739 0.9903'],
  [0.4, '0.9373 0.9436 0.9676 0.9924'],
  [0.4999, '0.1873 0.1950 0.9495 0.9901'],
  [0.4999999, '0.1775 0.2103 0.9490 0.9903'],
];

export const NEM_TABLES: Tables = {
  async cantilever() {
    const rows = await mapInTurn(TABLE_1, async ([nu, published]) => {
      const ratios = await mapInTurn(
        Object.values(COLUMNS),
        async (lets) => (await valuesOf('cantilever', { ...lets, nu })).ratio,
      );
      return [String(nu), ...ratios.map((ratio, k) => beside(ratio.toFixed(4), printed(published)[k]))];
    });
    return table(['ν', ...Object.keys(COLUMNS)], rows);
  },
};
