import { fieldsOf, insideOf, leavesOf, type Expr } from '../expression/expression.ts';
import type { Setup } from '../problem/problem.ts';
import { codes } from './codes.ts';

/** For a solution that was zero at every step. A model that asks only about its geometry or its spaces may be. */
export function reportNoLoad({ model, block, report }: Setup): void {
  const outputs = model.outputs.flatMap(({ value }) => value);
  if (outputs.length > 0 && !readsSolution(outputs)) return;
  const message =
    'Nothing loads the body where it is free to move, so the solution is zero everywhere. Add a `traction`, a ' +
    '`pressure`, a `force` or a prescribed motion to a boundary, or a body force in `loads`.';
  report(codes.warning('no-load', (model.boundaries.at(-1) ?? block).source, message));
}

function readsSolution(exprs: readonly Expr[]): boolean {
  return leavesOf(exprs).some((leaf) => {
    if (leaf.kind !== 'query' || leaf.asks === 'infsup') return false;
    const inside = insideOf(leaf);
    return inside.length === 0 || fieldsOf(inside).some(({ exact }) => !exact) || readsSolution(inside);
  });
}
