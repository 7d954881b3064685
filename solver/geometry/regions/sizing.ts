import { Program } from '../../expression/compile.ts';
import { COORDINATES, usesVariable } from '../../expression/expression.ts';
import { tapeOf } from '../../expression/tape.ts';
import type { Value } from '../../model/model.ts';
import { expressionsOf } from '../../model/values.ts';
import type { Point } from './curve.ts';
import type { SizeAt } from './layout/refinement.ts';

/** A mesh's `size` in the plane of a region's layout. */
export interface Sizing {
  at: SizeAt;
  /** Equal for equal sizes. */
  key: unknown;
}

/** Of the region's size. Below it, graded knots serve better than more patches. */
const SMALLEST = 4e-3;

/** `places` take a point of the plane to where it lies at some stations of the sweep. Nothing for a constant size. */
export function sizingOf(
  value: Value | undefined,
  places: readonly ((point: Point) => number[])[],
  extent: number,
): Sizing | undefined {
  const exprs = (value?.type === 'list' ? value.items.slice(0, 2) : value ? [value] : []).flatMap(
    expressionsOf,
  );
  if (!usesVariable(exprs, COORDINATES)) return undefined;
  const program = new Program(exprs);
  const sizeAt = ([x, y, z = 0]: number[]): number => Math.min(...program.set({ x, y, z }).run());
  const frames = places.map((place) =>
    [
      [0, 0],
      [1, 0],
      [0, 1],
    ].map(place),
  );
  return {
    at: (point) => Math.max(SMALLEST * extent, Math.min(...places.map((place) => sizeAt(place(point))))),
    key: [tapeOf(exprs), frames],
  };
}
