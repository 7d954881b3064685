// The `size` of a mesh, in the body's own axes and units, where `elements` is 1.
import { minus, POSITION, type Term } from './algebra.ts';
import type { Model } from './model.ts';

type Body = Pick<Model, 'shape' | 'dimension' | 'zones' | 'formulation'>;

export interface SizeKind {
  fits?(body: Body): boolean;
  /** It asks for so many graded knots that patches are split instead. */
  isLocal?: boolean;
  /** One, or one for each direction. */
  size(body: Body): Term | Term[];
}

const distanceTo = (point: number[]): Term =>
  `sqrt(${point.map((each, k) => `${minus(POSITION[k], each)}^2`).join(' + ')})`;

export const hasLocalSize = ({ size }: Model): boolean => Boolean(size && SIZES[size].isLocal);

export const SIZES: Record<string, SizeKind> = {
  even: { size: ({ dimension }) => (dimension === 3 ? 2.1 : 1.13) },
  sloped: { size: ({ dimension }) => `${dimension === 3 ? 0.6 : 0.31} * (abs(X) + 1)` },
  focused: {
    size: ({ shape, dimension }) => `${dimension === 3 ? 0.7 : 0.3} + 1.3 * ${distanceTo(shape.probes[1])}`,
  },
  local: {
    fits: ({ formulation, zones, shape }) =>
      Boolean(formulation.takesTies && zones[0].material.isLinear && zones.at(-1)!.material.isLinear) &&
      !shape.isLaidOut &&
      !shape.isClosed,
    isLocal: true,
    // Fine along a line that is oblique to the knots, and coarse along a sweep.
    size({ shape, dimension }) {
      const [x, y] = shape.probes[1];
      const seam = `${dimension === 3 ? 0.05 : 0.025} + 2.5 * abs(${minus('X', x)} - 0.9 * ${minus('Y', y)})`;
      return dimension === 3 ? [seam, seam, 10] : seam;
    },
  },
};
