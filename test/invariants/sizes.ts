// The `size` of a mesh, in the body's own axes and units, where `elements` is 1.
import { minus, POSITION, type Term } from './algebra.ts';
import type { Model } from './model.ts';

type Body = Pick<Model, 'shape' | 'dimension' | 'zones' | 'formulation'>;

export interface SizeKind {
  fits?(body: Body): boolean;
  /** It asks for so many graded knots that patches are split instead. */
  isLocal?: boolean;
  size(body: Body): Term;
}

const distanceTo = (point: number[]): Term =>
  `sqrt(${point.map((each, k) => `${minus(POSITION[k], each)}^2`).join(' + ')})`;

export const SIZES: Record<string, SizeKind> = {
  even: { size: () => 1.13 },
  sloped: { size: () => '0.31 * (X + 1)' },
  focused: {
    size: ({ shape, dimension }) => `${dimension === 3 ? 0.7 : 0.3} + 1.3 * ${distanceTo(shape.probes[1])}`,
  },
  local: {
    fits: ({ formulation, zones, shape }) =>
      Boolean(formulation.takesTies && zones[0].material.isLinear && zones.at(-1)!.material.isLinear) &&
      !shape.isLaidOut &&
      !shape.isClosed,
    isLocal: true,
    size: ({ shape, dimension }) =>
      `${dimension === 3 ? 0.1 : 0.002} + ${dimension === 3 ? 2 : 0.6} * min(${shape.probes.map(distanceTo).join(', ')})`,
  },
};
