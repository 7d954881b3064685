import type { Geometry } from '../../geometry/geometry.ts';
import type { Part } from '../../model/model.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';

/** Whether det J vanishes in a corner of a 2D patch: its sides run on in one line, or one of them starts at rest. */
export function isSingularCorner({ patches }: Geometry, { patch, ends }: Part): boolean {
  const determinantAt = (inset: number): number => {
    const parameters = ends.map((end) => (end === 1 ? 1 - inset : inset));
    const [a, b] = evaluateNurbs(patches[patch].nurbs, parameters).tangents;
    return Math.abs(a[0] * b[1] - a[1] * b[0]);
  };
  return determinantAt(0) < 1e-2 * determinantAt(1e-3);
}
